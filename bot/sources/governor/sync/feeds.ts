import type { Chain, FeedKind, Log, LogFeed, LogFilter } from "../../../../chain/chain.ts";
import { idOf, inOrder } from "../../../../chain/order-logs.ts";
import type { Context } from "../../../runtime/context.ts";
import type { Way } from "./pace.ts";
import { SETTLE_MS } from "./recent-blocks.ts";

const KINDS: FeedKind[] = ["subscription", "filter"];
const HOUR_MS = 3_600_000;
/** A filter expires after five idle minutes. */
export const KEEP_ALIVE_MS = 50_000;
/** A kind of feed that is lost this often in a row before it has been of use is left alone for a while. */
const MOST_EARLY_LOSSES = 3;
const AFTER_LOSSES_MS = 600_000;
/** A subscription is paid by the log and a filter by the look. Past this many logs an hour, the filter is cheaper. */
const MOST_PUSHED = 300;
const AFTER_BUSY_MS = 6 * HOUR_MS;
/** Logs that wait for their confirmations, or for a head that lags. Past this, ranges are read instead. */
const MOST_HELD = 50_000;

interface Slot {
  feed: LogFeed | null;
  takenAt: number;
  earlyLosses: number;
  restsUntil: number;
}

export type Feeds = ReturnType<typeof createFeeds>;

/**
 * Hears a chain's new logs by a subscription or a filter, and knows which blocks neither vouches for. Beside a
 * subscription a filter is emptied now and then, since a subscription can fall silent with no error.
 */
export function createFeeds({ log, uptime }: Context, chain: Chain, onNews: () => void) {
  const unopened = (): Slot => ({ feed: null, takenAt: 0, earlyLosses: 0, restsUntil: 0 });
  const slots: Record<FeedKind, Slot> = { subscription: unopened(), filter: unopened() };
  const held = new Map<string, { log: Log; heardAt: number; stored: boolean }>();
  let openedFor = "";
  let pushed = { since: uptime(), logs: 0 };
  /** Until then the feed's node and the one that gives heads may disagree on where the feed began. */
  let distrustedUntil: number | null = 0;
  let scanTo = Number.POSITIVE_INFINITY;

  const way = (): Way => KINDS.find((kind) => slots[kind].feed) ?? "ranges";
  const unstored = () => [...held.values()].filter(({ stored }) => !stored);

  function distrust(): void {
    distrustedUntil = uptime() + SETTLE_MS;
    scanTo = Number.POSITIVE_INFINITY;
  }

  function close(kind: FeedKind, restMs = 0): void {
    if (way() === kind) distrust();
    slots[kind].feed?.close();
    Object.assign(slots[kind], { feed: null, restsUntil: Math.max(slots[kind].restsUntil, uptime() + restMs) });
  }

  function giveUp(kind: FeedKind, restMs: number, why: string): void {
    log.warn(`Following without a ${kind} for a while: ${why}`);
    close(kind, restMs);
  }

  function lose(kind: FeedKind): void {
    const slot = slots[kind];
    slot.earlyLosses = distrustedUntil === null && way() === kind ? 0 : slot.earlyLosses + 1;
    if (slot.earlyLosses < MOST_EARLY_LOSSES) close(kind);
    else giveUp(kind, AFTER_LOSSES_MS, "the node keeps losing it");
  }

  function countPushed(logs: number): void {
    if (uptime() - pushed.since > HOUR_MS) pushed = { since: uptime(), logs: 0 };
    pushed.logs += logs;
    if (pushed.logs > MOST_PUSHED && slots.filter.feed) close("subscription", AFTER_BUSY_MS);
  }

  async function takeFrom(kind: FeedKind, reached: number): Promise<void> {
    const slot = slots[kind];
    const news = await slot.feed?.take(reached);
    if (news === undefined) return;
    if (news === null) return lose(kind);
    slot.takenAt = uptime();
    if (distrustedUntil === null) slot.earlyLosses = 0;
    // The subscription may have brought the same logs while the filter was being asked.
    if (kind !== way()) await takeFrom("subscription", reached);
    const unheard = news.added.filter((one) => !held.has(idOf(one)));
    if (kind !== way() && unheard.some(({ blockNumber }) => blockNumber > scanTo)) {
      giveUp("subscription", HOUR_MS, "it missed a log");
    }
    for (const one of unheard) held.set(idOf(one), { log: one, heardAt: uptime(), stored: false });
    for (const one of news.removed) held.delete(idOf(one));
    if (held.size > MOST_HELD) held.clear();
    if (news.removed.length > 0 || (held.size === 0 && unheard.length > 0)) distrust();
    if (kind === "subscription") countPushed(news.added.length);
  }

  return {
    way,
    distrust,

    /** Opens what is not open, and everything anew if other logs are wanted. */
    async open(filter: LogFilter): Promise<void> {
      const wanted = JSON.stringify(filter);
      if (wanted !== openedFor) for (const kind of KINDS) close(kind);
      openedFor = wanted;
      for (const kind of KINDS) {
        const slot = slots[kind];
        if (slot.feed || uptime() < slot.restsUntil) continue;
        slot.feed = await chain.feed(kind, filter, onNews);
        slot.takenAt = uptime();
        if (way() === kind) distrust();
      }
    },

    /** Fetches what has come. A filter costs a call, so unless it is `needed` it is only kept alive. */
    async take(reached: number, needed: boolean): Promise<void> {
      await takeFrom("subscription", reached);
      const relied = needed && way() === "filter" && distrustedUntil === null;
      if (relied || uptime() - slots.filter.takenAt >= KEEP_ALIVE_MS) await takeFrom("filter", reached);
    },

    /** Notes the chain's newest block, which was asked for at `askedAt`. */
    saw(tip: number, askedAt: number): void {
      if (way() === "ranges" || distrustedUntil === null || askedAt < distrustedUntil) return;
      distrustedUntil = null;
      scanTo = tip;
    },

    /** The last block that has to be read by ranges. The feed vouches for those above it. */
    scanTo: () => scanTo,

    /** Has the blocks up to this one read by ranges too. */
    scanThrough(block: number): void {
      scanTo = Math.max(scanTo, block);
    },

    /** The logs that have come and are not stored yet, in the last `ms` if that is given. */
    news: (ms = Number.POSITIVE_INFINITY) =>
      unstored().flatMap(({ log, heardAt }) => (uptime() - heardAt < ms ? log : [])),

    /** All the logs of each block up to `head` that has one to store. */
    due(head: number): Log[] {
      const blocks = new Set(unstored().flatMap(({ log }) => (log.blockNumber <= head ? log.blockHash : [])));
      return inOrder([...held.values()].flatMap(({ log }) => (blocks.has(log.blockHash) ? log : [])));
    },

    /** These need no more storing. A log is remembered for as long as the filter may yet bring it too. */
    done(logs: Log[]): void {
      for (const one of logs) Object.assign(held.get(idOf(one)) ?? {}, { stored: true });
      const forgetBefore = (slots.filter.feed ? slots.filter.takenAt : uptime()) - 4 * KEEP_ALIVE_MS;
      for (const [id, { stored, heardAt }] of held) if (stored && heardAt < forgetBefore) held.delete(id);
    },

    /** Another reading found a log at this block that was not stored. True if the feed had vouched for that block. */
    missed(block: number): boolean {
      const kind = way();
      if (kind === "ranges" || block <= scanTo) return false;
      giveUp(kind, HOUR_MS, "it missed a log");
      return true;
    },

    close(): void {
      for (const kind of KINDS) close(kind);
      held.clear();
    },
  };
}
