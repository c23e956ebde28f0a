import type { Fold } from "../../../db/stores/folds.ts";
import type { Stores } from "../../../db/stores.ts";
import { ZERO_ADDRESS } from "../../../governance/hex.ts";
import { accountFlood, type Carded, couldPass, crowdFlood, foldingOf } from "../../../governance/posts/flood.ts";
import type { Proposal } from "../../../governance/proposals/proposal.ts";
import { hashOf } from "../../runtime/hash.ts";

/** Proposals whose proposer has not been read yet count as one account's. */
const UNKNOWN_ACCOUNT = "";

function cardedOf({ key, dao, proposer, created }: Proposal, time: number): Carded {
  // A hash, since the row is kept after the DAO's own record is deleted.
  const account = !proposer || proposer === ZERO_ADDRESS ? UNKNOWN_ACCOUNT : hashOf([dao.id, proposer]);
  return { key, account, at: created?.at ?? time };
}

async function judge({ folds, posts }: Stores, proposal: Proposal, carded: Carded) {
  const precedents = await folds.precedents(proposal, carded);
  const folding = foldingOf(carded, precedents);
  if (!folding) return { flood: null, quiet: false };
  if (folding.cause === "crowd") return { flood: crowdFlood(proposal.dao.id, carded.at), quiet: true };
  await posts.sendLast(await folds.quieten(folding.leading));
  return { flood: precedents.flood?.id ?? accountFlood(proposal.key), quiet: true };
}

/**
 * Whether a proposal gets a card or goes in a digest. That is decided once, for every server, so no restart or reorg
 * changes it. It is reconsidered only when the proposal could pass, or when its proposer turns out to be another.
 */
export async function settleFold(stores: Stores, proposal: Proposal, time: number): Promise<Fold> {
  const stored = await stores.folds.get(proposal.key);
  const carded = cardedOf(proposal, time);
  const contends = stored?.contends || couldPass(proposal);
  const sameAccount = stored?.account === carded.account;
  if (stored && sameAccount && stored.contends === contends) return stored;

  // A card cannot be taken back.
  const hasCard = stored?.flood === null;
  const { flood, quiet } =
    stored && sameAccount ? stored : hasCard ? { flood: null, quiet: false } : await judge(stores, proposal, carded);
  const fold = { account: carded.account, flood, quiet, contends };
  await stores.folds.set(proposal.dao.id, carded, fold);
  return fold;
}
