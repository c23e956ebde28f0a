import type { WalletChain } from "../../../governance/signing/signing.ts";
import { type Provider, quantity } from "./provider.ts";
import { ALREADY_OPEN, DECLINED, explainWalletError, hasCode, UNKNOWN_CHAIN } from "./wallet-errors.ts";

/** Asks the wallet to move to a chain, adding it first if need be. Returns advice if the wallet did not. */
export async function switchChain(provider: Provider, chain: WalletChain): Promise<string | undefined> {
  const chainId = quantity(chain.id);
  const select = () => provider.request({ method: "wallet_switchEthereumChain", params: [{ chainId }] });
  try {
    await select();
    return undefined;
  } catch (error) {
    if (!hasCode(error, UNKNOWN_CHAIN)) return advice(error, wrongChain(chain));
    if (!chain.rpcUrl) return addByHand(chain);
  }

  try {
    const description = {
      chainId,
      chainName: chain.name,
      nativeCurrency: { name: chain.currency, symbol: chain.currency, decimals: 18 },
      rpcUrls: [chain.rpcUrl],
      blockExplorerUrls: chain.explorerUrl ? [chain.explorerUrl] : undefined,
    };
    await provider.request({ method: "wallet_addEthereumChain", params: [description] });
    // Adding a chain does not oblige a wallet to select it.
    await select();
    return undefined;
  } catch (error) {
    return advice(error, hasCode(error, DECLINED) ? wrongChain(chain) : addByHand(chain));
  }
}

/** What to tell the owner of a wallet that is on some other chain. */
export function wrongChain(chain: WalletChain): string {
  return `This happens on ${chain.name}, and your wallet is on another network. Switch it to go on.`;
}

function addByHand({ name, id, currency, rpcUrl }: WalletChain): string {
  const endpoint = rpcUrl ? `the RPC URL ${rpcUrl}` : "an RPC URL that you trust (a moderator can suggest one)";
  return `Your wallet does not know ${name}. Add it in the wallet's network settings, with chain ID ${id}, currency ${currency} and ${endpoint}.`;
}

function advice(error: unknown, otherwise: string): string {
  return hasCode(error, ALREADY_OPEN) ? explainWalletError(error) : otherwise;
}
