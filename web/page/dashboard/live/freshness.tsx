import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { FreshnessReply } from "../../../../governance/api/figures.ts";
import type { DaoSummary } from "../../../../governance/api/v2.ts";
import { Callout } from "../../ui/callout.tsx";
import { Time } from "../../ui/time.tsx";
import { counted } from "../site.ts";

/** What any reply of the API may say about its own age. */
type Aged = Partial<FreshnessReply & Pick<DaoSummary, "sync"> & { readAt: number; items: unknown[] }>;

interface Part {
  reply: Aged | undefined;
  problem: string | undefined;
  readAt: number;
  isSlow: boolean;
}

/** All that the page shows. Its one mark is that of the least fresh. */
const parts = new Set<Part>();
const watchers = new Set<() => void>();

function tell(): void {
  for (const watcher of watchers) watcher();
}

/** Counts an answer towards the page's mark for as long as it is shown. */
export function useVouching(part: Part): void {
  useLayoutEffect(() => {
    parts.add(part);
    tell();
    return () => {
      parts.delete(part);
      tell();
    };
  }, [part]);
}

function useParts(): Part[] {
  const [, redraw] = useState({});
  useEffect(() => {
    const watcher = () => redraw({});
    watchers.add(watcher);
    watcher();
    return () => void watchers.delete(watcher);
  }, []);
  return [...parts];
}

/** Whether any part has yet to get its first answer. */
export const isFillingIn = () => [...parts].some(({ reply, problem }) => !reply && !problem);

const syncsOf = ({ reply }: Part) => [reply, ...((reply?.items ?? []) as Aged[])].flatMap((each) => each?.sync ?? []);

const isLoading = (part: Part) =>
  !part.reply || part.isSlow || part.reply.loading || syncsOf(part).some(({ state }) => state === "loading");

/** The times up to which each outdated thing in a part is known. `null` for one that has never been read. */
function lagsOf(part: Part): (number | null)[] {
  const { reply, problem, readAt } = part;
  return [
    ...(problem ? [reply ? readAt : null] : []),
    ...(reply?.isOutdated ? [reply.asOf?.time ?? reply.readAt ?? null] : []),
    ...syncsOf(part)
      .filter(({ state, isRetrying }) => state === "behind" || isRetrying)
      .map(({ time }) => time),
  ];
}

/** How fresh the page's figures are. */
export function Freshness() {
  const all = useParts();
  const lags = all.flatMap(lagsOf);
  const times = lags.filter((time) => time !== null);
  const block = Math.max(-1, ...all.map(({ reply }) => reply?.asOf?.block ?? -1));
  const isNewest = block >= 0 && all.every(({ reply }) => (reply?.sync?.position ?? 0) <= block);

  if (lags.length > 0) {
    return (
      <span class="freshness key key-stale">
        {times.length > 0 ? (
          <>
            As of <Time unixTime={Math.min(...times)} />
          </>
        ) : (
          "Not current"
        )}
      </span>
    );
  }
  if (all.length === 0 || all.some(isLoading)) return <span class="freshness key key-abstain">Updating…</span>;
  return <span class="freshness key key-for">Up to date{isNewest && ` at block ${counted(block)}`}</span>;
}

/** Says why what is shown cannot be kept current, for as long as that lasts. */
export function Stale() {
  const { problem } = useParts().find((part) => part.reply && part.problem) ?? {};
  return (
    <div role="status" class="stale">
      {problem && (
        <Callout tone="warning" title="This page may be out of date">
          <p class="quoted">{problem}</p>
        </Callout>
      )}
    </div>
  );
}
