import { isAddress } from "ethers";
import { type Address, ZERO_ADDRESS } from "../governance/hex.ts";
import { type AmountFormat, parseAmount } from "../governance/input/parse-amount.ts";
import { parseDuration } from "../governance/input/parse-duration.ts";
import type { Choices } from "../governance/lists/columns.ts";
import { Refusal } from "../governance/refusal.ts";
import type { Place, Problems } from "./problems.ts";

export const ETHER: AmountFormat = { decimals: 18, symbol: "ETH" };
export const COUNT: AmountFormat = { decimals: 0 };

/** What the readers of a DAO file's parts share. */
export interface Reading {
  problems: Problems;
  deployer: Address;
  readFile(name: string): Uint8Array;
  /** The columns that the user has chosen, for the file of allocations. */
  choices: Choices;
  /** Hears how each CSV file was read. */
  onList(name: string, account: string[]): void;
  /** The address of an ENS name. It throws a `Refusal` if there is none. */
  resolve(name: string): Address;
}

export function amountAt({ problems }: Reading, place: Place, value: string | number, format: AmountFormat): bigint {
  return problems.attempt(place, 1n, () => {
    const mayBeRounded =
      typeof value === "number" && (value > Number.MAX_SAFE_INTEGER || +value.toPrecision(15) !== value);
    if (mayBeRounded) throw new Refusal("JSON rounds a number this long. Put it in quotes.");
    return parseAmount(String(value), format);
  });
}

export function positiveAmountAt(reading: Reading, place: Place, value: string | number, format: AmountFormat): bigint {
  const amount = amountAt(reading, place, value, format);
  if (amount === 0n) reading.problems.add(place, "This must be more than 0.");
  return amount;
}

export function durationAt({ problems }: Reading, place: Place, value: string | 0): number {
  return problems.attempt(place, 1, () => parseDuration(String(value)));
}

/** An address, an ENS name or the word "deployer". `null` once a problem is noted. */
export function addressAt({ problems, deployer, resolve }: Reading, place: Place, value: string): Address | null {
  const text = value.trim();
  if (text.toLowerCase() === "deployer") return deployer;
  return problems.attempt(place, null, () => (isEnsName(text) ? resolve(text.toLowerCase()) : parseAddress(text)));
}

export const isEnsName = (text: string) => /^[^\s/:?#@]{1,200}\.\p{L}{2,20}$/u.test(text);

export function parseAddress(typed: string): Address {
  const text = typed.replace(/^0X/, "0x");
  if (text === "") throw new Refusal("The address is missing.");
  if (/[\da-f]{64}/i.test(text)) throw new Refusal("This has 64 hex digits, like a private key. An address has 40.");
  if (!/^0x[\da-f]{40}$/i.test(text)) {
    throw new Refusal(`"${text.slice(0, 60)}" is not an address. Write 0x and 40 hex digits.`);
  }
  if (!isAddress(text)) throw new Refusal(`${text} fails its checksum, so it may hold a typo. Copy it again.`);
  if (text === ZERO_ADDRESS) throw new Refusal("Nobody controls the zero address. Use another.");
  return text.toLowerCase();
}
