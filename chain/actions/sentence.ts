import { dataLength, isHexString, type ParamType } from "ethers";
import { listOf, quoted } from "../../governance/effects/naming.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { cut, cutAtWord } from "../../governance/text/cut.ts";
import { plural } from "../../governance/text/format.ts";
import type { PlannedCall } from "./meaning.ts";
import type { Reading } from "./read-calls.ts";
import type { Words } from "./words.ts";

const MAX_INNER_SHOWN = 3;
const MAX_ARGUMENTS = 300;
const MAX_NAME = 60;
const MAX_ARGUMENT_NAME = 24;
const MAX_INNER_TEXT = 700;

type WordsFor = (call: PlannedCall) => Words;

/** One call in words, with the first few of the calls inside it. */
export async function sentence(reading: Reading, wordsFor: WordsFor): Promise<string> {
  const words = wordsFor(reading.call);
  const { value, delegated } = reading.call;
  if (reading.kind === "empty" && !delegated) {
    if (value > 0n) return `Send ${words.native(value)} to ${words.target()}`;
    const onTreasury = words.contracts.timelock ? words.onTimelock : words.onGovernor;
    return onTreasury
      ? "Do nothing: a signal moves no funds and changes no setting"
      : `Send nothing to ${words.target()}`;
  }
  const remarks = [
    delegated && "as a delegatecall",
    value > 0n && `sending ${words.native(value)} with it`,
    reading.kind === "decoded" && !reading.args.exact && "with extra bytes that Gavel cannot explain",
  ];
  const own = [await phrase(reading, words), ...remarks].filter(Boolean).join(", ");
  if (reading.kind !== "decoded" || !reading.meaning?.passes) return own;
  return `${own}: ${await innerSentences(reading.inner, wordsFor)}`;
}

async function phrase(reading: Reading, words: Words): Promise<string> {
  const { data, signature } = reading.call;
  if (reading.kind === "decoded") {
    const said = await reading.meaning?.say?.(reading.args.values as never, words);
    if (said) return said;
    const args = shownArguments(reading.inputs, reading.args.values, words);
    return `Call ${cut(reading.name, MAX_NAME)}(${args}) on ${words.target()}`;
  }
  if (reading.kind === "malformed") return `Malformed call of ${cut(reading.name, MAX_NAME)} on ${words.target()}`;
  const size = plural(dataLength(data), "byte");
  if (reading.kind === "unread") return `Unread call to ${words.target()} (${size})`;
  return `Unknown call to ${words.target()} (function ${signature ? quoted(signature) : data.slice(0, 10)}, ${size})`;
}

async function innerSentences(inner: Reading[], wordsFor: WordsFor): Promise<string> {
  const shown = await Promise.all(inner.slice(0, MAX_INNER_SHOWN).map((reading) => sentence(reading, wordsFor)));
  const more = inner.length > shown.length ? `; and ${plural(inner.length - shown.length, "more call")}` : "";
  const text = cutAtWord(shown.join("; "), MAX_INNER_TEXT) + more;
  return inner.length === 1 ? text : `[${text || "no calls"}]`;
}

function shownArguments(inputs: readonly ParamType[], values: unknown[], words: Words): string {
  const named = ({ name }: ParamType, at: number) =>
    (name ? `${cut(name, MAX_ARGUMENT_NAME)}: ` : "") + shown(values[at], words);
  return cutAtWord(inputs.map(named).join(", "), MAX_ARGUMENTS);
}

function shown(value: unknown, words: Words): string {
  if (Array.isArray(value)) return `[${value.length > 0 ? listOf(value, (item) => shown(item, words)) : ""}]`;
  if (typeof value !== "string") return String(value);
  if (!isHexString(value)) return quoted(value);
  if (value.length === ZERO_ADDRESS.length) return words.address(value.toLowerCase());
  return value.length > 10 ? `${value.slice(0, 10)}…` : value;
}
