import { dataLength, isHexString, type ParamType } from "ethers";
import { listed, quoted } from "../../governance/effects/naming.ts";
import { type Phrase, phrase } from "../../governance/effects/phrase.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { cut } from "../../governance/text/cut.ts";
import type { PlannedCall } from "./meaning.ts";
import type { Reading } from "./read-calls.ts";
import type { Words } from "./words.ts";

const MAX_INNER_SHOWN = 3;
const MAX_NAME = 60;
const MAX_ARGUMENT_NAME = 24;

/** What is said of one call, with the first few of the calls inside it. */
export async function sentence(reading: Reading, wordsFor: (call: PlannedCall) => Words): Promise<Phrase> {
  const words = wordsFor(reading.call);
  const { value, delegated } = reading.call;
  if (reading.kind === "empty" && !delegated) {
    if (value > 0n) return phrase("send", words.native(value), words.target());
    const onTreasury = words.contracts.timelock ? words.onTimelock : words.onGovernor;
    return onTreasury ? phrase("signal") : phrase("sendNothing", words.target());
  }
  let said = await mainClause(reading, words);
  if (delegated) said = phrase("asDelegatecall", said);
  if (value > 0n) said = phrase("withValue", said, words.native(value));
  if (reading.kind !== "decoded") return said;
  if (!reading.args.exact) said = phrase("withExtraBytes", said);
  if (!reading.meaning?.passes) return said;
  const first = await Promise.all(reading.inner.slice(0, MAX_INNER_SHOWN).map((inner) => sentence(inner, wordsFor)));
  return phrase("passesOn", said, reading.inner.length, ...first);
}

async function mainClause(reading: Reading, words: Words): Promise<Phrase> {
  const { data, signature } = reading.call;
  if (reading.kind === "decoded") {
    const said = await reading.meaning?.say?.(reading.args.values as never, words);
    if (said) return said;
    const args = reading.inputs.map((input, at) => argument(input, reading.args.values[at], words));
    return phrase("call", cut(reading.name, MAX_NAME), words.target(), ...args);
  }
  if (reading.kind === "malformed") return phrase("malformedCall", words.target(), cut(reading.name, MAX_NAME));
  if (reading.kind === "unread") return phrase("unreadCall", words.target(), dataLength(data));
  return phrase("unknownCall", words.target(), signature ? quoted(signature) : data.slice(0, 10), dataLength(data));
}

function argument({ name }: ParamType, value: unknown, words: Words): Phrase {
  return name ? phrase("argument", cut(name, MAX_ARGUMENT_NAME), shown(value, words)) : shown(value, words);
}

function shown(value: unknown, words: Words): Phrase {
  if (Array.isArray(value)) return phrase("array", value.length > 0 ? listed(value, (item) => shown(item, words)) : "");
  if (typeof value !== "string") return String(value);
  if (!isHexString(value)) return quoted(value);
  if (value.length === ZERO_ADDRESS.length) return words.address(value.toLowerCase());
  return value.length > 10 ? `${value.slice(0, 10)}…` : value;
}
