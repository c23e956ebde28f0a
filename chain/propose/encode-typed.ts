import { AbiCoder, concat, FunctionFragment, isHexString, type ParamType } from "ethers";
import type { Address, Hex } from "../../governance/hex.ts";
import { splitArguments, type Typed } from "../../governance/input/argument-list.ts";
import { parseAmount } from "../../governance/input/parse-amount.ts";
import { Refusal, within } from "../../governance/refusal.ts";
import { plural } from "../../governance/text/format.ts";

const MAX_SIGNATURE = 1000;
const MAX_BRACKETS = 30;
const FLAGS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

/** Turns what stands for an address into one. */
export type AddressReader = (typed: string) => Promise<Address>;

/** A function as it is written in Solidity or on an explorer, with or without its parameters' names. */
export function readFunction(typed: string): FunctionFragment {
  try {
    if (typed.length <= MAX_SIGNATURE && typed.split(/[([]/).length <= MAX_BRACKETS) {
      return FunctionFragment.from(typed.trim().replace(/;$/, ""));
    }
  } catch {
    // Worded below: the library's message is for programmers.
  }
  throw new Refusal("That is not a function's signature. Write it like transfer(address,uint256).");
}

/** The arguments in one piece of text. A lone string needs no quotation marks, whatever it holds. */
export function typedArguments({ inputs }: FunctionFragment, text: string): Typed[] {
  const loneString = inputs.length === 1 && inputs[0]?.type === "string" && !/^["“]/.test(text);
  return loneString && text ? [text] : splitArguments(text);
}

/** Calldata from arguments as people type them. Nothing is rounded, padded or guessed. */
export async function encodeTyped(fragment: FunctionFragment, args: Typed[], address: AddressReader): Promise<Hex> {
  const { inputs } = fragment;
  if (args.length !== inputs.length) {
    const takes = `${fragment.format()} takes ${plural(inputs.length, "argument")}, not ${args.length}`;
    throw new Refusal(`${takes}. Separate them with commas, and put no comma inside a number.`);
  }
  const values = [];
  for (const [at, type] of inputs.entries()) {
    values.push(await within(`Argument ${at + 1} (${type.format()})`, () => readValue(type, args[at] ?? "", address)));
  }
  return concat([fragment.selector, AbiCoder.defaultAbiCoder().encode(inputs, values)]);
}

async function readValue(type: ParamType, typed: Typed, address: AddressReader): Promise<unknown> {
  if (!type.isArray() && !type.isTuple()) {
    if (Array.isArray(typed)) throw new Refusal("Give one value, not a list.");
    return type.type === "address" ? address(typed) : readScalar(type.type, typed);
  }
  if (!Array.isArray(typed)) throw new Refusal("Give a list in brackets, like [1, 2].");
  const length = type.isArray() ? type.arrayLength : type.components.length;
  if (length !== -1 && typed.length !== length) throw new Refusal(`Give ${plural(length, "value")} in the list.`);
  const values = [];
  for (const [at, item] of typed.entries()) {
    const inner = type.arrayChildren ?? type.components?.[at];
    if (inner) values.push(await readValue(inner, item, address));
  }
  return values;
}

function readScalar(type: string, typed: string): unknown {
  if (type === "string") return typed.toWellFormed();
  const text = typed.trim();
  if (type === "bool") {
    if (!FLAGS.has(text.toLowerCase())) throw new Refusal("Give true or false.");
    return FLAGS.get(text.toLowerCase());
  }
  const size = Number(/\d+$/.exec(type)?.[0] ?? 0);
  if (!type.startsWith("bytes")) return readInteger(text, BigInt(size), type.startsWith("int"));
  if (isHexString(text, size || true)) return text;
  throw new Refusal(`Give 0x and ${size ? size * 2 : "an even number of"} hex digits.`);
}

function readInteger(text: string, bits: bigint, signed: boolean): bigint {
  const negative = signed && text.startsWith("-");
  const digits = negative ? text.slice(1) : text;
  if (/^0\d\d(?!\d)/.test(digits)) throw new Refusal("A number was split at its comma. Take the comma out.");
  const format = /(?:eth|ether|wei)$/i.test(digits) ? { decimals: 18, symbol: "ETH" } : { decimals: 0 };
  const size = /^0x[\da-f]{1,64}$/i.test(digits) ? BigInt(digits) : parseAmount(digits, format);
  if (size >= 2n ** (signed ? bits - 1n : bits) + (negative ? 1n : 0n)) {
    throw new Refusal("That number is too large for its type.");
  }
  return negative ? -size : size;
}
