import { checksummed } from "../hex.ts";
import { BYTE_ORDER_MARK, csvLine, textCell } from "../text/csv.ts";
import { capitalised, formatMoment, plainAmount } from "../text/format.ts";
import type { Book, Ledger, LedgerRow, Period } from "./ledger.ts";
import { NO_PAST_BALANCE } from "./ledger.ts";

const COLUMNS = [
  "time_utc",
  "kind",
  "asset",
  "amount",
  "balance",
  "counterparty",
  "name",
  "note",
  "proposal",
  "proposal_title",
  "transaction",
  "block",
  "asset_address",
  "token_id",
] as const;

type Cells = Partial<Record<(typeof COLUMNS)[number], string | number | null>>;

const line = (cells: Cells) => csvLine(COLUMNS.map((column) => cells[column]));

/** As a spreadsheet takes for a time. */
const timeCell = (time: number | null) =>
  time === null ? null : new Date(time * 1000).toISOString().slice(0, 19).replace("T", " ");

const amountCell = ({ asset }: Book, amount: bigint | null) =>
  amount === null ? null : plainAmount(amount, asset.decimals);

function bookCells({ asset, tokenId }: Book): Cells {
  const symbol = asset.standard === "unknown" ? "raw units" : asset.symbol;
  // A long id with no mark would be rounded as a number.
  return {
    asset: textCell(symbol),
    asset_address: checksummed(asset.address ?? ""),
    token_id: tokenId === null ? null : `#${tokenId}`,
  };
}

function rowLine(row: LedgerRow): string {
  const { kind, time, block, counterparty, name, note, proposal, transactionHash } = row;
  return line({
    ...{ kind, block, ...bookCells(row) },
    time_utc: timeCell(time),
    amount: amountCell(row, row.amount),
    balance: amountCell(row, row.balance),
    counterparty: counterparty && checksummed(counterparty),
    name: textCell(name),
    note: textCell(note),
    proposal: proposal?.label ?? null,
    proposal_title: proposal && textCell(proposal.title),
    transaction: transactionHash,
  });
}

/** A ledger as a file, a line at a time. Balances have a column of their own, so an asset's amounts can be summed. */
export function* ledgerLines({ from, to, asOf, books, rows, missing }: Ledger): Iterable<string> {
  const edge = (kind: "opening" | "closing", time: number | null) =>
    books.map((book) =>
      line({
        ...bookCells(book),
        kind,
        time_utc: timeCell(time),
        balance: amountCell(book, book[kind]),
        note: book[kind] === null ? NO_PAST_BALANCE : `${capitalised(kind)} balance`,
      }),
    );
  yield BYTE_ORDER_MARK + csvLine([...COLUMNS]);
  yield* edge("opening", from);
  for (const row of rows) yield rowLine(row);
  yield* edge("closing", asOf && Math.min(to ?? asOf.time, asOf.time));
  for (const sentence of missing) yield line({ kind: "notice", note: textCell(sentence) });
}

export function ledgerFileName({ from, to }: Period): string {
  return `${["ledger", from !== null && formatMoment(from).slice(0, 10), to !== null && `to-${formatMoment(to).slice(0, 10)}`].filter(Boolean).join("-")}.csv`;
}
