import type { ParamType } from "ethers";
import { MAX_DEPTH, splitArguments, type Typed } from "../../governance/input/argument-list.ts";
import { Refusal } from "../../governance/refusal.ts";

/** An argument in a batch, in any form that Safe's Transaction Builder reads, as `encodeTyped` takes it. */
export function safeArgument(type: ParamType, value: unknown, depth = 0): Typed {
  if (!type.isArray() && !type.isTuple()) return scalarOf(type.type, value);
  if (depth >= MAX_DEPTH) throw new Refusal(`Lists may be nested ${MAX_DEPTH - 1} deep at most.`);
  const given = typeof value === "string" ? listIn(type, value) : value;
  const items = type.isTuple() && isRecord(given) ? type.components.map(({ name }) => given[name]) : given;
  if (!Array.isArray(items)) throw new Refusal("Give one list in brackets, like [1, 2].");
  return items.map((item, at) => {
    const inner = type.arrayChildren ?? type.components?.[at];
    return inner ? safeArgument(inner, item, depth + 1) : "";
  });
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Safe writes a list inside a string: as JSON where it has text or tuples, and otherwise with any quotes or none. */
function listIn(type: ParamType, text: string): unknown {
  try {
    return parseExactly(text);
  } catch {
    const [list, other] = splitArguments(type.format().includes("string") ? text : text.replace(/['"]/g, ""));
    return other === undefined ? list : undefined;
  }
}

function scalarOf(type: string, value: unknown): Typed {
  if (type === "string" && (value === undefined || value === null)) return "";
  if (typeof value === "number" && !Number.isSafeInteger(value)) {
    throw new Refusal("JSON rounds such a number. Put it in quotation marks.");
  }
  if (Array.isArray(value)) throw new Refusal("Give one value, not a list.");
  if (value === undefined || typeof value === "object")
    throw new Refusal("The value is missing, or is neither text nor a list.");
  if (type === "string") return String(value);

  const text = String(value).replace(/['"]/g, "").trim();
  if (type === "address") return safeAddress(text);
  if (type === "bool") return text;
  return type.startsWith("bytes") ? padded(text, Number(type.slice("bytes".length))) : safeInteger(text);
}

export function safeAddress(text: string): string {
  return /^[\da-f]{40}$/i.test(text.trim()) ? `0x${text.trim()}` : text;
}

/** Safe fills a `bytes32` that is short with zeros on the right, and an odd count of digits with one on the left. */
function padded(text: string, size: number): string {
  if (!/^0x[\da-f]*$/i.test(text)) return text;
  const digits = text.slice(2).padEnd(size * 2, "0");
  return `0x${digits.length % 2 === 1 ? "0" : ""}${digits}`;
}

/** Safe takes hex with or without its `0x`, and leading zeros. */
export function safeInteger(text: string): string {
  const [, sign, prefix, digits] = /^(-?)(0x)?([\da-f]{1,300})$/i.exec(text) ?? [];
  if (!digits) return text;
  if (!prefix && /^\d+e\d+$/i.test(digits)) {
    throw new Refusal(
      `Safe reads "${digits.slice(0, 50)}" as hex, and most people as a power of ten. Write every digit.`,
    );
  }
  return `${sign}${BigInt(prefix || /\D/.test(digits) ? `0x${digits}` : digits)}`;
}

/** JSON whose numbers stay the digits that were written, where `JSON.parse` would round them. */
export function parseExactly(text: string): unknown {
  return JSON.parse(text, (_key, value, context?: { source?: string }) =>
    typeof value === "number" ? context?.source : value,
  );
}
