type Decimals<Value> = Value extends bigint
  ? string
  : Value extends object
    ? { [Key in keyof Value]: Decimals<Value[Key]> }
    : Value;

/** Plain data with each `bigint` in it as decimal text, which is how JSON can carry it whole. */
export function inDecimals<Value>(value: Value): Decimals<Value> {
  return JSON.parse(JSON.stringify(value, (_key, item: unknown) => (typeof item === "bigint" ? `${item}` : item)));
}
