import type { Block, Chain, Log, LogFilter } from "../../../../chain/chain.ts";
import { GOVERNOR_TOPICS, RULE_TOPICS } from "../../../../chain/events.ts";
import { UPGRADE_TOPICS } from "../../../../chain/proxy-code.ts";
import type { Cursor } from "../../../../db/stores/cursors.ts";
import type { Stores } from "../../../../db/stores.ts";
import type { Address } from "../../../../governance/hex.ts";
import type { Context } from "../../../runtime/context.ts";
import type { LogWatcher } from "../../../runtime/log-watcher.ts";
import { promisesLogs } from "./bloom.ts";
import type { Feeds } from "./feeds.ts";
import { isOnChain, requireSameBranch } from "./find-fork.ts";
import { recentBlocks } from "./recent-blocks.ts";
import { scanAhead } from "./scan-ahead.ts";
import { sortLogs } from "./sort-logs.ts";

/** Each block that a feed names costs a header to check. Past this many, reading the range is cheaper. */
const MOST_CHECKED = 8;
/** After this many failed reads in a row, the oldest blocks are taken for the cause. */
const STUCK_AFTER = 3;

export interface Watched {
  id: number;
  address: Address;
  adopted: boolean;
}

/** The logs that one poll is after. */
export interface Wanted {
  daoIds: Map<Address, number>;
  /** The watcher's contracts. */
  others: Set<Address>;
  filter: LogFilter;
}

export async function wantedLogs(chainId: number, daos: Watched[], watcher: LogWatcher): Promise<Wanted> {
  const daoIds = new Map(daos.map(({ address, id }) => [address, id]));
  const others = new Set(await watcher.addresses(chainId));
  const topics = [...GOVERNOR_TOPICS, ...RULE_TOPICS, ...(others.size > 0 ? watcher.topics : [])];
  return {
    daoIds,
    others,
    filter: { addresses: [...new Set([...daoIds.keys(), ...others])].sort(), topics: [topics] },
  };
}

interface Reading {
  feeds: Feeds;
  watcher: LogWatcher;
  /** A proposal of this DAO has been executed, which may have changed the DAO itself. */
  onExecuted(daoId: number): void;
  /** Its governor has logged that it has new code. */
  onUpgraded(daoId: number): void;
  /** Blocks were passed over. */
  onGap(): void;
}

