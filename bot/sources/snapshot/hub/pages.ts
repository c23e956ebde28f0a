import { type Field, type ListOptions, MOST_ROWS, MOST_SKIPPED, type Where } from "./fields.ts";
import type { Asker, Hub } from "./hub.ts";

type Key = "created" | "vp";
type Row = { id: string } & Partial<Record<Key, number>>;

/**
 * All the rows of a list, a page at a time. Some come twice. Offsets reach only 6,000 rows, so it goes on from each
 * page's last time. Rows that share a time are read by offset from both ends, and then by the next of `keys`.
 */
export function allPages<Item extends Row>(
  hub: Pick<Hub, "ask">,
  asker: Asker,
  field: (where: Where, options: ListOptions) => Field<Item[]>,
  filter: Where,
  keys: Key[] = ["created"],
): AsyncGenerator<Item[]> {
  const read = async (where: Where, options: ListOptions) => (await hub.ask(asker, field(where, options)))[0];

  /** Returns whether that was all of them. */
  async function* byOffset(where: Where, orderBy: Key, firstPage: Item[]): AsyncGenerator<Item[], boolean> {
    const seen = new Set(firstPage.map(({ id }) => id));
    for (const orderDirection of ["asc", "desc"] as const) {
      for (let skip = orderDirection === "asc" ? MOST_ROWS : 0; skip <= MOST_SKIPPED; skip += MOST_ROWS) {
        const page = await read(where, { orderBy, orderDirection, skip });
        yield page;
        if (page.length < MOST_ROWS || (orderDirection === "desc" && page.some(({ id }) => seen.has(id)))) return true;
        if (orderDirection === "asc") for (const { id } of page) seen.add(id);
      }
    }
    return false;
  }

  async function* byKey(where: Where, [key, ...rest]: Key[]): AsyncGenerator<Item[]> {
    if (!key) return;
    let bound: Where = {};
    for (;;) {
      const page = await read({ ...where, ...bound }, { orderBy: key, orderDirection: "asc" });
      yield page;
      const last = page[MOST_ROWS - 1]?.[key];
      if (last === undefined) return;
      if (page[0]?.[key] !== last) {
        bound = { [`${key}_gte`]: last };
        continue;
      }
      const tied = { ...where, [key]: last };
      if (!(yield* byOffset(tied, key, page))) yield* byKey(tied, rest);
      // The hub ignores a bound of 0.
      const next = { [`${key}_gt`]: last || (key === "vp" ? Number.MIN_VALUE : 1) };
      if (next[`${key}_gt`] === bound[`${key}_gt`]) return;
      bound = next;
    }
  }

  return byKey(filter, keys);
}
