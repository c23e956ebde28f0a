import { basename } from "node:path";
import { decodeText } from "../../governance/input/decode-text.ts";
import { within } from "../../governance/refusal.ts";
import { oneLine } from "../../governance/text/cut.ts";
import { readBytes } from "../deploy/read-dao-file.ts";
import { previewBatch } from "./preview-batch.ts";
import { previewList } from "./preview-list.ts";

/** A table whose first row is its header, and the sentences below it. All of it may quote the file. */
export interface Shown {
  rows: string[][];
  summary: string[];
}

const WIDEST_PADDING = 44;

function aligned(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(oneLine));
  const [header = [], ...body] = cells;
  const widths = header.map((_, at) =>
    body.some((row) => row[at])
      ? Math.min(
          WIDEST_PADDING,
          cells.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0),
        )
      : null,
  );
  return cells.map((row) =>
    widths
      .flatMap((width, at) => (width === null ? [] : (row[at] ?? "").padEnd(width)))
      .join("  ")
      .trimEnd(),
  );
}

/** `gavel preview`. */
export async function runPreview(
  file: string,
  options: { addressColumn?: string; amountColumn?: string },
): Promise<void> {
  const name = basename(file);
  const text = decodeText(readBytes(file, file), name);
  const { rows, summary } =
    /^\s*\{/.test(text) || /\.json$/i.test(name)
      ? await within(name, () => previewBatch(text))
      : previewList(text, name, { address: options.addressColumn, amount: options.amountColumn });
  process.stdout.write(`${[...aligned(rows), "", ...summary.map(oneLine)].join("\n")}\n`);
}
