import { type ChatInputCommandInteraction, SlashCommandSubcommandBuilder } from "discord.js";
import type { Bot } from "../../bot/bot.ts";
import { CHANNEL_TYPES } from "../../bot/feed/channel-access.ts";
import { fitLines, roleMarkup, wholeAddressMarkup } from "../../bot/feed/markup.ts";
import type { Follow } from "../../governance/daos/dao.ts";
import { type FeedSettings, TOPICS, type Topic } from "../../governance/posts/feed-settings.ts";
import { Refusal } from "../../governance/refusal.ts";
import { defuse } from "../../governance/text/defuse.ts";
import { formatAmount } from "../../governance/text/format.ts";
import type { InServer, Reply } from "../shared/command.ts";
import { daoOption } from "../shared/options.ts";
import { heading, warning } from "./replies.ts";

const MAX_FIELD = 1024;

const TOPIC_WORDS: Record<Topic, string> = {
  opening: "voting opens",
  reminders: "voting is about to close",
  quorum: "quorum is reached",
  results: "passed, defeated or cancelled",
  execution: "queued, executed, stuck or expiring",
};

export const settingsData = new SlashCommandSubcommandBuilder()
  .setName("settings")
  .setDescription("See or change where a DAO's posts go, which are posted, and whom they ping")
  .addChannelOption((option) =>
    option
      .setName("channel")
      .setDescription("Where its proposals go")
      .addChannelTypes(...CHANNEL_TYPES),
  )
  .addRoleOption((option) => option.setName("role").setDescription("Whom a new proposal and its reminder ping"))
  .addBooleanOption((option) => option.setName("clear_role").setDescription("True to ping nobody"))
  .addBooleanOption((option) => option.setName("threads").setDescription("A discussion thread for each proposal"))
  .addStringOption((option) =>
    option.setName("min_weight").setDescription("The least voting power whose reasons go in the thread, such as 100"),
  );
for (const topic of TOPICS) {
  settingsData.addBooleanOption((option) => option.setName(topic).setDescription(`Post a note: ${TOPIC_WORDS[topic]}`));
}
settingsData.addBooleanOption((option) =>
  option.setName("digest").setDescription("A summary of the week, now and each Monday"),
);
settingsData.addStringOption(daoOption);

function threadWords({ dao }: Follow, { threads, minWeight }: FeedSettings): string {
  const { unit } = dao;
  const least = `${formatAmount(minWeight, unit?.decimals ?? 0)} ${defuse(unit?.symbol || "votes", 40)}`;
  const whose = minWeight > 0n ? `votes of at least ${least}` : "all votes";
  return threads ? `On. They collect the reasons of ${whose}.` : `Off. If on, they collect the reasons of ${whose}.`;
}

export async function settings(
  interaction: ChatInputCommandInteraction<InServer>,
  { daos, mutes }: Bot,
): Promise<Reply> {
  const { guildId, member, options } = interaction;
  const flag = (name: string) => options.getBoolean(name) ?? undefined;
  const follow = await daos.choose(guildId, options.getString("dao"));
  const roleId = options.getRole("role")?.id;
  if (roleId && flag("clear_role")) throw new Refusal("Give either role or clear_role, not both.");

  const changing = options.data[0]?.options?.some(({ name }) => name !== "dao");
  if (changing) {
    await daos.configure(follow, member, {
      channelId: options.getChannel("channel")?.id,
      roleId: flag("clear_role") ? null : roleId,
      topics: Object.fromEntries(TOPICS.map((topic) => [topic, flag(topic)])),
      threads: flag("threads"),
      digest: flag("digest"),
      minWeight: options.getString("min_weight") ?? undefined,
    });
  }

  const { shortfalls, ...present } = await daos.settings(follow);
  const pinged = present.roleId && `${roleMarkup(guildId, present.roleId)}, by a new proposal's card and its reminder.`;
  const notes = TOPICS.map(
    (topic) => `${present.muted.includes(topic) ? "Off" : "On"} · \`${topic}\`: ${TOPIC_WORDS[topic]}`,
  );
  const muted = fitLines((await mutes.list(follow)).map(wholeAddressMarkup), MAX_FIELD);
  const embed = {
    title: changing ? "Settings saved" : "Settings",
    description: [heading({ ...follow, channelId: present.channelId }), ...shortfalls.map(warning)].join("\n"),
    fields: [
      { name: "Pings", value: pinged ?? "Nobody." },
      { name: "Notes", value: notes.join("\n") },
      { name: "Discussion threads", value: threadWords(follow, present) },
      {
        name: "Weekly digest",
        value: present.digest
          ? "On, each Monday at 09:00 UTC, unless there is nothing to tell."
          : "Off. Turn it on with `digest`.",
      },
      ...(muted ? [{ name: "Muted proposers", value: muted }] : []),
    ],
    footer: { text: "To change one, run /dao settings with its option" },
  };
  return { embeds: [embed] };
}
