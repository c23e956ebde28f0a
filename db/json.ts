import { inWords, type Phrase } from "../governance/effects/phrase.ts";

/** JSON that keeps `bigint`s. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => (typeof item === "bigint" ? { $bigint: `${item}` } : item));
}

/** In place. A reviver would do the same, and make parsing several times slower. */
function withBigints(item: unknown): unknown {
  if (typeof item !== "object" || item === null) return item;
  if ("$bigint" in item) return BigInt(String(item.$bigint));
  const fields = item as Record<string, unknown>;
  for (const key of Object.keys(fields)) fields[key] = withBigints(fields[key]);
  return item;
}

/** Reads what `toJson` wrote. The caller vouches for the type. */
export function fromJson<Value>(text: string): Value {
  return withBigints(JSON.parse(text)) as Value;
}

export function fromNullableJson<Value>(text: string | null): Value | null {
  return text === null ? null : fromJson<Value>(text);
}

/** For a column of text in which the first release kept whole sentences. None of those ends in a bracket. */
export const phraseToText = (phrase: Phrase): string => (typeof phrase === "string" ? phrase : toJson(phrase));

/** Reads what `phraseToText` wrote, and puts it in words. */
export const wordStored = (text: string): string => (/^\[".*\]$/s.test(text) ? inWords(fromJson(text)) : text);
