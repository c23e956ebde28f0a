import type { Block, Chain } from "../../../../chain/chain.ts";
import type { Cursor } from "../../../../db/stores/cursors.ts";
import type { Context } from "../../../runtime/context.ts";
import { findFork } from "./find-fork.ts";
import type { Watched } from "./read-logs.ts";
import { NEAR_HEAD } from "./scan-ahead.ts";

/** Blocks this far down are remembered from the start, so that a fork of any depth has one below it. */
const ANCHOR_DEPTHS = [64, 4096, 262_144, Number.POSITIVE_INFINITY];

interface Realigning {
  /** Called before anything is undone. */
  onReorg(): Promise<void>;
  /** All above this block is about to be read again. Called within the transaction that undoes it. */
  onRewind(block: number): void;
}

/** Keeps what is stored of one chain on the branch of its head. */
export function createAligner({ db, log }: Context, chain: Chain, { onReorg, onRewind }: Realigning) {
  let anchored = false;

  /** The first read starts a little back, so that the blocks most likely to change are the follower's. */
  async function restart(head: Block): Promise<Cursor> {
    const block = Math.max(-1, head.number - NEAR_HEAD);
    const cursor = { block, settled: block, time: head.timestamp };
    await db.transaction(async ({ cursors, gaps }) => {
      onRewind(-1);
      await cursors.forgetAbove(chain.id, -1);
      await cursors.set(chain.id, cursor);
      await cursors.setSwept(chain.id, block);
      await gaps.close(chain.id, { from: 0 });
    });
    anchored = false;
    return cursor;
  }

  async function rollBack(cursor: Cursor, fork: number, head: Block): Promise<Cursor> {
    log.warn({ fork }, "The chain reorganised; reading it again from the fork");
    await onReorg();
    const rewound = { ...cursor, block: Math.min(cursor.block, fork), settled: Math.min(cursor.settled, fork) };
    await db.transaction(async ({ cursors, events, gaps }) => {
      onRewind(fork);
      await events.rollBack(chain.id, fork, { depth: cursor.block - fork, head: head.number });
      await cursors.forgetAbove(chain.id, fork);
      await cursors.set(chain.id, rewound);
      await cursors.setSwept(chain.id, Math.min(fork, (await cursors.swept(chain.id)) ?? fork));
      await gaps.close(chain.id, { from: fork + 1 });
    });
    anchored = false;
    return rewound;
  }

  async function anchor(head: Block): Promise<void> {
    const oldest = (await db.cursors.blocks(chain.id, head.number)).at(-1)?.number ?? head.number;
    const numbers = new Set(ANCHOR_DEPTHS.map((depth) => Math.max(0, head.number - depth)));
    // A node that will not give an old header costs only an anchor.
    const asked = [...numbers]
      .filter((number) => number < oldest)
      .map((number) => chain.block(number).catch(() => null));
    for (const block of await Promise.all(asked)) if (block) await db.cursors.remember(chain.id, block);
    anchored = true;
  }

  async function onBranchOf(daos: Watched[], head: Block): Promise<Cursor | null> {
    const cursor = await db.cursors.get(chain.id);
    if (!cursor || !daos.some((dao) => dao.adopted)) return restart(head);
    const fork = await findFork(db, chain, head);
    if (fork !== null) return rollBack(cursor, fork, head);
    const [newest] = await db.cursors.blocks(chain.id, Number.MAX_SAFE_INTEGER, 1);
    if (head.number >= Math.max(newest?.number ?? 0, cursor.block)) return cursor;
    // A node that lags has an older head. One that is lower and yet later is of a chain that was reset.
    if (head.timestamp <= cursor.time) return null;
    const [shared] = await db.cursors.blocks(chain.id, head.number, 1);
    return rollBack(cursor, shared?.number ?? -1, head);
  }

  /** Rolls back what `head` contradicts. Returns the cursor, or `null` if `head` is older than what was read. */
  return async (daos: Watched[], head: Block): Promise<Cursor | null> => {
    const cursor = await onBranchOf(daos, head);
    if (cursor && !anchored) await anchor(head);
    return cursor;
  };
}
