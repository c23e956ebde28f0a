import { readAddressRows } from "../governance/csv.ts";
import { decodeText } from "../governance/decode-text.ts";
import type { Address } from "../governance/hex.ts";
import type { AmountFormat } from "../governance/parse-amount.ts";
import { type Holding, TREASURY } from "./plan.ts";
import type { Place } from "./problems.ts";
import { addressAt, positiveAmountAt, type Reading } from "./values.ts";

/** A list as a DAO file gives it: the name of a CSV file, or its entries. */
type Listed = string | (string | { address: string; amount?: string | number })[];

interface Entry {
  place: Place;
  address: string;
  amount: string | number;
}

const MAX_ENTRIES = 10_000;

/** Who gets how much. An entry without an amount gets `defaultAmount`, where there is one. */
export function readHoldings(
  reading: Reading,
  path: string[],
  listed: Listed,
  { defaultAmount = "", ...format }: AmountFormat & { defaultAmount?: string },
): Holding[] {
  const entries = entriesOf(reading, path, listed);
  const fromSpreadsheet = typeof listed === "string";
  const hasAmounts = entries.some(({ amount }) => amount !== "");
  if (fromSpreadsheet && entries.length > 0 && !hasAmounts && defaultAmount === "") {
    reading.problems.add(listed, 'There are no amounts. Put them in a column headed "amount".');
    return [];
  }
  // A blank cell among filled ones is more likely a slip than a wish for the default.
  const blank = fromSpreadsheet && hasAmounts ? "" : defaultAmount;
  return withAddresses(reading, entries).map(({ place, address, amount }) => ({
    address,
    amount: positiveAmountAt(reading, place, amount === "" ? blank : amount, { ...format, fromSpreadsheet }),
  }));
}

/** A list of people, each of whom counts once. */
export function readAddresses(reading: Reading, path: string[], listed: Listed): Address[] {
  return withAddresses(reading, entriesOf(reading, path, listed)).map(({ place, address, amount }) => {
    if (address === TREASURY) reading.problems.add(place, "The treasury cannot be on this list. Remove it.");
    if (amount !== "" && amount !== "1") {
      reading.problems.add(place, `Each address here counts once, so "${amount}" cannot apply. Remove that column.`);
    }
    return address;
  });
}

function entriesOf(reading: Reading, path: string[], listed: Listed): Entry[] {
  const entries =
    typeof listed === "string"
      ? reading.problems.attempt(path, [], () => entriesInFile(reading, listed))
      : listed.map((entry, index) => ({
          place: [...path, index],
          amount: "",
          ...(typeof entry === "string" ? { address: entry } : entry),
        }));
  if (entries.length <= MAX_ENTRIES) return entries;
  reading.problems.add(path, `This lists ${entries.length} addresses, and the limit is ${MAX_ENTRIES}.`);
  return [];
}

function entriesInFile({ readFile }: Reading, name: string): Entry[] {
  const rows = readAddressRows(decodeText(readFile(name), name), name);
  return rows.map(({ line, address, amount }) => ({ place: `${name}, line ${line}`, address, amount }));
}

/** The entries whose address is valid and new, with that address in lower case. */
function withAddresses(reading: Reading, entries: Entry[]): Entry[] {
  const { problems } = reading;
  const seen = new Map<string, Entry>();
  for (const entry of entries) {
    const isTreasury = entry.address.trim().toLowerCase() === TREASURY;
    const address = isTreasury ? TREASURY : addressAt(reading, entry.place, entry.address);
    if (address === null) continue;
    const first = seen.get(address);
    if (first) problems.add(entry.place, `${address} is a duplicate of ${problems.name(first.place)}. Keep one.`);
    else seen.set(address, { ...entry, address });
  }
  return [...seen.values()];
}
