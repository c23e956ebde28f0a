import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Page } from "../../../../governance/api/values.ts";
import { request } from "../../request.ts";
import { apiUrl } from "../site.ts";
import { type Asking, useApi } from "../use-api.ts";
import { Answer, Failed } from "./states.tsx";

interface Drawing<Item> {
  path: string;
  class?: string;
  empty: ComponentChildren;
  /** An order other than the API's. */
  compare?(one: Item, other: Item): number;
  /** Draws one `li`. */
  children(item: Item, index: number): ComponentChildren;
}

/** A list from its first page on. Once it has been extended it stands still, so that no item is skipped. */
export function Pages<Item>({ first, path, empty, compare, children, ...look }: Drawing<Item> & { first: Page<Item> }) {
  const [extended, setExtended] = useState<Page<Item> & { added: number }>();
  const [status, setStatus] = useState<{ busy?: true; problem?: string }>({});
  const list = useRef<HTMLUListElement>(null);
  const { items, nextCursor } = extended ?? first;

  // A keyboard goes on from the first new item, and not from a button that is now far below it or gone.
  useEffect(() => {
    if (extended) list.current?.children[extended.added]?.querySelector("a")?.focus({ preventScroll: true });
  }, [extended]);

  async function extend() {
    if (status.busy) return;
    setStatus({ busy: true });
    const next = await request<Page<Item>>(apiUrl(`${path}${path.includes("?") ? "&" : "?"}cursor=${nextCursor}`));
    if ("problem" in next) return setStatus({ problem: next.problem });
    setStatus({});
    setExtended({ items: [...items, ...next.items], nextCursor: next.nextCursor, added: items.length });
  }

  if (items.length === 0) return <>{empty}</>;
  return (
    <>
      <ul class={look.class ?? "rows"} ref={list}>
        {(compare ? [...items].sort(compare) : items).map(children)}
      </ul>
      {status.problem && <Failed problem={status.problem} />}
      {nextCursor && (
        <button type="button" class="button quiet" onClick={extend}>
          {status.busy ? "Loading…" : "Show more"}
        </button>
      )}
    </>
  );
}

/** One of the API's lists, a page at a time. */
export function List<Item>({ initial, live, ...drawing }: Drawing<Item> & Asking<Page<Item>>) {
  const asked = useApi(drawing.path, { initial, live });
  return <Answer to={asked}>{(first) => <Pages first={first} {...drawing} />}</Answer>;
}
