import type { Chain } from "../../chain/chain.ts";
import { type EventQuery, findEvent } from "../../chain/membership/events.ts";
import type { Hex } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { requireBlock } from "../sync/find-fork.ts";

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

/**
 * Proof that a ticket's step was carried out, or `null`. Its event is the proof, as a balance also moves for other
 * reasons. `byState` decides only where the node gives too few blocks at a time to rule the event out.
 */
export async function proofOf(
  chain: Chain,
  { block, amount }: Ticket,
  query: Pick<EventQuery, "contract" | "event" | "accounts">,
  byState: () => Promise<boolean>,
): Promise<{ hash?: Hex } | null> {
  const head = (await requireBlock(chain, "latest")).number;
  const { found, complete } = await findEvent(chain, { ...query, amount, afterBlock: block, head });
  return found ?? (!complete && (await byState()) ? {} : null);
}
