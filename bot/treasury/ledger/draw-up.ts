import type { Book, BookSummary, Gap, LedgerRow, PastBalance } from "../../../governance/figures/ledger.ts";
import {
  balanceAt,
  bookKey,
  gapBetween,
  gapRows,
  gapsIn,
  runningSum,
  summariseBook,
} from "../../../governance/figures/ledger.ts";
import type { Asset } from "../../../governance/figures/treasury.ts";
import type { Address } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { Context } from "../../runtime/context.ts";
import { loggedRows, TOO_MANY } from "./logged-rows.ts";
import type { Holders, Past } from "./past.ts";

/** Finding one deposit takes about as many as a block's number has binary digits. */
const MOST_PROBES = 300;

const COARSE =
  "Some changes that no log shows are summed over many blocks. Each request places more of them, where the RPC node keeps old balances.";
const UNDATED = "Some rows have no time yet, only their block. Ask again in a moment.";
const NO_BALANCE =
  "The RPC node gave no balance for the start or the end of this period, so not every asset can be reconciled. An archive node would.";

const NO_BALANCE_YET =
  "A balance for the start or the end of this period has not been read yet. Ask again in a moment.";

export interface Contents {
  books: Book[];
  tokens: Address[];
  assetOf(token: Address | null): Asset;
  /** No log and no proposal is still to be read. */
  isAllRead: boolean;
  /** Whether calls can be spared to find single deposits. */
  maySearch: boolean;
}

/** Halves each gap in the chain's currency down to its block, newest first. A token's is interest or the like, and has none. */
async function placeDeposits(
  past: Past,
  { start }: Holders,
  book: Book,
  gaps: Gap[],
  logged: (block: number) => bigint,
): Promise<void> {
  const open = [...gaps];
  for (let probes = 0, gap = open.pop(); gap && probes < MOST_PROBES; gap = open.pop()) {
    const { before, after, amount } = gap;
    if (amount === 0n || after.block < start) continue;
    if (after.block - before.block === 1) {
      await past.findDeposits(book, after);
      continue;
    }
    probes++;
    const middle = await past.balanceOf(
      book,
      before.block < start - 1 ? start - 1 : Math.floor((before.block + after.block) / 2),
    );
    if (middle) open.push(gapBetween(before, middle, logged), gapBetween(middle, after, logged));
  }
}

/** The blocks of the readings nearest to a period that enclose it, as far as any do. */
function enclosing(readings: PastBalance[], [after, through]: [number, number]): [number, number] {
  const blocks = readings.map(({ block }) => block).sort((a, b) => a - b);
  return [blocks.findLast((block) => block <= after) ?? after, blocks.find((block) => block >= through) ?? through];
}

/** The rows after one block and up to another, with each book's balance at both. */
export async function drawUp(
  context: Context,
  past: Past,
  holders: Holders,
  contents: Contents,
  period: [after: number, through: number],
) {
  const { books, isAllRead, maySearch } = contents;
  const [after, through] = period;
  for (const block of [through, after]) for (const book of books) await past.balanceOf(book, block);
  const spans = books.map((book) => enclosing(past.readingsOf(book), period));
  const span: [number, number] = [Math.min(...spans.map(([low]) => low)), Math.max(...spans.map(([, high]) => high))];
  // What lies around the period only serves to work out its balances, and is given up if it is too much.
  const around = await loggedRows(context, holders, contents, span);
  const [read, movements] = around ? [span, around] : [period, await loggedRows(context, holders, contents, period)];
  if (!movements) throw new Refusal(TOO_MANY);
  const logged = Map.groupBy(movements, bookKey);
  const isWithin = ({ block }: { block: number }) => block > after && block <= through;
  const date = async (rows: LedgerRow[]) => {
    for (const row of rows.toReversed()) row.time ??= await past.timeOf(row.block);
  };
  await date([...logged.values()].flat().filter(isWithin));

  const [summaries, rows]: [BookSummary[], LedgerRow[][]] = [[], []];
  let isCoarse = false;
  // The chain's currency is first, and comes last here: its search takes whatever time is left.
  for (const book of books.toReversed()) {
    const own = logged.get(bookKey(book)) ?? [];
    const sum = runningSum(own);
    const readings = () => past.readingsOf(book).filter(({ block }) => block >= read[0] && block <= read[1]);
    const gaps = () => gapsIn(readings(), sum).filter((gap) => isWithin(gap.after));
    const unlogged = () => gaps().flatMap((gap) => gapRows(book, gap, isAllRead));
    if (!book.asset.address) {
      await date(unlogged());
      if (isAllRead && maySearch) await placeDeposits(past, holders, book, gaps(), sum);
      isCoarse = gaps().some(
        ({ before, after, amount }) => amount !== 0n && after.block - before.block > 1 && after.block >= holders.start,
      );
    }
    const all = [...unlogged(), ...own.filter(isWithin)].sort((a, b) => a.block - b.block);
    await date(all);
    const summary = summariseBook(book, all, balanceAt(after, readings(), sum), balanceAt(through, readings(), sum));
    if (!book.asset.address || all.length > 0 || summary.opening !== 0n || summary.closing !== 0n)
      summaries.unshift(summary);
    rows.unshift(all);
  }

  const listed = rows.flat().sort((a, b) => a.block - b.block);
  const isUndated = listed.some(({ time }) => time === null);
  const lacksBalance = summaries.some(({ opening, closing }) => opening === null || closing === null);
  return {
    books: summaries,
    rows: listed,
    loading:
      past.isCutShort() && (lacksBalance || listed.some(({ kind, time }) => time === null && kind !== "unlogged")),
    missing: [
      ...(lacksBalance ? [past.isCutShort() ? NO_BALANCE_YET : NO_BALANCE] : []),
      ...(isUndated ? [UNDATED] : []),
      ...(isCoarse && isAllRead ? [COARSE] : []),
    ],
  };
}
