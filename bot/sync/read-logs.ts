import type { Block, Chain } from "../../chain/chain.ts";
import { GOVERNOR_TOPICS } from "../../chain/events.ts";
import type { Cursor } from "../../db/stores/cursors.ts";
import type { Address } from "../../governance/hex.ts";
import type { Context } from "../context.ts";
import { promisesLogs } from "./bloom.ts";
import { findFork, requireSameBranch } from "./find-fork.ts";
import type { LogWatcher } from "./log-watcher.ts";
import { recentBlocks } from "./recent-blocks.ts";
import { sortLogs } from "./sort-logs.ts";

/** A chain's first read starts this far back, so that the blocks most likely to change are the follower's. */
const FIRST_READ_DEPTH = 16;

export interface Watched {
  id: number;
  address: Address;
  adopted: boolean;
}

/** Keeps the stored logs of one chain's governors level with its head, through reorgs and lagging nodes. */
export function logReader({ db, log, now }: Context, chain: Chain, watcher: LogWatcher) {
  const recent = recentBlocks();

  async function restart(head: Block): Promise<Cursor> {
    const block = Math.max(-1, head.number - FIRST_READ_DEPTH);
    const cursor = { block, settled: block, time: head.timestamp };
    await db.transaction(async ({ cursors }) => {
      await cursors.forgetAbove(chain.id, -1);
      await cursors.set(chain.id, cursor);
    });
    recent.forgetAbove(-1);
    return cursor;
  }

  async function rollBack(cursor: Cursor, fork: number): Promise<Cursor> {
    log.warn({ fork }, "The chain reorganised; reading it again from the fork");
    await watcher.onReorg(chain.id);
    const rewound = { ...cursor, block: Math.min(cursor.block, fork), settled: Math.min(cursor.settled, fork) };
    await db.transaction(async ({ cursors, events }) => {
      await events.rollBack(chain.id, fork);
      await cursors.forgetAbove(chain.id, fork);
      await cursors.set(chain.id, rewound);
    });
    recent.forgetAbove(fork);
    return rewound;
  }

  async function read(daos: Watched[], cursor: Cursor, head: Block, signal: AbortSignal): Promise<void> {
    const began = now();
    const daoIds = new Map(daos.map(({ address, id }) => [address, id]));
    const addresses = [...daoIds.keys()];
    const promised = promisesLogs(head.logsBloom, addresses, GOVERNOR_TOPICS);
    recent.saw({ number: head.number, skipped: head.number > cursor.block + 1, promised }, began);
    const settled = Math.max(cursor.settled, recent.settled(head.number, began));

    const others = new Set(await watcher.addresses(chain.id));
    const topics = others.size > 0 ? [...GOVERNOR_TOPICS, ...watcher.topics] : GOVERNOR_TOPICS;
    const query = { addresses: [...addresses, ...others], topics: [topics], from: cursor.settled + 1, to: head.number };
    for await (const page of chain.logs(query)) {
      const logs = recent.unstored(page.logs);
      const newest = logs.findLast(({ address }) => daoIds.has(address));
      if (newest && newest.blockNumber > settled) await requireSameBranch(chain, head, newest);
      const watched = logs.filter(({ address }) => others.has(address));
      if (watched.length > 0) await watcher.onLogs(chain.id, watched);
      const found = await sortLogs(db, daoIds, logs);
      await db.transaction(async ({ cursors, events }) => {
        await events.add(found, "live");
        // Remembered with the first page: a reorg during a long read, or a crash in one, is then still noticed.
        await cursors.remember(chain.id, head);
        await cursors.prune(chain.id, head.number);
        const block = Math.max(cursor.block, page.to);
        await cursors.set(chain.id, { block, settled: Math.min(settled, page.to), time: head.timestamp });
      });
      recent.store(logs, settled);
      signal.throwIfAborted();
    }
    recent.finishRead(began, settled);
  }

  return {
    /** Rolls back what `head` contradicts. Returns the cursor, or `null` if `head` is older than what was read. */
    async align(daos: Watched[], head: Block): Promise<Cursor | null> {
      const cursor = await db.cursors.get(chain.id);
      if (!cursor || !daos.some((dao) => dao.adopted)) return restart(head);
      const fork = await findFork(db, chain, head);
      if (fork !== null) return rollBack(cursor, fork);
      const [newest] = await db.cursors.blocks(chain.id, Number.MAX_SAFE_INTEGER, 1);
      return head.number < (newest?.number ?? cursor.block) ? null : cursor;
    },

    /** Stores the logs up to `head`, and takes on new DAOs. */
    async catchUp(daos: Watched[], cursor: Cursor, head: Block, signal: AbortSignal): Promise<void> {
      const newcomers = daos.filter((dao) => !dao.adopted).map((dao) => dao.id);
      if (newcomers.length > 0) {
        await db.daos.adopt(newcomers, cursor.settled + 1);
        recent.forgetAbove(-1);
      }
      if (cursor.settled >= head.number) return;
      if (head.number > cursor.block || recent.wantsAnotherLook(now())) await read(daos, cursor, head, signal);
    },
  };
}
