import { toQuantity } from "ethers";
import type { Call, Chain } from "../../chain/chain.ts";
import { NodeBehind } from "../../chain/errors.ts";
import { dryRun } from "../../chain/explain-revert.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { estimateGas } from "../../chain/relay/transactions.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Attempt, Progress, Step } from "../../governance/signing/signing.ts";
import type { Tie } from "./intent.ts";

/**
 * A transaction for a wallet to send, once it is known not to revert. `extraGas` is what a wallet's own estimate would
 * lack.
 */
export async function transactionStep(
  chain: Chain,
  account: Address,
  call: Call,
  words: Pick<Step, "label" | "note" | "ticket">,
  extraGas?: bigint,
): Promise<Step> {
  const [balance] = await Promise.all([
    chain.request<Hex>("eth_getBalance", [account, "latest"]),
    dryRun(chain, { ...call, from: account }),
  ]);
  // Only a warning: a smart wallet's fee is often paid by someone else.
  const { currency, name } = describeChain(chain.id);
  const noFunds = BigInt(balance) === 0n && `This account has no ${currency} on ${name} to pay the network fee with.`;
  const note = [words.note, noFunds].filter(Boolean).join(" ") || null;
  const gas = extraGas !== undefined && { gas: toQuantity((await estimateGas(chain, account, call)) + extraGas) };
  return {
    kind: "transaction",
    ...words,
    note,
    to: call.to,
    data: call.data,
    value: toQuantity(call.value ?? 0n),
    ...gas,
  };
}

export function progressOf(chainId: number, state: Progress["state"], message: string, hash?: Hex | null): Progress {
  const { explorerUrl } = describeChain(chainId);
  return explorerUrl && hash ? { state, message, explorerUrl: `${explorerUrl}/tx/${hash}` } : { state, message };
}

export interface Receipt {
  status: Hex;
  blockNumber: Hex;
  contractAddress?: Address | null;
  logs: { address: Address; topics: Hex[]; data: Hex }[];
}

/** `null` for a hash that is not yet mined, or is no transaction's: a multisig has its own. */
export async function receiptOf(chain: Chain, hash: Hex | undefined): Promise<Receipt | null> {
  return hash ? chain.request<Receipt | null>("eth_getTransactionReceipt", [hash]) : null;
}

export const hasFailed = (receipt: Receipt | null) => receipt !== null && BigInt(receipt.status) === 0n;

/** How an attempt stands while its event has not been seen. */
export async function unconfirmed(chain: Chain, { hash }: Attempt, known?: Receipt | null): Promise<Progress> {
  const receipt = known === undefined ? await receiptOf(chain, hash) : known;
  if (!receipt)
    return { state: "waiting", message: "Waiting for the chain. You can leave this page: it makes no difference." };
  if (hasFailed(receipt)) {
    return progressOf(chain.id, "failed", "The transaction failed on the chain, and changed nothing. Try again.", hash);
  }
  return progressOf(chain.id, "waiting", "The transaction is in a block. Waiting for it to be confirmed.", hash);
}

/** An event that Gavel has stored, and of which there can be only one. */
interface Stored {
  transactionHash: Hex | null;
  blockNumber: number;
}

/** Whether an attempt caused an event that names its account. */
export async function caused(chain: Chain, attempt: Attempt, tie: Tie, event: Stored): Promise<boolean> {
  const [hash, block] = [event.transactionHash ?? "", event.blockNumber];
  const isOther = attempt.hash !== hash && tie.proof?.hash !== hash;
  if (isOther && hasFailed(await receiptOf(chain, attempt.hash))) return false;
  return (await tie.pick([{ hash, block, nth: 0 }])) !== null;
}

/** The same for an event that anyone can cause. A smart wallet is its transaction's target, or is named in its input. */
export async function causedAsSender(chain: Chain, attempt: Attempt, tie: Tie, event: Stored): Promise<boolean> {
  const hash = event.transactionHash ?? "";
  if (attempt.hash !== hash && tie.proof?.hash !== hash) {
    const sent = await chain.request<{ from: Hex; to: Hex; input: Hex } | null>("eth_getTransactionByHash", [hash]);
    if (!sent) throw new NodeBehind("The node does not have that transaction yet.");
    if (![sent.from, sent.to, sent.input].join().toLowerCase().includes(attempt.account.slice(2))) return false;
  }
  return caused(chain, attempt, tie, event);
}

/** For a member whose step was carried out by a transaction that is not theirs. */
export function beaten(chainId: number, what: string, hash: Hex): Progress {
  const message = `${what} by another transaction, so yours is not needed. If your wallet still holds it, cancel it there.`;
  return { ...progressOf(chainId, "failed", message, hash), title: "Already done", over: "link" };
}
