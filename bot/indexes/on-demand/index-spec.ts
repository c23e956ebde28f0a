import type { Block, Chain, Log } from "../../../chain/chain.ts";
import type { LogSearch } from "../../../chain/treasury/log-pages.ts";
import type { ScanCursor } from "../../../db/stores/scans.ts";
import type { Stores } from "../../../db/stores.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Address } from "../../../governance/hex.ts";
import type { Context } from "../../runtime/context.ts";

/** These newest blocks are read again each time, in case the node had not indexed them or was on another fork. */
export const UNSETTLED_BLOCKS = 32;

/** One look at a DAO, at one head. */
export interface Visit {
  context: Context;
  chain: Chain;
  dao: Dao;
  head: Block;
  signal: AbortSignal;
}

/** A visit whose newest logs have been stored. */
export interface ScannedVisit extends Visit {
  cursor: ScanCursor;
}

/** Something about a DAO that is indexed only when someone asks. */
export interface Index<Figures> {
  name: string;
  /** The contract before whose deployment no log can matter. */
  origin(dao: Dao): Address;
  search(visit: Visit): Promise<LogSearch>;
  /** Storing a log twice must change nothing. */
  store(stores: Stores, dao: Dao, logs: Log[]): Promise<void>;
  forgetAbove(stores: Stores, dao: Dao, block: number): Promise<void>;
  /** The figures without what they say of blocks above `fork`. */
  rewind(figures: Figures, fork: number): Figures;
  /** The figures that people are waiting for. */
  measure(visit: ScannedVisit, before: Figures | null): Promise<Figures>;
  /** Adds those that take many calls, after the first have been stored. */
  complete(visit: ScannedVisit, figures: Figures): Promise<Figures>;
}
