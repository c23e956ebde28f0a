import type { FeedKind, Log } from "../chain.ts";
import { createLimit, type Limit } from "./limit.ts";

/** Few, since nothing is known yet of how many logs a block has. */
const FIRST_BLOCKS = 100;
const MOST_BLOCKS = 5_000_000;
/** Geth's own cap. */
const MOST_ADDRESSES = 1000;

/** What checks against known logs have shown of one URL's answers. */
export interface Proof {
  /** When the checks began. They are made afresh now and then, since the node behind a URL can change. */
  at: number;
  /** The widest range in which it found a log that is known to be there. */
  blocks: number;
  /** The most logs that it gave in a reply that was whole. */
  logs: number;
  /** Names the last reply that was found whole, since recent blocks are read several times. */
  whole: string;
  /** The oldest block of a query for which it was checked to have old logs, and the newest whose logs it hides. */
  agedFrom: number;
  hidesTo: number;
  knownLog: Log | null;
  /** The oldest block from which one was sought in vain. */
  soughtFrom: number;
  /** It says that the whole chain has no log, which cannot be true of one with a governor. */
  isBlind: boolean;
}

/** What one URL has been seen to take and to have. */
export interface Abilities {
  blocks: Limit;
  addresses: Limit;
  /** The newest block that it has reported, and since when. */
  head: { number: number; since: number };
  /** The newest blocks whose logs and whose state it said that it no longer has. */
  pruned: { logs: number; state: number };
  /** By the block in which a log was known to be. */
  proofs: Map<number, Proof>;
  /** It was caught ending a reply at this many logs, with no error. */
  cutsAt: number;
  /** It was caught answering a range of this many blocks with no logs, and no error. */
  emptyAt: number;
  /** How often in a row it has not opened a feed of each kind, and when it may be asked again. */
  feeds: Record<FeedKind, { failures: number; retryAt: number }>;
}

export function unknownAbilities(): Abilities {
  return {
    blocks: createLimit(FIRST_BLOCKS, MOST_BLOCKS),
    addresses: createLimit(MOST_ADDRESSES, MOST_ADDRESSES),
    head: { number: -1, since: 0 },
    pruned: { logs: -1, state: -1 },
    proofs: new Map(),
    cutsAt: Number.POSITIVE_INFINITY,
    emptyAt: Number.POSITIVE_INFINITY,
    feeds: { subscription: { failures: 0, retryAt: 0 }, filter: { failures: 0, retryAt: 0 } },
  };
}
