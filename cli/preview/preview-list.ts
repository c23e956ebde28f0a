import { MAX_ITEMS } from "../../bot/sources/governor/propose/request.ts";
import { checksummed, readAddress, ZERO_ADDRESS } from "../../governance/hex.ts";
import { parseAboveZero, parseNftId } from "../../governance/input/parse-amount.ts";
import { checkAsset, type NamedAsset, standsForCurrency, symbolIn } from "../../governance/lists/assets.ts";
import { adviseOnCommandLine, type Choices } from "../../governance/lists/columns.ts";
import type { FileFormat } from "../../governance/lists/numbers.ts";
import { type Entry, readList } from "../../governance/lists/read-list.ts";
import { Refusal } from "../../governance/refusal.ts";
import { formatAmount, formatDuration, plural } from "../../governance/text/format.ts";
import { readVesting } from "../../ignition/holders.ts";
import { gatherProblems } from "../../ignition/problems.ts";
import { isEnsName, parseAddress } from "../../ignition/values.ts";
import type { Shown } from "./run-preview.ts";

/** A token's own are known only to its chain, and few have more. */
const DECIMALS = 18;

/** An address as a person would check it. Names and words stay as they are, since no chain is asked. */
export function shownAddress(typed: string): string {
  if (isEnsName(typed) || /^(?:treasury|deployer)$/i.test(typed)) return typed;
  const address = /^(?:https?:|[\w:-]+:)/i.test(typed) ? readAddress(typed) : parseAddress(typed);
  return (/^(?!http)[\w:-]+:/i.exec(typed)?.[0] ?? "") + checksummed(address);
}

const shownSymbol = (word: string) => (/\p{Lu}/u.test(word) ? word.replace(/^\$/, "") : symbolIn(word).toUpperCase());

function assetOf({ kind, address, names }: NamedAsset): string {
  const word = names.find(({ certain }) => certain)?.word;
  if (address && !standsForCurrency(address)) return shownAddress(address);
  if (word && /^(?:g?wei|\p{Sc})$/iu.test(word))
    throw new Refusal(`It says "${word}", which is no token. Give amounts in whole tokens.`);
  if (kind === "erc20" && !word) throw new Refusal("The token's address is missing.");
  return word ? shownSymbol(word) : kind === "native" || address ? "ETH" : "";
}

function readRow(entry: Entry, format: FileFormat | null) {
  const { asset: named } = entry;
  checkAsset(named);
  const [address, asset] = [shownAddress(entry.address), assetOf(named)];
  if (address.endsWith(ZERO_ADDRESS)) throw new Refusal("Nobody controls the zero address. Use another.");
  const symbol = named.names
    .find(({ certain }) => certain)
    ?.word.replace(/^\$(?=.)/, "")
    .toUpperCase();
  if (named.kind === "nft") {
    const count = parseAboveZero(entry.amount || "1", { ...format, decimals: 0, symbol });
    const item = `#${parseNftId(named.nftId ?? "")}`;
    return { address, asset: `NFT ${asset}`.trim(), item, amount: count * 10n ** BigInt(DECIMALS) };
  }
  const amount = format && parseAboveZero(entry.amount, { ...format, decimals: DECIMALS, symbol });
  return { address, asset, item: "", amount };
}

/** What a list of payments or holders says, with every problem that can be seen without a chain. */
export function previewList(text: string, name: string, choices: Choices): Shown {
  const list = adviseOnCommandLine(() => readList(text, name, { choices, parts: ["assets", "names", "vesting"] }));
  const problems = gatherProblems();
  const rows = list.entries.flatMap((entry) => {
    const place = `${name}, line ${entry.line}`;
    const { vesting } = readVesting({ problems }, { ...entry, place });
    return problems.attempt(place, [], () => [{ entry, vesting, ...readRow(entry, list.format) }]);
  });
  problems.refuseIfAny();

  const totals = [...Map.groupBy(rows, ({ asset }) => asset)].flatMap(([asset, alike]) => {
    const sum = alike.reduce((total, { amount }) => total + (amount ?? 0n), 0n);
    return sum > 0n
      ? [`Total: ${`${formatAmount(sum, DECIMALS)} ${asset}`.trim()} in ${plural(alike.length, "row")}.`]
      : [];
  });
  const repeated = [...Map.groupBy(rows, (row) => [row.address, row.asset, row.item].join()).values()].filter(
    (it) => it.length > 1,
  );
  const unnamed = rows
    .filter(({ asset }) => !asset)
    .flatMap(({ entry: { asset } }) => [...asset.names.map(({ word }) => word), ...asset.hints]);
  const doubtful = unnamed.find((word) => symbolIn(word) !== "eth");
  const notes = [
    totals.length === 0 &&
      `${plural(rows.length, "row")}, with no amounts: a list of members or of places, and not of payments.`,
    ...repeated
      .slice(0, 5)
      .map(
        ([one, other]) =>
          `${one?.address} is on lines ${one?.entry.line} and ${other?.entry.line}. A list of holders may not repeat one.`,
      ),
    rows.some(({ entry }) => entry.asset.isBlank) &&
      "Some rows name no asset. To pay those, /propose transfer needs its token option.",
    doubtful &&
      `"${doubtful.slice(0, 50)}" may name an asset. To pay this list, give /propose transfer its token option.`,
    rows.length > MAX_ITEMS && `One proposal takes ${MAX_ITEMS} payments, so this can only be a list of holders.`,
  ];
  const cells = rows.map(({ entry, address, amount, asset, item, vesting }) => [
    `${entry.line}`,
    address,
    amount === null ? "" : formatAmount(amount, DECIMALS),
    `${asset} ${item}`,
    vesting
      ? `${formatDuration(vesting.duration)}${vesting.cliff ? `, cliff ${formatDuration(vesting.cliff)}` : ""}`
      : "",
    entry.name,
    entry.note,
  ]);
  return {
    rows: [["Line", "Address", "Amount", "Asset", "Vesting", "Name", "Note"], ...cells],
    summary: [...totals, ...list.account, ...notes.filter((note) => typeof note === "string")],
  };
}
