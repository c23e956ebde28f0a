import { toQuantity } from "ethers";
import type { Call, Chain } from "../../chain/chain.ts";
import { Reverted } from "../../chain/errors.ts";
import { explainRevert } from "../../chain/explain-revert.ts";
import { describeChain } from "../../chain/known-chains.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { refuseIf } from "../../governance/refusal.ts";
import type { Attempt, Progress, Step } from "../../governance/signing.ts";

/** In plain words, why the call would revert. `null` if it would not. */
export async function whyReverts(chain: Chain, call: Call): Promise<string | null> {
  try {
    await chain.call(call);
    return null;
  } catch (error) {
    if (error instanceof Reverted) return explainRevert(error).sentence;
    throw error;
  }
}

/** Throws a `Refusal` in plain words if the call would revert. */
export async function dryRun(chain: Chain, call: Call): Promise<void> {
  refuseIf(await whyReverts(chain, call));
}

/** A transaction for a wallet to send, once it is known not to revert. */
export async function transactionStep(
  chain: Chain,
  account: Address,
  call: Call,
  words: Pick<Step, "label" | "note" | "ticket">,
): Promise<Step> {
  const [balance] = await Promise.all([
    chain.request<Hex>("eth_getBalance", [account, "latest"]),
    dryRun(chain, { ...call, from: account }),
  ]);
  // Only a warning: a smart wallet's fee is often paid by someone else.
  const { currency, name } = describeChain(chain.id);
  const noFunds = BigInt(balance) === 0n && `This account has no ${currency} on ${name} to pay the network fee with.`;
  const note = [words.note, noFunds].filter(Boolean).join(" ") || null;
  return { kind: "transaction", ...words, note, to: call.to, data: call.data, value: toQuantity(call.value ?? 0n) };
}

export function progressOf(chainId: number, state: Progress["state"], message: string, hash?: Hex): Progress {
  const { explorerUrl } = describeChain(chainId);
  return explorerUrl && hash ? { state, message, explorerUrl: `${explorerUrl}/tx/${hash}` } : { state, message };
}

/**
 * How an attempt stands while its event has not been seen. A hash can prove failure but never success, and may prove
 * nothing: a multisig's is not a transaction's, and a wallet may replace the transaction.
 */
export async function unconfirmed(chain: Chain, { hash }: Attempt): Promise<Progress> {
  const receipt = hash ? await chain.request<{ status: Hex } | null>("eth_getTransactionReceipt", [hash]) : null;
  if (!receipt)
    return { state: "waiting", message: "Waiting for the chain. You can leave this page: it makes no difference." };
  if (BigInt(receipt.status) === 0n) {
    return progressOf(chain.id, "failed", "The transaction failed on the chain, and changed nothing. Try again.", hash);
  }
  return progressOf(chain.id, "waiting", "The transaction is in a block. Waiting for it to be confirmed.", hash);
}
