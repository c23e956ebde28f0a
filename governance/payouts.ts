import { type AddressRow, readAddressRows, readCsv } from "./csv.ts";
import type { Address } from "./hex.ts";
import { Refusal } from "./refusal.ts";

const ASSET_HEADING = /^(?:currency|asset|symbol|coin|unit|denomination|token[ _]?(?:address|symbol|name|contract))$/i;
const UNIT_IN_HEADING = /^(?:token[ _])?(?:amount|quantity|value|allocation)s?[ _]\((.+)\)$/i;

/** The rows of a list of payments in one asset. A list that names any other asset is refused, never paid in this one. */
export function readPayouts(
  text: string,
  fileName: string,
  asset: { symbol: string; address?: Address },
): AddressRow[] {
  const payouts = readAddressRows(text, fileName);
  const firstLine = payouts[0]?.line ?? 0;
  const rows = readCsv(text);
  const above = rows.filter(({ line }) => line < firstLine);

  function expectAsset(line: number, named = ""): void {
    if (["", asset.symbol.toLowerCase(), asset.address].includes(named.toLowerCase())) return;
    throw new Refusal(
      `${fileName}, line ${line}: it says "${named.slice(0, 50)}", but this proposal pays whole ${asset.symbol}. ` +
        "One file pays one asset: name it in the token option.",
    );
  }

  for (const header of above) {
    for (const [column, heading] of header.cells.entries()) {
      expectAsset(header.line, UNIT_IN_HEADING.exec(heading)?.[1]);
      if (!ASSET_HEADING.test(heading)) continue;
      for (const { line, cells } of rows.slice(above.length)) expectAsset(line, cells[column]);
    }
  }
  return payouts;
}
