import { lookupName } from "../../chain/ens.ts";
import type { Address } from "../../governance/hex.ts";
import type { Context } from "../runtime/context.ts";
import type { Loop } from "../runtime/loop.ts";

/** Each takes up to four calls, which a rush of votes must not take from the follower. */
const NAMES_PER_TURN = 5;
const NAME_KEPT_MS = 86_400_000;
const ETHEREUM = 1;
const NOT_FOUND_OUT = { name: null, at: 0 };

async function nameOf({ db, chains, log, now }: Context, voter: Address, chainId: number) {
  const recent = await db.posts.reasons.recentName(voter, now() - NAME_KEPT_MS, now());
  if (recent) return recent;
  const chain = chains.get(ETHEREUM) ?? chains.get(chainId);
  try {
    return chain ? { name: await lookupName(chain, voter), at: now() } : NOT_FOUND_OUT;
  } catch (error) {
    log.debug({ err: error }, "Could not look up a voter's name; the address stands");
    return NOT_FOUND_OUT;
  }
}

/** Looks up the ENS names of a few voters. No post waits for this: one that went out with an address is edited. */
export async function nameVoters(context: Context, feed: Loop): Promise<void> {
  const { db, now } = context;
  const unnamed = await db.posts.reasons.unnamed(NAMES_PER_TURN);
  const named = await Promise.all(
    unnamed.map(async (reason) => ({ ...reason, found: await nameOf(context, reason.voter, reason.chainId) })),
  );
  if (named.length === 0) return;
  await db.transaction(async ({ posts }) => {
    for (const { id, proposalKey, found } of named) {
      await posts.reasons.setName(id, found);
      if (found.name) await posts.redrawReasons(proposalKey, id, now());
    }
  });
  feed.wake();
}
