import type { Stores } from "../../db/stores.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { citedIn } from "../../governance/proposals/stages.ts";
import { Refusal } from "../../governance/refusal.ts";
import { descriptionText } from "../../governance/text/describe.ts";
import type { Context } from "../runtime/context.ts";
import { matchingFollows } from "./choose.ts";

/** How many of a DAO's stored proposals are searched for the checks that they cite. */
const NEWEST_SEARCHED = 100;

/** The DAO of a server that a moderator names as the second stage of another. */
export async function bindingDao(context: Context, guildId: string, typed: string): Promise<Dao> {
  const withContracts = (await context.db.follows.inServer(guildId)).filter(({ dao }) => dao.contracts);
  const [follow, other] = matchingFollows(withContracts, typed);
  if (!follow)
    throw new Refusal("This server follows no governor by that name. Add it with /dao add first, or leave dao out.");
  if (other) throw new Refusal("Several governors here have such a name. Pick one of the suggestions.");
  return follow.dao;
}

/** Makes one DAO the first stage of another, in one server. Takes a transaction. */
export async function pair(stores: Stores, guildId: string, daoId: number, binding: Dao, now: number): Promise<void> {
  const { citations, follows, posts, proposals } = stores;
  if (!(await follows.settings(guildId, binding.id)))
    throw new Refusal("This server has just stopped following that governor.");
  const former = [await follows.partnerOf(daoId, guildId), await follows.partnerOf(binding.id, guildId)];
  await follows.pair(guildId, daoId, binding.id);
  // An earlier release kept no citations.
  for (const proposal of await proposals.list({ daoIds: [binding.id] }, NEWEST_SEARCHED)) {
    await citations.add(proposal, citedIn(descriptionText(proposal.description)));
  }
  for (const id of new Set([daoId, binding.id, ...former])) if (id !== null) await posts.redrawCards(guildId, id, now);
}
