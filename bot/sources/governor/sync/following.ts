import type { Block, Chain, Log } from "../../../../chain/chain.ts";
import { isRpcFault, RpcUnavailable } from "../../../../chain/errors.ts";
import type { Purpose } from "../../../../chain/purpose.ts";
import { isDatabaseFault } from "../../../../db/fault.ts";
import type { Stores } from "../../../../db/stores.ts";
import type { Address } from "../../../../governance/hex.ts";
import { type Context, forPurpose } from "../../../runtime/context.ts";
import { requireSameBranch } from "./find-fork.ts";
import type { Pace } from "./pace.ts";
import { sortLogs } from "./sort-logs.ts";

/** The chain as the follower last read it. */
export interface Level {
  /** At or above every log stored so far. */
  head: Block;
  /** Grows with each reorg. What was read before one must not be stored after it. */
  branch: number;
}

/** What the work that runs beside a chain's follower takes from it. */
export interface Following extends Context {
  chain: Chain;
  pace: Pace;
  /** `null` until the chain has been read. */
  level(): Level | null;
  /** The same, with a head so new that a node that keeps little state still has it. */
  freshLevel(): Promise<Level | null>;
  /** Statuses have gone stale. */
  wake(): void;
  onPosts(): void;
}

/** The same, with its calls put down to another purpose. */
export function spendingOn(following: Following, purpose: Purpose): Following {
  return { ...forPurpose(following, purpose), chain: following.chain.for(purpose) };
}

/** Runs `work` in a transaction, unless the chain has reorganised since `level`. */
export function onBranch<Result>(following: Following, level: Level, work: (stores: Stores) => Promise<Result>) {
  return following.db.transaction((stores) => {
    if (following.level()?.branch !== level.branch) throw new RpcUnavailable("The chain reorganised meanwhile.");
    return work(stores);
  });
}

export interface LateLogs {
  level: Level;
  daoIds: ReadonlyMap<Address, number>;
  logs: Log[];
  /** Done first, in the same transaction. */
  along?(stores: Stores): Promise<void>;
}

/** Stores logs of blocks that the follower has passed. Returns the block of each that it did not have. */
export async function storeLate(following: Following, { level, daoIds, logs, along }: LateLogs): Promise<number[]> {
  const { db, chain } = following;
  const newest = logs.at(-1);
  const settled = (await db.cursors.get(chain.id))?.settled ?? -1;
  if (newest && newest.blockNumber > settled) await requireSameBranch(chain, level.head, newest);
  const found = await sortLogs(db, daoIds, logs);
  const added = await onBranch(following, level, async (stores) => {
    await along?.(stores);
    const added = await stores.events.add(found, "live");
    await stores.audits.markUnaudited([...new Set(added.map(({ daoId }) => daoId))]);
    return added.map(({ block }) => block);
  });
  if (added.length > 0) following.wake();
  return added;
}

/** Why reading a chain failed, in words that a moderator may see. */
export function problemOf(error: unknown): string {
  return isRpcFault(error) || isDatabaseFault(error) ? error.message : "An unexpected error, which is in Gavel's log.";
}
