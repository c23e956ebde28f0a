import { Refusal } from "../refusal.ts";
import { holdsNumbers } from "./columns.ts";
import type { CsvRow } from "./csv.ts";
import {
  type AssetName,
  assetsIn,
  isMeasure,
  isWellKnownAsset,
  mayNameAsset,
  namesAsset,
  namesNftId,
  namesPayee,
  rulesOutPayee,
  unitsIn,
} from "./headings.ts";
import { type FileFormat, splitUnit } from "./numbers.ts";
import { type Column, isAddressLike, isWholeAddress, type Table } from "./table.ts";

/** All that a file says of one row's asset. If it says nothing, that is the one that the user names, or else ETH. */
export interface NamedAsset {
  kind?: "native" | "erc20" | "nft";
  address?: string;
  /** Each must be this asset's: from its columns, the amount's cell and the amounts' heading. */
  names: AssetName[];
  /** What a title, a total or a column of other addresses suggests. It is never paid in, but keeps ETH from being assumed. */
  hints: string[];
  nftId?: string;
  /** Other rows name an asset where this one has a blank. */
  isBlank: boolean;
  /** The same for rows whose own cells name the same asset. */
  key: string;
}

const KINDS: Record<string, NamedAsset["kind"]> = {
  native: "native",
  erc20: "erc20",
  nft: "nft",
  erc721: "nft",
  erc1155: "nft",
};
const ETHER_UNIT = /^(?:ether|g?wei)$/i;
const TICKER = /^\$?[a-z\d]{0,4}[A-Z]{2,10}(?:\.e)?$/;
const SHORT_WORD = /^\$?\p{L}{2,6}$/u;

function kindOf(cell: string): NamedAsset["kind"] {
  const word = cell.toLowerCase().replace("-", "");
  return Object.hasOwn(KINDS, word) ? KINDS[word] : undefined;
}

/** Finds the columns that name assets among `others`, and reads a row's. */
export function readAssets({ header, titles, totals }: Table, others: Column[], amount: Column | undefined) {
  const isBeside = ({ index }: Column) => amount !== undefined && index === amount.index + 1;
  const isSymbol = (cell: string) => Boolean(kindOf(cell)) || isWellKnownAsset(cell);
  const holdsAssets = (column: Column) => {
    const { heading, cells } = column;
    if (namesAsset(heading)) return !holdsNumbers(column);
    const isLikely = cells.some(isSymbol) || mayNameAsset(heading);
    return isLikely && cells.every((cell) => isSymbol(cell) || TICKER.test(cell) || isAddressLike(cell));
  };
  const certain = others.filter(holdsAssets);
  // A token's full name is of no use beside its symbol or address.
  const named = certain.length > 1 ? certain.filter(({ heading }) => !/name$/i.test(heading)) : certain;
  const doubtful = others.find(
    (it) =>
      !it.heading && !named.includes(it) && it.cells.every((cell) => (isBeside(it) ? SHORT_WORD : TICKER).test(cell)),
  );
  const id = others.find(({ heading }) => namesNftId(heading));
  const isPlainId = id?.heading.toLowerCase() === "id";
  const headings = header?.cells.map((cell) => cell.toLowerCase()) ?? [];
  // Safe's CSV Airdrop: a blank token is the chain's currency, and a point is always the decimal mark.
  const isAirdrop = headings.includes("token_address") && headings.includes("receiver");
  const inHeading = unitsIn(amount?.heading ?? "");

  const unexplained = others.find(
    ({ heading, cells }) => !namesPayee(heading) && !rulesOutPayee(heading) && cells.every(isWholeAddress),
  );
  const inTitle = ({ cells }: CsvRow) => [
    ...cells.flatMap(assetsIn),
    ...(namesAsset(cells[0] ?? "") ? cells.slice(1, 2) : []),
  ];
  const hints = [...[...titles, ...totals].flatMap(inTitle), ...(unexplained?.cells.slice(0, 1) ?? [])].filter(Boolean);

  function of({ cells }: CsvRow): NamedAsset {
    const given = named.flatMap(({ index }) => cells[index] || []);
    const [address] = given.filter(isAddressLike);
    const stated = given.map(kindOf).find(Boolean);
    const nftId = (id && cells[id.index]) || undefined;
    const implied = nftId && !isPlainId ? "nft" : isAirdrop && given.length === 0 ? "native" : undefined;
    const kind = stated ?? implied;
    const unit = splitUnit((amount && cells[amount.index]) ?? "")[1];
    const beside = (amount && cells[amount.index + 1]) ?? "";
    const own = [
      ...given.filter((cell) => cell !== address && !kindOf(cell)),
      ...(ETHER_UNIT.test(unit) ? ["ETH"] : unit && !isMeasure(unit) ? [unit] : []),
      ...(isWellKnownAsset(beside) && !given.includes(beside) ? [beside] : []),
    ].map((word) => ({ word, certain: true }));
    const unsure = doubtful && cells[doubtful.index];
    const maybe = unsure ? [{ word: unsure, certain: false }] : [];
    return {
      kind,
      address,
      names: [...own, ...inHeading, ...maybe],
      hints,
      nftId,
      isBlank: named.length > 0 && !kind && given.length === 0,
      key: (address ?? own[0]?.word ?? "").toLowerCase(),
    };
  }

  const usesId = id && (!isPlainId || !amount || named.some(({ cells }) => cells.some((it) => kindOf(it) === "nft")));
  const format: FileFormat | null =
    isAirdrop && !amount?.cells.some((cell) => cell.includes(",")) ? { decimalMark: "." } : null;
  return { of, format, columns: [...named, ...(usesId ? [id] : [])] };
}

/** Tools write all zeros or all e's where a payment is in the chain's own currency. */
export const standsForCurrency = (address: string) => /^0x(?:0{40}|e{40})$/i.test(address);

export const NO_NFT_ID = 'The NFT\'s number is missing. Put it in a column headed "id".';

/** Refuses what cannot be one asset, whichever chain it is on. */
export function checkAsset({ kind, address, names, nftId }: NamedAsset): void {
  if (kind === "native" && address && !standsForCurrency(address))
    throw new Refusal('A "native" payment has no token address. Clear one or the other.');
  if (kind === "nft" && !nftId) throw new Refusal(NO_NFT_ID);
  const [one, ...rest] = names.filter(({ certain }) => certain).map(({ word }) => word);
  const other = rest.find((word) => symbolIn(word) !== symbolIn(one ?? ""));
  if (other)
    throw new Refusal(
      `It says both "${one?.slice(0, 50)}" and "${other.slice(0, 50)}". Name one asset, and give the amount in that.`,
    );
}

/** A name as symbols are compared. */
export function symbolIn(word: string): string {
  return word
    .toLowerCase()
    .replace(/^\$(?=.)/, "")
    .replace(/^ether$/, "eth");
}
