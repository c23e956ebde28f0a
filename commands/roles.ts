import {
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  PermissionFlagsBits,
  roleMention,
  SlashCommandBuilder,
} from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { fitLines, MAX_DESCRIPTION } from "../bot/feed/markup.ts";
import { REQUIREMENTS } from "../governance/daos/role-rule.ts";
import { Refusal } from "../governance/refusal.ts";
import { defuse } from "../governance/text/defuse.ts";
import { plural } from "../governance/text/format.ts";
import { askAbout, digestOf, hiddenMarkup, readAnswer } from "./roles/hidden-channels.ts";
import { type Command, type InServer, OUTDATED, type Reply, subcommands } from "./shared/command.ts";
import { daoOption, suggestChains, suggestDaos } from "./shared/options.ts";
import { ruleMarkup, textReply } from "./shared/replies.ts";

type Interaction = ChatInputCommandInteraction<InServer>;
type Added = Awaited<ReturnType<Bot["roles"]["add"]>>;

const REQUIREMENT_NAMES = {
  linked: "A linked wallet",
  holding: "Holding tokens",
  power: "Voting power",
  voted: "Having voted",
};

async function add({ member, memberPermissions, options }: Interaction, { roles }: Bot): Promise<Reply> {
  const requires = REQUIREMENTS.find((one) => one === options.getString("requires", true));
  if (!requires) throw new Refusal(OUTDATED);
  const role = options.getRole("role", true);
  const typed = {
    requires,
    minimum: options.getString("minimum"),
    dao: options.getString("dao"),
    token: options.getString("token"),
    tokenId: options.getString("token_id"),
    chain: options.getString("chain"),
    among: options.getInteger("of_last"),
  };
  const outcome = await roles.add(member, role, typed, () => options.getBoolean("confirm") === true);
  return addedReply(outcome, memberPermissions.has(PermissionFlagsBits.ManageGuild));
}

async function confirm({ guild, member }: ButtonInteraction<InServer>, { roles }: Bot, args: string[]): Promise<Reply> {
  const { roleId, digest, terms } = readAnswer(args);
  const role = guild.roles.cache.get(roleId);
  if (!role) throw new Refusal("That role has been deleted. Run /roles add again with another.");
  return addedReply(await roles.confirm(member, role, terms, (hidden) => digestOf(hidden) === digest), true);
}

function addedReply({ rule, isSet, replaced, hidden }: Added, mayPress: boolean): Reply {
  if (!isSet) return askAbout(rule, hidden, mayPress);
  return textReply([
    `Gavel now gives ${roleMention(rule.roleId)} for ${ruleMarkup(rule)}.`,
    ...(replaced ? [`Until now it was for ${ruleMarkup(replaced)}.`] : []),
    rule.threshold
      ? "Members use /link to get it. Their wallets are added up, and they lose it when they fall short."
      : "Members use /link to get it, and lose it when they unlink their last wallet.",
    "-# Those who have linked already are being checked now.",
    ...(hidden.length > 0 ? [`-# On your word, since Gavel could not check it in ${hiddenMarkup(hidden)}.`] : []),
  ]);
}

async function remove({ member, options }: Interaction, { roles }: Bot): Promise<Reply> {
  const role = options.getRole("role", true);
  const keep = options.getBoolean("keep") ?? false;
  const holders = await roles.remove(member, role, keep);
  const fate = `It ${keep ? "stays with" : "is being taken back from"} the ${plural(holders, "member")} who earned it.`;
  return textReply([`Gavel no longer gives ${role}.`, ...(holders > 0 ? [fate] : [])]);
}

async function list({ guild }: Interaction, { roles }: Bot): Promise<Reply> {
  const { rules, stuck, hidden } = await roles.list(guild);
  if (rules.length + stuck.length === 0) {
    return { content: "Gavel gives no role in this server. Use /roles add to set one up." };
  }
  const lines = [
    ...rules.flatMap((rule) => [
      `${roleMention(rule.roleId)} for ${ruleMarkup(rule)} · ${plural(rule.holders, "member")}`,
      ...(rule.objection ? [`⚠️ Not being given. ${defuse(rule.objection, 400)}`] : []),
    ]),
    ...stuck
      .filter(({ problem }) => !rules.some(({ objection }) => objection === problem))
      .map(({ problem, members }) => `⚠️ ${plural(members, "member")} waiting. ${defuse(problem, 400)}`),
  ];
  const unchecked = {
    name: "Not checked",
    value: `Gavel cannot look for moderator powers in ${hiddenMarkup(hidden)}.`,
  };
  const fields = rules.length > 0 && hidden.length > 0 ? [unchecked] : [];
  return { embeds: [{ title: "Roles that Gavel gives", description: fitLines(lines, MAX_DESCRIPTION), fields }] };
}

export const roles: Command = {
  forModerators: true,
  data: new SlashCommandBuilder()
    .setName("roles")
    .setDescription("Give members roles by what their wallets hold")
    .addSubcommand((command) =>
      command
        .setName("add")
        .setDescription("Give a role for a linked wallet, a holding, voting power or having voted")
        .addRoleOption((option) => option.setName("role").setDescription("The role to give").setRequired(true))
        .addStringOption((option) =>
          option
            .setName("requires")
            .setDescription("What earns it")
            .setRequired(true)
            .addChoices(REQUIREMENTS.map((value) => ({ name: REQUIREMENT_NAMES[value], value }))),
        )
        .addStringOption((option) =>
          option.setName("minimum").setDescription("How many tokens, votes or proposals, such as 100. Any if left out"),
        )
        .addStringOption(daoOption)
        .addStringOption((option) =>
          option
            .setName("token")
            .setDescription("The address of any ERC-20, ERC-721 or ERC-1155. Leave out for the DAO's own"),
        )
        .addStringOption((option) => option.setName("token_id").setDescription("Which id of an ERC-1155"))
        .addStringOption((option) =>
          option.setName("chain").setDescription("The token's chain. Gavel finds it if left out").setAutocomplete(true),
        )
        .addIntegerOption((option) =>
          option
            .setName("of_last")
            .setDescription("Among how many of the last proposals they voted. 5 if left out")
            .setMinValue(1)
            .setMaxValue(100),
        )
        .addBooleanOption((option) =>
          option
            .setName("confirm")
            .setDescription("You have checked that it has no moderator powers where Gavel cannot see"),
        ),
    )
    .addSubcommand((command) =>
      command
        .setName("remove")
        .setDescription("Stop giving a role, and take it back")
        .addRoleOption((option) => option.setName("role").setDescription("The role to stop giving").setRequired(true))
        .addBooleanOption((option) => option.setName("keep").setDescription("Let those who have it keep it")),
    )
    .addSubcommand((command) =>
      command.setName("list").setDescription("The roles that Gavel gives, and what is stuck"),
    ),

  suggest: { dao: suggestDaos, chain: suggestChains },
  run: subcommands({ add, remove, list }),
  press: confirm,
};
