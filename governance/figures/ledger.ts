import type { Address, Hex } from "../hex.ts";
import { parseDate } from "../input/parse-date.ts";
import { Refusal, withinSync } from "../refusal.ts";
import type { Asset, Freshness, ProposalName } from "./treasury.ts";

/** Unix seconds, both included. `null` leaves that end open. */
export interface Period {
  from: number | null;
  to: number | null;
}

/** What has a balance of its own: an asset, or one id of an ERC-1155. */
export interface Book {
  asset: Asset;
  tokenId: bigint | null;
}

/** A transaction that sent the chain's currency straight to the treasury. */
export interface Deposit {
  from: Address;
  amount: bigint;
  transactionHash: Hex;
}

/** A balance at the end of a block, as the chain told it. `deposits` is `null` until that block has been searched. */
export interface PastBalance {
  block: number;
  amount: bigint;
  deposits: Deposit[] | null;
}

/**
 * A `transfer` is in a token's log, a `payment` in an executed proposal's calldata, and a `deposit` in its block.
 * `unlogged` is what a balance changed by besides all those.
 */
export const ROW_KINDS = ["transfer", "payment", "deposit", "unlogged"] as const;

export interface LedgerRow extends Book {
  kind: (typeof ROW_KINDS)[number];
  /** Below zero for what left. */
  amount: bigint;
  /** Of its book, after this row. */
  balance: bigint | null;
  block: number;
  time: number | null;
  counterparty: Address | null;
  transactionHash: Hex | null;
  proposal: ProposalName | null;
  /** What the proposal's text calls the payee. Hostile text, as a payment's `note` is. */
  name: string;
  note: string;
}

/** Where both are known, `opening` plus `received`, less `sent`, plus `unlogged` is `closing`. */
export interface BookSummary extends Book {
  opening: bigint | null;
  received: bigint;
  sent: bigint;
  unlogged: bigint;
  closing: bigint | null;
}

export interface Ledger extends Freshness, Period {
  books: BookSummary[];
  /** Oldest first. */
  rows: LedgerRow[];
}

export const NO_PAST_BALANCE = "Not known: the RPC node gave no balance for that time";

/** Before the first block, nobody held anything. */
export const ORIGIN: PastBalance = { block: -1, amount: 0n, deposits: [] };

export function bookKey({ asset, tokenId }: Book): string {
  return asset.standard === "erc1155" ? `${asset.address} ${tokenId}` : (asset.address ?? "");
}

/** Reads the ends of a period, as days, months or moments in UTC. */
export function readPeriod(from: string | null | undefined, to: string | null | undefined): Period {
  const period = {
    from: from ? withinSync("from", () => parseDate(from).first) : null,
    to: to ? withinSync("to", () => parseDate(to).last) : null,
  };
  if ((period.from ?? 0) > (period.to ?? Infinity)) throw new Refusal("from is after to. Swap them.");
  return period;
}

/** The sum of some movements up to the end of any block. Give them oldest first. */
export function runningSum(movements: Pick<LedgerRow, "block" | "amount">[]): (block: number) => bigint {
  const sums = [0n];
  for (const { amount } of movements) sums.push((sums.at(-1) ?? 0n) + amount);
  return (block) => {
    let [low, high] = [0, movements.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((movements[middle]?.block ?? 0) <= block) low = middle + 1;
      else high = middle;
    }
    return sums[low] ?? 0n;
  };
}

/** What a balance changed by between two readings, besides what was logged. */
export interface Gap {
  before: PastBalance;
  after: PastBalance;
  amount: bigint;
}

export function gapBetween(before: PastBalance, after: PastBalance, logged: (block: number) => bigint): Gap {
  return { before, after, amount: after.amount - before.amount - (logged(after.block) - logged(before.block)) };
}

/** One for each two readings that follow each other, whether or not anything is missing there. */
export function gapsIn(readings: PastBalance[], logged: (block: number) => bigint): Gap[] {
  const inOrder = readings.toSorted((a, b) => a.block - b.block);
  return inOrder.slice(1).map((after, at) => gapBetween(inOrder[at] ?? ORIGIN, after, logged));
}

/** A balance that was read, or that logs fully account for between two that were. Otherwise it is not known. */
export function balanceAt(block: number, readings: PastBalance[], logged: (block: number) => bigint): bigint | null {
  const read = readings.find((reading) => reading.block === block);
  if (read) return read.amount;
  const gap = gapsIn(readings, logged).find(({ before, after }) => before.block < block && block < after.block);
  return gap?.amount === 0n ? gap.before.amount + logged(block) - logged(gap.before.block) : null;
}

const NO_PARTY = {
  balance: null,
  time: null,
  counterparty: null,
  transactionHash: null,
  proposal: null,
  name: "",
  note: "",
};

/** The rows for a gap: the deposits that were found in it, and the rest. `isAllRead` says that no log is still unread. */
export function gapRows(book: Book, { before, after, amount }: Gap, isAllRead: boolean): LedgerRow[] {
  const isOneBlock = after.block - before.block === 1;
  const row = { ...NO_PARTY, ...book, block: after.block };
  const deposits = (after.deposits ?? []).map(
    ({ from, ...deposit }): LedgerRow => ({ ...row, ...deposit, kind: "deposit", counterparty: from }),
  );
  const rest = deposits.reduce((left, deposit) => left - deposit.amount, amount);
  const where = isOneBlock
    ? `in block ${after.block}`
    : before.block < 0
      ? `up to block ${after.block}`
      : `in blocks ${before.block + 1} to ${after.block}`;
  const such = book.asset.address
    ? "interest, a rebase or a fee"
    : "a deposit, a refund or a payment that a contract made";
  const note = isAllRead
    ? `Not in the logs: what the balance changed by ${where} besides the other rows, such as ${such}`
    : `Not in the logs that Gavel has read so far: what the balance changed by ${where} besides the other rows`;
  return rest === 0n ? deposits : [...deposits, { ...row, kind: "unlogged", amount: rest, note }];
}

/** Adds up one book's rows, and gives each the balance after it. */
export function summariseBook(
  book: Book,
  rows: LedgerRow[],
  opening: bigint | null,
  closing: bigint | null,
): BookSummary {
  const summary = { ...book, opening, received: 0n, sent: 0n, unlogged: 0n, closing };
  let balance = opening;
  for (const row of rows) {
    if (row.kind === "unlogged") summary.unlogged += row.amount;
    else if (row.amount > 0n) summary.received += row.amount;
    else summary.sent -= row.amount;
    balance = balance === null ? null : balance + row.amount;
    row.balance = balance;
  }
  return summary;
}
