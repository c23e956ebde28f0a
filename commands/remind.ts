import { SlashCommandBuilder } from "discord.js";
import type { Bot } from "../bot/bot.ts";
import { actionButton } from "../bot/feed/draw-buttons.ts";
import type { Member } from "../governance/daos/dao.ts";
import { calendarUrl } from "../governance/posts/week.ts";
import { unlinked } from "../governance/text/defuse.ts";
import { type Command, memberOf, type Reply } from "./shared/command.ts";
import { buttonRow, OPEN_DMS, REMINDER_WORDS, textReply } from "./shared/replies.ts";

function replyOffering(turn: "on" | "off", lines: string[]): Reply {
  return { ...textReply(lines), components: buttonRow(actionButton(`Turn ${turn}`, `remind:${turn}`)) };
}

const CALENDARS_NAMED = 3;

async function calendarLines({ daos, dashboardUrl }: Bot, { guildId }: Member): Promise<string[]> {
  if (!dashboardUrl) return [];
  const follows = (await daos.suggest(guildId, "")).slice(0, CALENDARS_NAMED);
  return follows.map(
    ({ dao }) =>
      `-# For the deadlines of ${unlinked(dao.name, 40)} in your calendar, subscribe to <${calendarUrl(dashboardUrl, dao)}>`,
  );
}

async function turnReminders(bot: Bot, member: Member, turn: string | null): Promise<Reply> {
  const { reminders, wallets } = bot;
  if (turn === "off") {
    await reminders.turnOff(member);
    return replyOffering("on", [REMINDER_WORDS.off]);
  }
  const bounced = ["bounced", "paused"].includes(await reminders.stateOf(member));
  await reminders.turnOn(member);
  const linked = (await wallets.of(member)).length > 0;
  return replyOffering("off", [
    "**Reminders are on.** If you have voting power and have not voted, Gavel sends you a DM 24 hours before voting closes, or later for a short vote.",
    ...(linked ? [] : ["⚠️ You will get none until you use /link, since Gavel does not know your wallet."]),
    bounced ? `⚠️ Discord refused Gavel's last DM to you. ${OPEN_DMS}.` : `-# ${OPEN_DMS}, or they cannot arrive.`,
    ...(await calendarLines(bot, member)),
  ]);
}

export const remind: Command = {
  data: new SlashCommandBuilder()
    .setName("remind")
    .setDescription("Get a DM before a vote closes, if you have yet to vote")
    .addStringOption((option) =>
      option
        .setName("turn")
        .setDescription("On if left out. Off also stops the DMs that confirm your votes")
        .addChoices({ name: "On", value: "on" }, { name: "Off", value: "off" }),
    ),

  run: (interaction, bot) => turnReminders(bot, memberOf(interaction), interaction.options.getString("turn")),
  answersBeside: ([turn]) => turn === "offer",
  press: (interaction, bot, [turn = null]) => turnReminders(bot, memberOf(interaction), turn),
};
