import { SlashCommandBuilder } from "discord.js";
import { addressMarkup, wholeAddressMarkup } from "../bot/feed/markup.ts";
import { stakeFacts } from "../bot/joining/facts.ts";
import { ABOUT_STAKING } from "../bot/joining/intents/stake.ts";
import { type Dao, tokenOf } from "../governance/daos/dao.ts";
import type { Address } from "../governance/hex.ts";
import { unlinked } from "../governance/text/defuse.ts";
import { plural } from "../governance/text/format.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { daoMarkup, factLine } from "./shared/membership.ts";
import { daoOption, suggestDaos } from "./shared/options.ts";
import { linkReply, textReply } from "./shared/replies.ts";

function foreignLines(dao: Dao, network: string): string[] {
  const token = tokenOf(dao);
  if (!token) return [`Gavel cannot tell where votes in ${daoMarkup(dao)} come from. Ask a moderator how to join.`];
  return [
    `Votes in ${daoMarkup(dao)} come from the ${token.standard === "erc721" ? "NFT" : "token"} ${unlinked(token.symbol, 40)} on ${network}:`,
    wholeAddressMarkup(token.address),
    "Gavel cannot sell or give it out, so ask a moderator where to get it. Check that address: anyone can copy a token's name.",
    "Once you hold some, use /delegate. Most tokens cannot vote until they are delegated, even to yourself.",
  ];
}

function invitationLines(dao: Dao, { count, seated }: { count: bigint; seated: Address[] }): string[] {
  return [
    `${daoMarkup(dao)} has ${plural(count, "member")} with one vote each, and only their vote can add another.`,
    ...seated.map((account) => `${addressMarkup(dao.chainId, account)} is a member already.`),
    seated.length > 0
      ? "To put someone forward, use /propose member."
      : "Give a member your address, and ask them to put you forward with /propose member.",
  ];
}

export const join: Command = {
  data: new SlashCommandBuilder()
    .setName("join")
    .setDescription("Become a member: take a place on the allowlist, claim, buy or mint")
    .addStringOption((option) =>
      option.setName("amount").setDescription("How many tokens or NFTs to buy. Leave out for the simplest way in"),
    )
    .addStringOption((option) =>
      option.setName("for").setDescription("Pay for someone else: their address or ENS name"),
    )
    .addStringOption(daoOption),
  suggest: { dao: suggestDaos },

  async run(interaction, bot) {
    const { guildId, options } = interaction;
    const follow = await bot.daos.choose(guildId, options.getString("dao"));
    const { dao } = follow;
    const typed = { amount: options.getString("amount"), recipient: options.getString("for") };
    const way = await bot.joining.forJoining(dao, memberOf(interaction), typed);
    if (way.kind === "foreign") return textReply(foreignLines(dao, bot.daos.chainName(follow)));
    if (way.kind === "members") return textReply(invitationLines(dao, way));
    if (way.kind === "stake") {
      const how = `You join ${daoMarkup(dao)} by staking ${unlinked(way.terms.symbol, 40)}. Use /stake with an amount.`;
      return textReply([how, ABOUT_STAKING, ...stakeFacts(dao, way.terms).map(factLine)]);
    }

    const { recipient, facts, outlooks, link } = way;
    const lines = [
      recipient ? `Pay for ${wholeAddressMarkup(recipient)} to join ${daoMarkup(dao)}` : `Join ${daoMarkup(dao)}`,
      ...facts.map(factLine),
      "",
      ...outlooks.map(({ account, words }) => {
        const who = account ? addressMarkup(dao.chainId, account) : "If you are new";
        return `${who}: ${unlinked(words, 400)}`;
      }),
    ];
    return linkReply(lines, recipient ? "Pay with your wallet" : "Join with your wallet", link);
  },
};
