import type { BaseInteraction } from "discord.js";
import { SlashCommandBuilder } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { menuRow } from "../bot/feed/draw-buttons.ts";
import { drawFreshness } from "../bot/treasury/draw-freshness.ts";
import { grantLine } from "../bot/treasury/draw-treasury.ts";
import type { Grant } from "../governance/figures/grants.ts";
import { shortAddress } from "../governance/hex.ts";
import { cut } from "../governance/text/cut.ts";
import { unlinked } from "../governance/text/defuse.ts";
import { formatRounded } from "../governance/text/format.ts";
import type { Command, InServer, Reply } from "./shared/command.ts";
import { memberOf } from "./shared/command.ts";
import { daoMarkup } from "./shared/membership.ts";
import { daoOption, suggestDaos } from "./shared/options.ts";
import { linkReply, textReply } from "./shared/replies.ts";

const MOST_IN_MENU = 25;

async function offer(
  interaction: BaseInteraction<InServer>,
  { claims }: Bot,
  typedDao: string | null,
  wallet: string | null,
): Promise<Reply> {
  const { dao, grants, freshness, link } = await claims.find(memberOf(interaction), typedDao, wallet);
  const lines = grants.map((grant) => grantLine(dao.chainId, grant, freshness.asOf?.time ?? 0));
  const [first] = grants;
  const doubts = drawFreshness({ ...freshness, asOf: null });
  if (!first) {
    const none = `Gavel knows no grant of ${daoMarkup(dao)}${wallet ? " for that address" : ""}. One starts when its proposal is executed.`;
    return textReply([none, ...drawFreshness(freshness)]);
  }
  const claimable = ({ asset, claimable }: Grant) => `${formatRounded(claimable, asset.decimals)} ${asset.symbol}`;
  if (link)
    return linkReply(
      [
        ...lines,
        `**${unlinked(claimable(first), 80)}** can be claimed now. It goes to the payee, whoever sends the claim.`,
      ],
      "Claim with your wallet",
      link,
    );
  const options = grants
    .filter((grant) => grant.claimable > 0n)
    .slice(0, MOST_IN_MENU)
    .map((grant) => ({
      label: cut(`${grant.proposal.label} ${claimable(grant)} for ${shortAddress(grant.payee)}`, 100),
      value: grant.wallet,
    }));
  if (options.length === 0) return textReply(["Nothing can be claimed now.", ...doubts, ...lines]);
  return { ...textReply([...doubts, ...lines]), components: menuRow(`claim:${dao.ref}`, "Claim from which?", options) };
}

export const claim: Command = {
  data: new SlashCommandBuilder()
    .setName("claim")
    .setDescription("Claim what has vested of a grant")
    .addStringOption((option) =>
      option.setName("payee").setDescription("Their address. Leave out for your linked wallets"),
    )
    .addStringOption(daoOption),
  suggest: { dao: suggestDaos },
  run: (interaction, bot) =>
    offer(interaction, bot, interaction.options.getString("dao"), interaction.options.getString("payee")),
  pick: (interaction, bot, ref) => offer(interaction, bot, ref.join(":"), interaction.values[0] ?? null),
};
