import type { Member } from "../daos/dao.ts";
import { labelOf, type Proposal } from "../proposals/proposal.ts";
import type { PollRules } from "./terms.ts";

/** A member, with what Discord tells of their place in the server. */
export interface Voter extends Pick<Member, "guildId" | "userId"> {
  roleIds: string[];
  /** In Unix seconds. */
  joinedAt: number | null;
}

export function pollRulesOf({ ballot }: Pick<Proposal, "ballot">): PollRules {
  if (ballot.poll) return ballot.poll;
  throw new TypeError("This proposal is no poll.");
}

/** Why a member has no part in a poll, whatever their wallets hold. */
export function whyNotEntitled(proposal: Proposal, { guildId, roleIds, joinedAt }: Voter): string | null {
  const { roleId, weight } = pollRulesOf(proposal);
  const label = labelOf(proposal);
  if (proposal.dao.own?.guildId !== guildId) return "That poll belongs to another server.";
  if (roleId !== null && !roleIds.includes(roleId)) {
    return `Only members with the role on its card can vote on ${label}. Ask a moderator if you should have it.`;
  }
  if (weight.by !== "member" || (joinedAt ?? 0) <= proposal.status.opensAt) return null;
  return `You joined this server after ${label} opened, so you cannot vote on it. You can on the next poll.`;
}