/** Stores the logs of one chain's governors up to its head: from a feed where it vouches, and by ranges elsewhere. */
export function logReader({ db, log, uptime }: Context, chain: Chain, { feeds, watcher, ...events }: Reading) {
  const recent = recentBlocks();
  let failures = 0;
  let knownAt: number | undefined;

  async function store({ daoIds, others }: Wanted, logs: Log[], head: Block, along: (stores: Stores) => Promise<void>) {
    const watched = logs.filter(({ address }) => others.has(address));
    if (watched.length > 0) await watcher.onLogs(chain.id, watched);
    const found = await sortLogs(db, daoIds, logs);
    const ruled = logs.filter(({ topics }) => RULE_TOPICS.includes(topics[0] ?? ""));
    await db.transaction(async (stores) => {
      await stores.events.add(found, "live");
      for (const daoId of new Set(ruled.flatMap(({ address }) => daoIds.get(address) ?? [])))
        await stores.analyses.outdate(daoId);
      // Remembered with the first page: a reorg during a long read, or a crash in one, is then still noticed.
      await stores.cursors.remember(chain.id, head);
      await stores.cursors.prune(chain.id, head.number);
      await along(stores);
    });
    for (const { kind, daoId } of found.milestones) if (kind === "executed") events.onExecuted(daoId);
    const upgrades = ruled.filter(({ topics }) => UPGRADE_TOPICS.includes(topics[0] ?? ""));
    for (const daoId of upgrades.flatMap(({ address }) => daoIds.get(address) ?? [])) events.onUpgraded(daoId);
  }

  /** A feed's logs may be of a branch that it has left since, so each block is checked. */
  async function canRelyOn({ daoIds }: Wanted, heard: Log[], head: Block): Promise<boolean> {
    const own = recent.unstored(heard).filter(({ address }) => daoIds.has(address));
    const blocks = [...new Map(own.map(({ blockHash, blockNumber }) => [blockHash, blockNumber]))];
    if (blocks.length > MOST_CHECKED) return false;
    const checks = await Promise.all(blocks.map(([hash, number]) => isOnChain(chain, head, { hash, number })));
    return checks.every(Boolean);
  }

  async function scan(wanted: Wanted, cursor: Cursor, to: number, head: Block, settled: number, signal: AbortSignal) {
    knownAt ??= await db.events.knownBlock(chain.id);
    const query = { ...wanted.filter, from: cursor.settled + 1, to, knownAt };
    let { block } = cursor;
    let unsure = query.from;
    for await (const page of scanAhead(chain, query, head.number, failures >= STUCK_AFTER)) {
      const logs = recent.unstored(page.logs);
      const newest = logs.findLast(({ address }) => wanted.daoIds.has(address));
      if (newest && newest.blockNumber > settled) await requireSameBranch(chain, head, newest);
      // Blocks that had not settled may have had logs that came late, so a gap after them takes them in.
      const gap = page.from > block + 1 ? { from: unsure, to: page.from - 1 } : null;
      unsure = page.to + 1;
      block = Math.max(block, page.to);
      await store(wanted, logs, head, async ({ cursors, gaps, statuses }) => {
        if (gap) await gaps.add(chain.id, gap);
        if (gap) await statuses.markUnfinished(chain.id);
        await cursors.set(chain.id, { block, settled: Math.min(settled, page.to), time: head.timestamp });
      });
      recent.store(logs, settled);
      if (gap) {
        log.warn(gap, "Passed over blocks whose logs cannot be read now; following on from there");
        events.onGap();
      }
      signal.throwIfAborted();
    }
  }

  async function read(wanted: Wanted, cursor: Cursor, head: Block, signal: AbortSignal): Promise<void> {
    const began = uptime();
    const heard = feeds.due(head.number);
    const promised = promisesLogs(head.logsBloom, [...wanted.daoIds.keys()], GOVERNOR_TOPICS);
    const isNew = head.number > cursor.block;
    recent.saw({ number: head.number, skipped: head.number > cursor.block + 1, promised }, began);
    const settled = Math.max(cursor.settled, recent.settled(head.number, began));

    // Those of the blocks between are about to be read by ranges.
    const vouched = heard.filter(({ blockNumber }) => blockNumber > feeds.scanTo() || blockNumber <= cursor.settled);
    const withheld = isNew && promised && !heard.some(({ blockHash }) => blockHash === head.hash);
    const relied = await canRelyOn(wanted, vouched, head);
    if (withheld || !relied) feeds.scanThrough(head.number);

    const to = Math.min(head.number, feeds.scanTo());
    // What a feed brought late may be in blocks that have settled, and those are read again for it.
    const from = relied ? cursor.settled : Math.min(cursor.settled, (vouched[0]?.blockNumber ?? to) - 1);
    if (from < to) await scan(wanted, { ...cursor, settled: from }, to, head, settled, signal);
    if (to < head.number || vouched.length > 0) {
      const logs = relied ? recent.unstored(vouched) : [];
      const level = { block: head.number, settled, time: head.timestamp };
      await store(wanted, logs, head, ({ cursors }) => cursors.set(chain.id, level));
      recent.store(logs, settled);
    }
    feeds.done(heard);
    recent.finishRead(began, settled);
  }

  return {
    /** Whether there is reason to read, though nothing has been heard. */
    isDue: (cursor: Cursor, head: Block) =>
      cursor.settled < head.number && (head.number > cursor.block || recent.wantsAnotherLook(uptime())),

    /** After a reorg, or when DAOs come or go, what was stored can no longer be assumed. */
    forgetAbove(block: number): void {
      recent.forgetAbove(block);
      knownAt = undefined;
    },

    async catchUp(wanted: Wanted, cursor: Cursor, head: Block, signal: AbortSignal): Promise<void> {
      try {
        await read(wanted, cursor, head, signal);
        failures = 0;
      } catch (error) {
        failures++;
        throw error;
      }
    },
  };
}
