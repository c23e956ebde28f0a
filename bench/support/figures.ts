/** By nearest rank, so it is always one of the values. */
export function percentile(values: number[], percent: number): number {
  const value = values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil((values.length * percent) / 100) - 1)];
  if (value === undefined) throw new RangeError("Nothing was measured.");
  return value;
}

export const median = (values: number[]) => percentile(values, 50);
export const count = (value: number) => Math.round(value).toLocaleString("en-US");
export const ms = (value: number) => `${count(value)} ms`;
export const seconds = (milliseconds: number) => `${(milliseconds / 1000).toFixed(milliseconds < 10_000 ? 2 : 1)} s`;
export const megabytes = (bytes: number) => `${count(bytes / 1e6)} MB`;
export const times = (ratio: number) => `${ratio.toFixed(1)}×`;
