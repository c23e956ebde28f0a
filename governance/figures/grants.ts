import type { Address } from "../hex.ts";
import { formatDuration, formatMoment, plural } from "../text/format.ts";
import type { Asset, ProposalName } from "./treasury.ts";

/** A year is 365 days, and a month a twelfth of that. */
const MONTH = 2_628_000n;

/** What a proposal's calldata says of a grant. Times are Unix seconds, and spans are seconds. */
export interface GrantTerms {
  /** The contract that opens the wallet. The rest holds only if its code is Gavel's. */
  opener: Address;
  wallet: Address;
  /** `null` for the chain's own currency. */
  token: Address | null;
  amount: bigint;
  payee: Address;
  /** 0 for when it is executed. */
  start: bigint;
  duration: bigint;
  cliff: bigint;
}

/** An open grant, as its wallet tells it at one block. */
export interface Grant {
  wallet: Address;
  /** The wallet's owner now. */
  payee: Address;
  asset: Asset;
  amount: bigint;
  startsAt: number;
  /** Nothing can be claimed before this. */
  cliffAt: number;
  endsAt: number;
  claimed: bigint;
  claimable: bigint;
  proposal: ProposalName;
}

/** `12 months`, `90 days`. */
export function formatSpan(seconds: bigint): string {
  return seconds > 0n && seconds % MONTH === 0n ? plural(seconds / MONTH, "month") : formatDuration(seconds);
}

/** `over 12 months from execution, with a cliff of 3 months`. */
export function scheduleWords({ start, duration, cliff }: Pick<GrantTerms, "start" | "duration" | "cliff">): string {
  const from = start === 0n ? "execution" : formatMoment(start);
  return `over ${formatSpan(duration)} from ${from}, ${cliff > 0n ? `with a cliff of ${formatSpan(cliff)}` : "with no cliff"}`;
}
