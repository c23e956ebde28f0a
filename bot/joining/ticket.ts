import { type Chain, requireBlock } from "../../chain/chain.ts";
import { type EventQuery, eventsAmong, findEvents } from "../../chain/membership/events.ts";
import type { Hex } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Attempt, Progress } from "../../governance/signing/signing.ts";
import type { Tie, Trace } from "../links/intent.ts";
import { hasFailed, type Receipt, receiptOf, unconfirmed } from "../links/transaction.ts";

/** How things stood when a step was offered. The page keeps it, so altering it misleads that page alone. */
export interface Ticket {
  step: string;
  block: number;
  /** What the step moves, and the balance before it. */
  amount: bigint;
  before: bigint;
  /** Another step follows. */
  more: boolean;
}

const TICKET = /^([a-z]{1,10}):(\d{1,15}):(\d{1,78}):(\d{1,78}):(more|last)$/;

export function writeTicket({ step, block, amount, before, more }: Ticket): string {
  return [step, block, amount, before, more ? "more" : "last"].join(":");
}

export function readTicket(text: string): Ticket {
  const [, step, block, amount, before, more] = TICKET.exec(text) ?? [];
  if (!step || !amount || !before) throw new Refusal("Gavel does not know that step. Open the link again.");
  return { step, block: Number(block), amount: BigInt(amount), before: BigInt(before), more: more === "more" };
}

/** `whose` is the DAO, and the address that is paid for if there is one. */
export function traceOfTicket(text: string, ...whose: unknown[]): Trace {
  const { step, amount, block } = readTicket(text);
  return { eventKey: [step, ...whose, amount].join(":"), afterBlock: block };
}

/**
 * Proof that an attempt carried out its ticket's step, or else how it stands. Its own event is the proof, as a balance
 * also moves for other reasons. `byState` decides only where the node gives too few blocks at a time to find that.
 */
export async function proofOf(
  chain: Chain,
  { attempt, tie }: { attempt: Attempt; tie: Tie },
  wanted: Omit<EventQuery, "amount">,
  byState: () => Promise<boolean>,
): Promise<{ hash?: Hex } | Progress> {
  const { block, amount } = readTicket(attempt.ticket);
  const query = { ...wanted, amount };
  const hash = tie.proof?.hash ?? attempt.hash;
  const receipt = await receiptOf(chain, hash);
  const inReceipt = hash && receipt && (await tie.pick(eventsAmong(logsOf(hash, receipt), query)));
  if (inReceipt) return inReceipt;
  if (hasFailed(receipt)) return unconfirmed(chain, { ...attempt, hash }, receipt);

  const to = (await requireBlock(chain, "latest")).number;
  const { found, complete } = await findEvents(chain, query, { from: block + 1, to });
  const own = await tie.pick(found);
  if (own) return own;
  const isDone = !complete && (tie.wasDone || (!(await tie.hasTwin()) && (await byState())));
  return isDone ? {} : unconfirmed(chain, { ...attempt, hash }, receipt);
}

function logsOf(transactionHash: Hex, { logs, blockNumber }: Receipt) {
  return logs.map((log) => ({ ...log, transactionHash, blockNumber: Number(blockNumber) }));
}
