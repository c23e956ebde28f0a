/** JSON that keeps `bigint`s. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => (typeof item === "bigint" ? { $bigint: `${item}` } : item));
}

/** Reads what `toJson` wrote. The caller vouches for the type. */
export function fromJson<Value>(text: string): Value {
  return JSON.parse(text, (_key, item: unknown) =>
    typeof item === "object" && item !== null && "$bigint" in item ? BigInt(String(item.$bigint)) : item,
  );
}

export function fromNullableJson<Value>(text: string | null): Value | null {
  return text === null ? null : fromJson<Value>(text);
}
