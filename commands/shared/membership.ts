import type { ChatInputCommandInteraction } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { addressMarkup, timeMarkup, wholeAddressMarkup } from "../../bot/feed/markup.ts";
import type { Stakes } from "../../bot/joining/stakes.ts";
import type { IssuedLink } from "../../bot/links/links.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import type { Fact } from "../../governance/signing/signing.ts";
import { unlinked } from "../../governance/text/defuse.ts";
import { inUnits } from "../../governance/text/format.ts";
import type { InServer, Reply } from "./command.ts";
import { linkReply } from "./replies.ts";

/** The DAO that the `dao` option names, or the server's only one. */
export async function chosenDao({ guildId, options }: ChatInputCommandInteraction<InServer>, bot: Bot): Promise<Dao> {
  return (await bot.daos.choose(guildId, options.getString("dao"))).dao;
}

export function daoMarkup(dao: Dao): string {
  return `**${unlinked(dao.name, 100)}**`;
}

export function factLine(fact: Fact): string {
  if ("text" in fact) return `- ${fact.label}: ${unlinked(fact.text, 200)}`;
  return `- ${fact.label}: ${"address" in fact ? wholeAddressMarkup(fact.address) : timeMarkup(fact.unixTime)}`;
}

/** The reply where none of the linked wallets has anything to sign, or else `null`. Any wallet may still open the link. */
export function blockedReply(
  dao: Dao,
  eligibilities: { account: Address; objection: string | null }[],
  verb: string,
  link: IssuedLink,
): Reply | null {
  const lines = eligibilities.flatMap(({ account, objection }) =>
    objection ? `${addressMarkup(dao.chainId, account)}: ${unlinked(objection, 400)}` : [],
  );
  if (lines.length === 0 || lines.length < eligibilities.length) return null;
  return linkReply([...lines, `You can still ${verb} with another wallet.`], "Use another wallet", link);
}

/** What each linked wallet has staked, and when it can withdraw what it has unstaked. */
export function stakeLines(dao: Dao, { terms, stakes, chainTime }: Omit<Stakes, "block">): string[] {
  const shown = (amount: bigint) => unlinked(inUnits(terms, amount), 130);
  return stakes.map(({ account, staked, leaving, readyAt }) => {
    const has = `${addressMarkup(dao.chainId, account)} has ${staked > 0n ? shown(staked) : "nothing"} staked.`;
    if (leaving === 0n) return has;
    return `${has} ${shown(leaving)} can be withdrawn ${readyAt <= chainTime ? "now" : `from ${timeMarkup(readyAt)}`}.`;
  });
}
