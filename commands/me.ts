import { type GuildMember, roleMention, SlashCommandBuilder } from "discord.js";
import { powerMarkup } from "../bot/feed/draw-tally.ts";
import { addressMarkup, nameMarkup, wholeAddressMarkup } from "../bot/feed/markup.ts";
import type { Stakes } from "../bot/joining/stakes.ts";
import { AFTER_TAKEOVER, takeoverLine } from "../bot/reminders/draw-messages.ts";
import type { Standing } from "../bot/sources/polling.ts";
import type { Membership } from "../bot/wallets/wallets.ts";
import type { Holding } from "../governance/daos/contracts.ts";
import { type Dao, formatPower } from "../governance/daos/dao.ts";
import type { RoleRule } from "../governance/daos/role-rule.ts";
import { type Address, ZERO_ADDRESS } from "../governance/hex.ts";
import type { Proposal } from "../governance/proposals/proposal.ts";
import { unlinked } from "../governance/text/defuse.ts";
import { voteMarkup } from "./poll/vote.ts";
import { type Command, memberOf } from "./shared/command.ts";
import { stakeLines } from "./shared/membership.ts";
import { REMINDER_WORDS, ruleMarkup, textReply } from "./shared/replies.ts";

function idleTokens(dao: Dao, { account, balance, delegate }: Holding & { account: Address }): string[] {
  if (!balance || delegate === null || delegate === account) return [];
  const held = `${addressMarkup(dao.chainId, account)} holds ${unlinked(formatPower(dao, balance), 130)}`;
  if (delegate === ZERO_ADDRESS) return [`${held} that cannot vote until you use /delegate.`];
  return [`${held}, delegated to ${addressMarkup(dao.chainId, delegate)}.`];
}

function deposits(dao: Dao, staking: Stakes): string[] {
  const stakes = staking.stakes.filter(({ staked, leaving }) => staked + leaving > 0n);
  const ready = stakes.some(({ leaving, readyAt }) => leaving > 0n && readyAt <= staking.chainTime);
  return [...stakeLines(dao, { ...staking, stakes }), ...(ready ? ["Use /unstake to withdraw it."] : [])];
}

function membershipLines({ dao, position }: Membership): string[] {
  const heading = ["", `**${unlinked(dao.name, 100)}**`];
  if (!position)
    return [
      ...heading,
      `Gavel cannot reach this DAO's ${dao.contracts ? "chain" : dao.noun} just now. Try again in a minute.`,
    ];
  const { holdings, toVote, staking } = position;
  const known = holdings.every(({ votes }) => votes !== null);
  const power = holdings.reduce((sum, { votes }) => sum + (votes ?? 0n), 0n);
  return [
    ...heading,
    `Voting power: ${known ? unlinked(formatPower(dao, power), 130) : `this ${dao.noun} does not tell`}`,
    ...holdings.flatMap((holding) => idleTokens(dao, holding)),
    ...(dao.contracts && known && power === 0n && holdings.every(({ balance }) => !balance)
      ? ["Use /join to see how to get votes."]
      : []),
    ...(staking ? deposits(dao, staking) : []),
    toVote.length > 0 ? "Waiting for your vote:" : "Nothing is waiting for your vote.",
    ...toVote.map((proposal) => `- ${nameMarkup(proposal, 80)}, closes <t:${proposal.status.closesAt}:R>`),
  ];
}

function pollLines(polls: { proposal: Proposal; standing: Standing }[]): string[] {
  const lines = polls.flatMap(({ proposal, standing }) => {
    const { choices, weight, unknown } = standing;
    if (choices.length === 0 && weight === 0n && unknown.length === 0) return [];
    const voted = choices.map((choice) => voteMarkup(proposal, choice)).join(" and ");
    const waiting =
      weight && unknown.length === 0 ? `waiting for your ${powerMarkup(proposal, weight)}` : "you have not voted";
    return `- ${nameMarkup(proposal, 80)}, closes <t:${proposal.status.closesAt}:R>: ${voted ? `you voted ${voted}` : waiting}`;
  });
  return lines.length > 0 ? ["", "**Open polls**", ...lines] : [];
}

function roleLines(rules: RoleRule[], { roles }: GuildMember): string[] {
  const lines = rules.map(
    (rule) =>
      `- ${roleMention(rule.roleId)} for ${ruleMarkup(rule)}${roles.cache.has(rule.roleId) ? " · **yours**" : ""}`,
  );
  return lines.length > 0 ? ["", "**Roles to earn**", ...lines] : [];
}

export const me: Command = {
  data: new SlashCommandBuilder()
    .setName("me")
    .setDescription("Your wallets, your voting power, and the votes you have yet to cast"),

  async run(interaction, bot) {
    const member = memberOf(interaction);
    const { wallets, memberships, rules } = await bot.wallets.overview(member);
    const rest = [...pollLines(await bot.polls.openTo(interaction.member)), ...roleLines(rules, interaction.member)];
    const lost = (await bot.reminders.takeoversOf(member)).map(takeoverLine);
    const warning = lost.length > 0 ? [...lost, AFTER_TAKEOVER, ""] : [];
    if (wallets.length === 0) {
      return textReply([
        ...warning,
        "You have no wallet linked in this server. You can vote without one; use /link to see your power here.",
        "New here? /join shows how to get votes.",
        ...rest,
      ]);
    }
    return textReply([
      ...warning,
      "**Your wallets**",
      ...wallets.map(wholeAddressMarkup),
      `-# ${REMINDER_WORDS[await bot.reminders.stateOf(member)]}`,
      ...memberships.flatMap(membershipLines),
      ...rest,
    ]);
  },
};
