import type { VoteRecord } from "../../../bot/dashboard/votes.ts";
import { BYTE_ORDER_MARK, csvLine, quotedCell, textCell } from "../../../governance/text/csv.ts";
import type { CsvFile } from "./route.ts";

const COLUMNS = "voter,choice,weight,reason,time,timeEstimated,blockNumber,logIndex,transactionHash";

/** Spreadsheets run a cell that begins with one of these, also after blanks or where they split at a semicolon or tab. */
const FORMULA = /(^|[;\t\r\n])(?=[ "]{0,100}[=+\-@＝＋－＠])|^(?=[\s\p{C}])/gu;

/** The first version's scripts may have come to rely on these apostrophes, and on a file with no byte-order mark. */
const firstVersionCell = (text: string) => quotedCell(text.replace(FORMULA, "$1'"));

type Cells = (vote: VoteRecord) => [choice: string, weight: string];

async function* lines(batches: AsyncIterable<VoteRecord[]>, cellsOf: Cells, version: number): AsyncIterable<string> {
  const [mark, cell] = version > 1 ? [BYTE_ORDER_MARK, textCell] : ["", firstVersionCell];
  yield mark + csvLine([COLUMNS]);
  for await (const votes of batches) {
    const rows = votes.map((vote) => [
      vote.voter,
      ...cellsOf(vote).map(cell),
      cell(vote.reason),
      new Date(vote.time * 1000).toISOString(),
      vote.timeEstimated,
      vote.blockNumber,
      vote.logIndex,
      vote.transactionHash,
    ]);
    yield rows.map(csvLine).join("");
  }
}

export function votesCsv(
  label: string,
  batches: AsyncIterable<VoteRecord[]>,
  cellsOf: Cells,
  version: number,
): CsvFile {
  return { name: `votes-${label.replace("#", "")}.csv`, chunks: lines(batches, cellsOf, version) };
}
