import type { VoteRecord } from "../../../bot/dashboard/votes.ts";
import type { CsvFile } from "./route.ts";

const COLUMNS = "voter,choice,weight,reason,time,timeEstimated,blockNumber,logIndex,transactionHash";

/** Spreadsheets run a cell that begins with one of these, also after blanks or where they split at a semicolon or tab. */
const FORMULA = /(^|[;\t\r\n])(?=[ "]{0,100}[=+\-@＝＋－＠])|^(?=[\s\p{C}])/gu;

/** A stranger's text as one cell that no spreadsheet runs as a formula. */
function textCell(text: string): string {
  const inert = text.replace(FORMULA, "$1'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

type Cells = (vote: VoteRecord) => [choice: string, weight: string];

async function* lines(batches: AsyncIterable<VoteRecord[]>, cellsOf: Cells): AsyncIterable<string> {
  yield `${COLUMNS}\r\n`;
  for await (const votes of batches) {
    const rows = votes.map((vote) => [
      vote.voter,
      ...cellsOf(vote).map(textCell),
      textCell(vote.reason),
      new Date(vote.time * 1000).toISOString(),
      vote.timeEstimated,
      vote.blockNumber,
      vote.logIndex,
      vote.transactionHash,
    ]);
    yield rows.map((row) => `${row.join(",")}\r\n`).join("");
  }
}

export function votesCsv(label: string, batches: AsyncIterable<VoteRecord[]>, cellsOf: Cells): CsvFile {
  return { name: `votes-${label.replace("#", "")}.csv`, chunks: lines(batches, cellsOf) };
}
