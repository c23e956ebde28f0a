import { SlashCommandBuilder } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { addressMarkup, nameMarkup } from "../bot/feed/markup.ts";
import type { Address } from "../governance/hex.ts";
import { LIVE_STATES } from "../governance/proposals/lifecycle.ts";
import type { Proposal } from "../governance/proposals/proposal.ts";
import { Refusal } from "../governance/refusal.ts";
import { unlinked } from "../governance/text/defuse.ts";
import type { Reply } from "./shared/command.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { daoOption, proposalOf, proposalOption, suggestProposals } from "./shared/options.ts";
import { linkReply } from "./shared/replies.ts";

function deletionReply(
  proposal: Proposal,
  { eligibilities, link }: NonNullable<Awaited<ReturnType<Bot["links"]["forDeleting"]>>>,
): Reply {
  const blocked = eligibilities.length > 0 && eligibilities.every(({ objection }) => objection !== null);
  const lines = [
    `Delete **${nameMarkup(proposal)}**`,
    ...eligibilities.map(
      ({ account, objection }) =>
        `${addressMarkup(proposal.dao.chainId, account)}: ${unlinked(objection ?? "Can delete it.", 400)}`,
    ),
    `Its author, ${addressMarkup(proposal.dao.chainId, proposal.proposer)}, can delete it, with all its votes. This cannot be undone.`,
  ];
  return linkReply(lines, blocked ? "Use another wallet" : "Delete with your wallet", link);
}

export const cancel: Command = {
  data: new SlashCommandBuilder()
    .setName("cancel")
    .setDescription("Cancel a proposal, or delete one from Snapshot, if the DAO's rules let you")
    .addStringOption(proposalOption)
    .addStringOption(daoOption),
  suggest: suggestProposals(LIVE_STATES),

  async run(interaction, bot) {
    const proposal = await proposalOf(interaction, bot);
    if (proposal.ballot.poll) throw new Refusal("A poll cannot be cancelled. Use /poll close to end it.");
    const deletion = await bot.links.forDeleting(proposal, memberOf(interaction));
    if (deletion) return deletionReply(proposal, deletion);
    const { proposerMay, eligibilities, link } = await bot.links.forCancelling(proposal, memberOf(interaction));
    const who = (account: Address) => addressMarkup(proposal.dao.chainId, account);
    const blocked = eligibilities.length > 0 && eligibilities.every(({ objection }) => objection !== null);
    const others = proposerMay
      ? `Its proposer, ${who(proposal.proposer)}, can cancel it.`
      : "Its proposer cannot cancel it now. A guardian may be able to, if the DAO has one.";
    const lines = [
      `Cancel **${nameMarkup(proposal)}**`,
      ...eligibilities.map(
        ({ account, objection }) => `${who(account)}: ${unlinked(objection ?? "Can cancel it.", 400)}`,
      ),
      eligibilities.some(({ objection }) => objection === null) ? "This cannot be undone." : others,
    ];
    return linkReply(lines, blocked ? "Use another wallet" : "Cancel with your wallet", link);
  },
};
