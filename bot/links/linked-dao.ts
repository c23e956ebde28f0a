import type { Chain } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { Refusal } from "../../governance/refusal.ts";
import { type Context, chainOf } from "../runtime/context.ts";
import type { IntentView } from "./intent.ts";
import { daoFacts } from "./proposal-view.ts";

/** The DAO that a link names. */
export async function linkedDao({ db }: Context, { daoId }: { daoId: number }): Promise<Dao> {
  const dao = await db.daos.get(daoId);
  if (!dao) throw new Refusal("Gavel no longer follows that DAO. Ask a moderator of your server.");
  return dao;
}

/** The chain of that DAO. */
export async function linkedChain(context: Context, intent: { daoId: number }): Promise<Chain> {
  return chainOf(context, await linkedDao(context, intent));
}

/** A page that acts on a DAO's membership. */
export function membershipView(
  dao: Dao,
  { heading, subject, facts, caution }: Pick<IntentView, "heading" | "subject" | "facts" | "caution">,
): IntentView {
  const chains = [describeChain(dao.chainId)];
  return {
    heading,
    subject,
    about: dao,
    facts: [...facts, ...daoFacts(dao)],
    actions: [],
    simulation: null,
    caution,
    chains,
  };
}
