import type { Signer, Step } from "../../../governance/signing/signing.ts";

/** EIP-1193. Some wallets emit no events. */
export interface Provider {
  request(call: { method: string; params?: unknown[] }): Promise<unknown>;
  on?(event: string, listener: () => void): void;
  removeListener?(event: string, listener: () => void): void;
}

/** A wallet's name and icon are its own claims. */
export interface Wallet {
  id: string;
  name: string;
  icon?: string;
  provider: Provider;
}

/** The wallet's current account and chain, or nothing if it shares no account. `eth_requestAccounts` may prompt. */
export async function readSigner(
  provider: Provider,
  method: "eth_accounts" | "eth_requestAccounts" = "eth_accounts",
): Promise<Signer | undefined> {
  const accounts = await provider.request({ method });
  if (!Array.isArray(accounts) || typeof accounts[0] !== "string") return undefined;
  return { account: accounts[0].toLowerCase(), chainId: await readChainId(provider) };
}

/** Wallets answer in hex, in decimal or with a number. */
export async function readChainId(provider: Provider): Promise<number> {
  return Number(await provider.request({ method: "eth_chainId" }));
}

/** Trust and OKX refuse typed data whose domain has no chain. */
export function signsOnlyWithChain({ name, provider }: Wallet): boolean {
  return /\b(trust|okx)\b/i.test(name) || ["isTrust", "isOkxWallet"].some((flag) => Reflect.get(provider, flag));
}

const BLOCK_PATIENCE_MS = 5000;

/** The newest block of the wallet's chain. Not every wallet tells. */
export async function readBlock(provider: Provider): Promise<number | undefined> {
  const silence = new Promise((resolve) => setTimeout(resolve, BLOCK_PATIENCE_MS));
  return (
    Number(await Promise.race([provider.request({ method: "eth_blockNumber" }).catch(() => 0), silence])) || undefined
  );
}

/** A number as JSON-RPC writes it. */
export function quantity(value: number): string {
  return `0x${value.toString(16)}`;
}

/** Has the wallet sign or send a step, and returns what there is to show for it. */
export async function perform(
  provider: Provider,
  { account, chainId }: Signer,
  step: Step,
): Promise<{ hash?: string; signature?: string }> {
  if (step.kind === "transaction") {
    const transaction = {
      from: account,
      to: step.to,
      data: step.data,
      value: step.value,
      ...(step.gas && { gas: step.gas }),
      chainId: quantity(chainId),
    };
    const hash = await provider.request({ method: "eth_sendTransaction", params: [transaction] });
    // Some smart accounts answer with an id of their own. The chain's event confirms the step without it.
    return typeof hash === "string" && /^0x[\da-f]{64}$/i.test(hash) ? { hash } : {};
  }
  const signature = await provider.request(
    step.kind === "message"
      ? { method: "personal_sign", params: [utf8Hex(step.message), account] }
      : { method: "eth_signTypedData_v4", params: [account, JSON.stringify(step.typedData)] },
  );
  if (typeof signature !== "string") throw new Error("No signature was returned");
  return { signature };
}

function utf8Hex(text: string): string {
  return `0x${Array.from(new TextEncoder().encode(text), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}
