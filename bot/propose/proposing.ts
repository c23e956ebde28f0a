import type { Dao } from "../../governance/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { ProposalContent } from "../../governance/proposal.ts";
import type { Context } from "../context.ts";
import type { Links } from "../links/links.ts";
import { checkedCall } from "./checks.ts";

/** Takes a proposal from a member's first words to the link that submits it. */
export function createProposing(context: Context, _links: Links, _discordApiUrl: string | undefined) {
  return {
    /** The unsigned call, after the checks for a duplicate and for voting power, and a dry run. */
    checked: (dao: Dao, proposer: Address, content: ProposalContent) => checkedCall(context, dao, proposer, content),
  };
}
