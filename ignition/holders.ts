import type { Address } from "../governance/hex.ts";
import { decodeText } from "../governance/input/decode-text.ts";
import type { AmountFormat } from "../governance/input/parse-amount.ts";
import { parseDuration } from "../governance/input/parse-duration.ts";
import { adviseOnCommandLine } from "../governance/lists/columns.ts";
import type { FileFormat } from "../governance/lists/numbers.ts";
import { type ListOptions, MAX_ENTRIES, readList } from "../governance/lists/read-list.ts";
import { type Holding, TREASURY } from "./plan.ts";
import type { Place } from "./problems.ts";
import { addressAt, positiveAmountAt, type Reading } from "./values.ts";

interface Given {
  address: string;
  amount?: string | number;
  vesting?: string | 0;
  cliff?: string | 0;
}

/** A list as a DAO file gives it: the name of a CSV file, or its entries. */
type Listed = string | (string | Given)[];

interface Entry extends Given {
  place: Place;
  amount: string | number;
  schedule?: Pick<Holding, "vesting">;
}

/** Each is a contract of its own. */
const MAX_VESTING = 200;

/** Who gets how much. An entry without an amount gets `defaultAmount`, where there is one. */
export function readHoldings(
  reading: Reading,
  path: string[],
  listed: Listed,
  { defaultAmount = "", canVest = false, ...unit }: AmountFormat & { defaultAmount?: string; canVest?: boolean },
): Holding[] {
  const { entries, format } = entriesOf(reading, path, listed, { choices: reading.choices, parts: ["vesting"] });
  if (typeof listed === "string" && entries.length > 0 && !format && defaultAmount === "") {
    reading.problems.add(listed, 'There are no amounts. Put them in a column headed "amount".');
    return [];
  }
  // A blank cell among filled ones is more likely a slip than a wish for the default.
  const blank = format && entries.some(({ amount }) => amount !== "") ? "" : defaultAmount;
  const scheduled = entries.map((entry) => ({ ...entry, schedule: readVesting(reading, entry, canVest) }));
  const holdings = withAddresses(reading, scheduled).map(({ place, address, amount, schedule }) => ({
    address,
    amount: positiveAmountAt(reading, place, amount === "" ? blank : amount, { ...unit, ...format }),
    ...schedule,
  }));
  const vested = holdings.filter(({ vesting }) => vesting).length;
  if (vested > MAX_VESTING) reading.problems.add(path, `${vested} allocations vest, and the limit is ${MAX_VESTING}.`);
  return holdings;
}

export function readVesting(
  { problems }: Pick<Reading, "problems">,
  { place, address, vesting, cliff: given }: Entry,
  canVest = true,
): Pick<Holding, "vesting"> {
  const read = () => [vesting, given].map((typed) => parseDuration(`${typed || 0}`, { isLong: true }));
  const [duration = 0, cliff = 0] = problems.attempt(place, [], read);
  if (duration === 0 && cliff === 0) return {};
  if (!canVest) problems.add(place, "Only tokens can vest. Remove the schedule.");
  else if (address.trim().toLowerCase() === TREASURY)
    problems.add(place, "The treasury's tokens cannot vest. Remove the schedule.");
  else if (cliff > duration)
    problems.add(place, "The cliff is longer than the vesting, which includes it. Lengthen that.");
  return { vesting: { duration, cliff } };
}

/** A list of people, each of whom counts once. */
export function readAddresses(reading: Reading, path: string[], listed: Listed): Address[] {
  // The option is for the file that decides who has votes.
  const options = { withoutAmounts: true, choices: path.includes("members") ? reading.choices : {} };
  return withAddresses(reading, entriesOf(reading, path, listed, options).entries).map(({ place, address, amount }) => {
    if (address === TREASURY) reading.problems.add(place, "The treasury cannot be on this list. Remove it.");
    if (amount !== "" && amount !== "1") {
      reading.problems.add(place, `Each address here counts once, so "${amount}" cannot apply. Remove that column.`);
    }
    return address;
  });
}

function entriesOf(
  reading: Reading,
  path: string[],
  listed: Listed,
  options: ListOptions,
): { entries: Entry[]; format: FileFormat | null } {
  const none = { entries: [], format: null };
  if (typeof listed === "string")
    return reading.problems.attempt(path, none, () => entriesInFile(reading, listed, options));
  if (listed.length > MAX_ENTRIES) {
    reading.problems.add(path, `This lists ${listed.length} addresses, and the limit is ${MAX_ENTRIES}.`);
    return none;
  }
  const entries = listed.map((entry, index) => ({
    place: [...path, index],
    amount: "",
    ...(typeof entry === "string" ? { address: entry } : entry),
  }));
  return { entries, format: null };
}

function entriesInFile({ readFile, onList }: Reading, name: string, options: ListOptions) {
  const { entries, format, account } = adviseOnCommandLine(() =>
    readList(decodeText(readFile(name), name), name, options),
  );
  onList(name, account);
  return { entries: entries.map((entry): Entry => ({ ...entry, place: `${name}, line ${entry.line}` })), format };
}

/** The entries whose address is valid and new, with that address in lower case. */
function withAddresses(reading: Reading, entries: Entry[]): Entry[] {
  const { problems } = reading;
  const seen = new Map<string, Entry>();
  for (const entry of entries) {
    const isTreasury = entry.address.trim().toLowerCase() === TREASURY;
    const address = isTreasury ? TREASURY : addressAt(reading, entry.place, entry.address);
    if (address === null) continue;
    // One holder may have tokens that vest beside others that do not.
    const key = JSON.stringify([address, entry.schedule]);
    const first = seen.get(key);
    if (first) problems.add(entry.place, `${address} is a duplicate of ${problems.name(first.place)}. Keep one.`);
    else seen.set(key, { ...entry, address });
  }
  return [...seen.values()];
}
