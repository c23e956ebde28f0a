import { headOf, requireBlock } from "../../../chain/chain.ts";
import { RpcUnavailable } from "../../../chain/errors.ts";
import { findStartBlock } from "../../../chain/start-block.ts";
import { type LogSearch, newestPage, unlessPruned } from "../../../chain/treasury/log-pages.ts";
import type { Reading, ScanCursor } from "../../../db/stores/scans.ts";
import type { Stores } from "../../../db/stores.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import { type Context, chainOf } from "../../runtime/context.ts";
import { meter } from "./allowance.ts";
import { advance, covers, cursorAt, progressOf, readDownTo } from "./cursor.ts";
import { type Index, UNSETTLED_BLOCKS, type Visit } from "./index-spec.ts";

/** How far back to read again when the last head has left the chain. */
const REORG_BLOCKS = 1024;
/** Read before any figure is: few, since someone may be waiting, but all the unsettled blocks at five a page. */
const FIRST_PAGES = 8;
/** One request reads no more history than this, so a node with a tiny range is not asked without end. */
const HISTORY_PAGES = 150;

/** Whether the block at which a cursor stands has left the chain. */
async function isReplaced({ chain, head }: Visit, { block, hash }: ScanCursor): Promise<boolean> {
  if (head.number < block) throw new RpcUnavailable(`The node is at block ${head.number}, behind what was read.`);
  return hash !== (head.number === block ? head : await requireBlock(chain, block)).hash;
}

/** Brings one index of one DAO up to the head, newest blocks first. It can stop anywhere and resume later. */
export async function refresh<Figures>(context: Context, index: Index<Figures>, dao: Dao, signal: AbortSignal) {
  const { db } = context;
  const { chain, settle } = meter(context, chainOf(context, dao));

  function save(cursor: ScanCursor, changes: (stores: Stores) => Promise<void>): Promise<void> {
    return db.transaction(async (stores) => {
      if (!(await stores.scans.saveCursor(dao.id, index.name, cursor))) throw new Error("The DAO was removed.");
      await changes(stores);
    });
  }

  /** What is above `kept` is forgotten with the first page, so that nobody sees the gap between. */
  async function readPages(from: ScanCursor, search: LogSearch, pages: number, kept?: number): Promise<ScanCursor> {
    let cursor = from;
    for (let read = 0, range = cursor.unread.at(-1); range && read < pages; read++, range = cursor.unread.at(-1)) {
      signal.throwIfAborted();
      const forget = read === 0 ? kept : undefined;
      const reading = newestPage(chain, search, ...range);
      // Old logs that the node has thrown away stay unread, and are reported as missing.
      const page = await (forget === undefined ? unlessPruned(reading) : reading);
      if (!page) break;
      cursor = readDownTo(cursor, page.from);
      await save(cursor, async (stores) => {
        if (forget !== undefined) await index.forgetAbove(stores, dao, forget);
        await index.store(stores, dao, page.logs);
      });
      if (kept === undefined && !(await settle())) break;
    }
    return cursor;
  }

  /** Stored at once: the cursor is about to move on, and only it knows of the reorg. */
  async function rewind(reading: Reading<Figures>, fork: number): Promise<Figures> {
    const figures = index.rewind(reading.figures, fork);
    await db.scans.saveReading(dao.id, index.name, { ...reading, figures });
    return figures;
  }

  async function catchUp() {
    const visit = { context, chain, dao, head: await headOf(chain), signal };
    const stored = await db.scans.get<Figures>(dao.id, index.name);
    // A node that keeps no old state cannot tell when a contract was made, and then there is only block 0.
    const old = stored.cursor ?? cursorAt((await findStartBlock(chain, index.origin(dao))) ?? 0);
    const replaced = stored.cursor !== null && (await isReplaced(visit, old));
    const kept = old.block - (replaced ? REORG_BLOCKS : UNSETTLED_BLOCKS);
    const before = stored.reading && (replaced ? await rewind(stored.reading, kept) : stored.reading.figures);
    const search = await index.search(visit);
    const { addresses } = search;
    const moved = advance({ ...old, addresses }, visit.head, covers(old.addresses, addresses) ? kept : -1);
    const cursor = await readPages(moved, search, FIRST_PAGES, kept);

    const scanned = { ...visit, cursor };
    const asOf = { block: visit.head.number, time: visit.head.timestamp };
    const reach = { asOf, progress: progressOf(cursor), unreadTo: cursor.unread.at(-1)?.[1] ?? null };
    const publish = (figures: Figures) => db.scans.saveReading(dao.id, index.name, { ...reach, figures });
    const figures = await index.measure(scanned, before);
    await publish(figures);
    return { cursor, search, complete: async () => publish(await index.complete(scanned, figures)) };
  }

  try {
    let round = await catchUp();
    if (round.cursor.unread.length > 0 && (await settle())) {
      await readPages(round.cursor, round.search, HISTORY_PAGES);
      // History can take minutes, by when a node may have dropped the state of the first head.
      round = await catchUp();
    }
    if (await settle()) await round.complete();
  } finally {
    await settle();
  }
}
