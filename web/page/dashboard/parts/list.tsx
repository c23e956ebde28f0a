import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Page } from "../../../../governance/api/values.ts";
import { PAGE_SIZE } from "../../../server/limits.ts";
import { type Problem, request } from "../../request.ts";
import { type Asked, type Asking, useLive } from "../live/use-api.ts";
import { apiUrl, counted } from "../site.ts";
import { rowsParam, useParam } from "../view/address-bar.ts";
import { Answer } from "./states.tsx";

/** Each change has all that are shown read again. */
const MOST_ROWS = 2000;

interface Listing<Reply> extends Asking<Reply> {
  /** What the page's address calls it. */
  name: string;
  path: string;
  /** The rows at first, and for each Show more. */
  step?: number;
}

interface Paged<Reply> extends Asked<Reply> {
  rows: number;
  more(): void;
}

async function readRows<Reply extends Page<unknown>>(path: string, rows: number): Promise<Reply | Problem> {
  let all: Reply | undefined;
  do {
    const query = new URLSearchParams({
      limit: `${Math.min(PAGE_SIZE.most, rows - (all?.items.length ?? 0))}`,
      cursor: all?.nextCursor ?? "",
    });
    const page = await request<Reply>(apiUrl(`${path}${path.includes("?") ? "&" : "?"}${query}`));
    if ("problem" in page) return page;
    all = { ...(all ?? page), items: [...(all?.items ?? []), ...page.items], nextCursor: page.nextCursor };
  } while (all.nextCursor && all.items.length < rows);
  return all;
}

/** As many of a list's first rows as the reader has asked for, kept current. */
export function useList<Reply extends Page<unknown>>(listing: Listing<Reply>): Paged<Reply> {
  const { name, path, step = PAGE_SIZE.usual, initial } = listing;
  const [given, setRows] = useParam(rowsParam(name));
  const rows = Math.min(MOST_ROWS, Math.max(step, Number.parseInt(given ?? "", 10) || 0));
  const asking = { ...listing, initial: rows === step ? initial : undefined };
  const asked = useLive(`${path} ${rows}`, () => readRows<Reply>(path, rows), asking);
  const isShort = (asked.reply?.items.length ?? 0) < rows;
  return { ...asked, rows, more: () => (isShort ? asked.retry() : setRows(`${rows + step}`)) };
}

interface Drawing<Item> {
  class?: string;
  empty: ComponentChildren;
  /** An order other than the API's. */
  compare?(one: Item, other: Item): number;
  /** Draws one `li`. */
  children(item: Item, index: number): ComponentChildren;
}

/** A list's rows, and the way to more of them. */
export function Rows<Item>({ of, empty, compare, children, ...look }: Drawing<Item> & { of: Paged<Page<Item>> }) {
  const { items = [], nextCursor } = of.reply ?? {};
  const list = useRef<HTMLUListElement>(null);
  const firstNew = useRef<number | null>(null);

  // A keyboard goes on from the first new item, and not from a button that is now far below it or gone.
  useLayoutEffect(() => {
    const item = list.current?.children[firstNew.current ?? -1];
    if (!item) return;
    firstNew.current = null;
    const isWaiting = document.activeElement?.matches("body, .show-more");
    if (isWaiting) item.querySelector("a")?.focus({ preventScroll: true });
  }, [items.length]);

  function extend() {
    firstNew.current = items.length;
    of.more();
  }

  if (items.length === 0) return <>{empty}</>;
  return (
    <>
      <ul class={look.class ?? "rows"} ref={list}>
        {(compare ? [...items].sort(compare) : items).map(children)}
      </ul>
      {nextCursor && items.length < MOST_ROWS && (
        <button type="button" class="button quiet show-more" onClick={extend}>
          {items.length < of.rows && !of.problem ? "Loading…" : "Show more"}
        </button>
      )}
      {nextCursor && items.length >= MOST_ROWS && (
        <p class="muted small">A page shows only the first {counted(MOST_ROWS)}. The API has the rest.</p>
      )}
    </>
  );
}

/** One of the API's lists. Give a new path to a new component. */
export function List<Item>(props: Drawing<Item> & Listing<Page<Item>>) {
  const paged = useList(props);
  return <Answer to={paged}>{() => <Rows of={paged} {...props} />}</Answer>;
}
