import type { Stale, SyncMode } from "../../../../db/stores/statuses.ts";
import { createRateLimit } from "../../../runtime/rate-limit.ts";

/** A DAO can save up this many readings. Old proposals are read once, and have a share of their own. */
const SAVED = { live: 1000, history: 2000 };
/** The last of the live share is kept for news from those who have not flooded. */
const KEPT_FOR_NEWS = 0.2;
/** Under a cap, a DAO can save up this share of an hour's calls, and earns as much in an hour. */
const SHARE_OF_CAP = 0.15;
const CALLS_PER_READING = 6;
const FEWEST_SAVED = 10;
/** A proposer with more than this many proposals waiting goes after all the others. */
const FLOOD = 10;
const AT_ONCE = { live: 16, history: 8 };

/** Gives each DAO a share of status readings, so that none can spend the others' calls, and orders its proposals. */
export function createShares(uptime: () => number, usualMs: number, mode: SyncMode, hourlyCap = Infinity) {
  // History has its own place under a cap, behind all the rest.
  const affordable =
    mode === "live" ? Math.max(FEWEST_SAVED, (hourlyCap * SHARE_OF_CAP) / CALLS_PER_READING) : Infinity;
  const saved = Math.min(SAVED[mode], affordable);
  const savings = createRateLimit<number>(uptime, saved, Math.max(usualMs, 3_600_000 / affordable));

  return {
    /** The proposals to read next, of those that are stale, oldest first. None if the share is used up. */
    pick(daoId: number, stale: Stale[]): Stale[] {
      const left = savings.left(daoId);
      if (mode === "history") return stale.slice(Math.max(0, stale.length - Math.min(left, AT_ONCE.history)));
      const byProposer = Map.groupBy(stale, ({ proposer }) => proposer);
      const floods = ({ proposer }: Stale) => (byProposer.get(proposer)?.length ?? 0) > FLOOD;
      const news = stale.filter((one) => one.isNews && !floods(one));
      // A flood that outruns the share must not hide the one proposal in it that could pass.
      const isOutrun = stale.length > FLOOD && left < stale.length + saved * KEPT_FOR_NEWS;
      const backed = stale.filter(({ backing }) => isOutrun && backing > 0).sort((a, b) => b.backing - a.backing);
      const urgent = news.length > FLOOD ? [...backed.slice(0, 1), ...news] : [...news, ...backed.slice(0, 1)];
      const first = [...new Set(urgent)].slice(0, Math.min(left, AT_ONCE.live));
      const room = Math.max(0, Math.min(left - Math.ceil(saved * KEPT_FOR_NEWS), AT_ONCE.live) - first.length);
      const rest = stale.filter((one) => !first.includes(one)).sort((a, b) => Number(floods(a)) - Number(floods(b)));
      return [...first, ...rest.slice(0, room)];
    },

    charge: savings.charge,
  };
}
