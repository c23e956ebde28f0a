import type { ChatInputCommandInteraction } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { addressMarkup, timeMarkup, wholeAddressMarkup } from "../../bot/feed/markup.ts";
import { inUnits } from "../../bot/membership/amounts.ts";
import type { Dao } from "../../governance/dao.ts";
import type { Fact } from "../../governance/signing.ts";
import { defuse } from "../../governance/text/defuse.ts";
import type { InServer } from "./command.ts";

type Staking = Pick<Awaited<ReturnType<Bot["membership"]["forStaking"]>>, "terms" | "stakes" | "chainTime">;

/** The DAO that the `dao` option names, or the server's only one. */
export async function chosenDao({ guildId, options }: ChatInputCommandInteraction<InServer>, bot: Bot): Promise<Dao> {
  return (await bot.daos.choose(guildId, options.getString("dao"))).dao;
}

export function daoMarkup({ profile }: Dao): string {
  return `**${defuse(profile.name, 100)}**`;
}

export function factLine(fact: Fact): string {
  if ("text" in fact) return `- ${fact.label}: ${defuse(fact.text, 200)}`;
  return `- ${fact.label}: ${"address" in fact ? wholeAddressMarkup(fact.address) : timeMarkup(fact.unixTime)}`;
}

/** What each linked wallet has staked, and when it can withdraw what it has unstaked. */
export function stakeLines({ profile }: Dao, { terms, stakes, chainTime }: Staking): string[] {
  const shown = (amount: bigint) => defuse(inUnits(terms, amount), 130);
  return stakes.map(({ account, staked, leaving, readyAt }) => {
    const has = `${addressMarkup(profile.chainId, account)} has ${staked > 0n ? shown(staked) : "nothing"} staked.`;
    if (leaving === 0n) return has;
    return `${has} ${shown(leaving)} can be withdrawn ${readyAt <= chainTime ? "now" : `from ${timeMarkup(readyAt)}`}.`;
  });
}
