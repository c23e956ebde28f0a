import type { Chain, LogPage, LogQuery } from "../../../../chain/chain.ts";
import { OverBudget, RequestDeclined, RpcUnavailable } from "../../../../chain/errors.ts";

/** A backlog that would take more calls than this is left for later, so that new proposals do not wait behind it. */
const MOST_PAGES = 200;
/** Under a cap, it may take this share of an hour's calls. */
const SHARE_OF_CAP = 0.02;
/** By then pages are as wide as the node allows. */
const PAGES_TO_JUDGE = 8;
/** The newest blocks, which are never passed over. */
export const NEAR_HEAD = 16;

/**
 * `chain.logs`, oldest first, but it passes over blocks that no URL gives or that are too many to read now: a page
 * may begin later than the last one ended. `stuck` says that earlier tries failed, however the node put it.
 */
export async function* scanAhead(chain: Chain, query: LogQuery, head: number, stuck: boolean): AsyncGenerator<LogPage> {
  const mostPages = Math.min(MOST_PAGES, (chain.budget?.hourly ?? Number.POSITIVE_INFINITY) * SHARE_OF_CAP);
  const newest = query.to - NEAR_HEAD + 1;
  let { from } = query;
  let pages = 0;
  while (from <= query.to) {
    try {
      for await (const page of chain.logs({ ...query, from })) {
        yield page;
        from = page.to + 1;
        const left = (query.to - page.to) / (page.to - page.from + 1);
        if (++pages >= PAGES_TO_JUDGE && left > mostPages && from < newest) {
          from = newest;
          break;
        }
      }
    } catch (error) {
      const refused = error instanceof RequestDeclined;
      const failed = stuck && error instanceof RpcUnavailable && !(error instanceof OverBudget);
      if (!(refused || failed) || (from >= newest && query.to > head - NEAR_HEAD)) throw error;
      // The whole range is behind the head, and on a fast chain the node may have forgotten all of it.
      if (from >= newest) return yield { from: query.to + 1, to: query.to, logs: [] };
      from = refused ? Math.min(newest, Math.ceil((from + query.to) / 2)) : newest;
    }
  }
}
