export const largerOf = (one: bigint, other: bigint) => (one > other ? one : other);
