import { setTimeout as sleep } from "node:timers/promises";
import { type Block, type Chain, type Log, requireBlock } from "../../../chain/chain.ts";
import { findCreation, likelyBlocks } from "../../../chain/find-creation.ts";
import { openGovernor } from "../../../chain/open-governor.ts";
import type { GovernorDao } from "../../../governance/governor/profile.ts";
import { handleOf } from "../../../governance/governor/proposal.ts";
import { labelOf, type Proposal } from "../../../governance/proposals/proposal.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { type Context, chainOf } from "../../runtime/context.ts";
import { requireSameBranch } from "./sync/find-fork.ts";
import { sortLogs } from "./sync/sort-logs.ts";
import type { Sync } from "./sync/sync.ts";

/** How long a member waits for the follower to read what was fetched. */
const WAIT = { tries: 80, ms: 100 };
/** No governor counts this high, and no hash is this low. */
const COUNTED_BELOW = 2n ** 64n;

async function store(context: Context, dao: GovernorDao, id: bigint): Promise<string | null> {
  const { db } = context;
  const chain = chainOf(context, dao);
  const [head, cursor] = await Promise.all([requireBlock(chain, "latest"), db.cursors.get(chain.id)]);
  const found = await searchFor(chain, dao, id, head);
  if (found === "missing") {
    throw new Refusal(
      `The governor has ${labelOf({ handle: handleOf(dao.profile, id) })}, but Gavel's RPC node no longer gives its text and actions. ` +
        "Ask whoever runs Gavel to add a URL that keeps old logs to RPC_URL.",
    );
  }
  // A newer one is the follower's to find, once it has its confirmations.
  if (typeof found === "string" || found.blockNumber > (cursor?.block ?? -1)) return null;
  await requireSameBranch(chain, head, found);
  const events = await sortLogs(db, new Map([[dao.profile.address, dao.id]]), [found]);
  await db.transaction((stores) => stores.events.add(events, "live"));
  return events.proposals[0]?.key ?? null;
}

/** Gets from its governor a proposal that is not stored, as in a history that has not been read. */
export async function fetchById(
  context: Context,
  sync: Pick<Sync, "wake">,
  dao: GovernorDao,
  id: bigint,
): Promise<Proposal[]> {
  if ((dao.profile.ids === "counted") !== id < COUNTED_BELOW) return [];
  const key = await store(context, dao, id);
  if (key === null) return [];
  sync.wake(dao.profile.chainId);
  for (let tries = 0; tries < WAIT.tries; tries++) {
    const proposal = await context.db.proposals.get(key);
    if (proposal) return [proposal];
    await sleep(WAIT.ms);
  }
  throw new Refusal(
    `Gavel has found ${labelOf({ handle: handleOf(dao.profile, id) })} and is reading it. Try again in half a minute.`,
  );
}

/** `none`: the governor has no such proposal. `too-old`: it was made before `since`. `missing`: no URL has its log. */
export type Search = Log | "none" | "too-old" | "missing";

/** The log that made a proposal, found from its id by the governor's getters. */
export async function searchFor(chain: Chain, dao: GovernorDao, id: bigint, head: Block, since = 0): Promise<Search> {
  const governor = openGovernor(chain, dao.profile);
  // Twice, since a node's empty answer reads as "none".
  const likely = (await likelyBlocks(chain, governor, id, head)) ?? (await likelyBlocks(chain, governor, id, head));
  if (!likely) return "none";
  const log = await findCreation(chain, governor, id, likely, head);
  if ((log?.blockNumber ?? likely.to) < since) return "too-old";
  return log ?? "missing";
}
