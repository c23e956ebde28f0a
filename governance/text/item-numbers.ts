import type { List } from "mdast";

/** A numbered list's numbers as they were written in `markdown`. Only a list of one repeated number is counted up. */
export function itemNumbers({ children }: List, markdown: string): number[] {
  const written = children.map(({ position }) => {
    const start = position?.start.offset ?? 0;
    return Number.parseInt(markdown.slice(start, start + 12), 10);
  });
  return new Set(written).size === 1 ? written.map((number, at) => number + at) : written;
}
