import { type AddressRow, readAddressList } from "./csv.ts";
import type { Address } from "./hex.ts";
import { Refusal } from "./refusal.ts";

const ASSET_HEADING =
  /^(?:\w+[ _])?(?:currency|asset|symbol|ticker|coin|unit|denomination|token)s?(?:[ _]?(?:address|symbol|name|contract|type|code))?$|^paid[ _]in$/i;
const PAYEE_HEADING =
  /^(?:to|payee|receiver|recipient|beneficiary|destination|who|name|member|wallet|account|address)s?(?:[ _]address)?$/i;
const AMOUNT_HEADING = /^(?:token[ _])?(?:amount|quantity|qty|value|(?:allocation|balance|count|share|token)s?[ _]\()/i;
/** Words that can head a column of amounts without naming an asset. */
const PLAIN_WORD =
  /^(?:amount|amt|quantity|qty|value|sum|total|net|gross|token|count|share|balance|allocation|vote|pay|paid|payment|payout|salary|reward|grant|bonus|fee|due|owed|send|how|much|in|of|to|betrag|montant|importe|monto|cantidad|valor)s?$/i;
const WELL_KNOWN = /^(?:w?eth|w?btc|dai|usd[a-z]?|eur[a-z]?|gbp|chf|g?wei|dollars?|euros?|\p{Sc})$/iu;
const TICKER = /^[A-Z]{2,6}$/;

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+|\p{Sc}(?![A-Z])/gu) ?? [];

/** The rows of a list of payments in one asset. A list that names any other asset is refused, never paid in this one. */
export function readPayouts(
  text: string,
  fileName: string,
  asset: { symbol: string; address?: Address },
): AddressRow[] {
  const { entries, body, headers, amountColumn } = readAddressList(text, fileName);
  const symbol = asset.symbol.toLowerCase();
  // The last is how Safe's CSV Airdrop names the kind of asset.
  const ours = ["", symbol, `$${symbol}`, ...wordsOf(symbol), asset.address, asset.address ? "erc20" : "native"];

  function expectAsset(line: number, named = "", otherwise = ""): void {
    if (ours.includes(named.toLowerCase())) return;
    throw new Refusal(
      `${fileName}, line ${line}: it says "${named.slice(0, 50)}", but this proposal pays whole ${asset.symbol}. ` +
        `One file pays one asset: name it in the token option.${otherwise}`,
    );
  }

  for (const { line, cells } of headers) {
    for (const unit of unitsIn(cells, amountColumn)) {
      expectAsset(line, unit, ' If that is no asset, head the column "amount".');
    }
    for (const [column, heading] of cells.entries()) {
      if (column === amountColumn || !ASSET_HEADING.test(heading)) continue;
      for (const row of body) expectAsset(row.line, row.cells[column]);
    }
  }
  for (const { line, cells } of body) {
    const afterAmount = cells[amountColumn + 1] ?? "";
    if (WELL_KNOWN.test(afterAmount)) expectAsset(line, afterAmount);
  }
  return entries;
}

/** The words above the amounts that may name their unit. In what may be a title, only those that look like one. */
function unitsIn(cells: string[], amountColumn: number): string[] {
  const heading = cells[amountColumn] ?? "";
  const words = wordsOf(heading.replace(/^amount(?=\w\w)/i, "")).filter((word) => !PLAIN_WORD.test(word));
  if (PAYEE_HEADING.test(cells[0] ?? "") || AMOUNT_HEADING.test(heading)) return words;
  return words.filter((word) => WELL_KNOWN.test(word) || (words.length === 1 && TICKER.test(word)));
}
