import type { ReminderState } from "../../bot/reminders/reminders.ts";

export const OPEN_DMS = "Allow Direct Messages under this server's name > Privacy Settings";

/** Where a member's reminders stand, with the next step. */
export const REMINDER_WORDS: Record<ReminderState, string> = {
  off: "Reminders are off. Use /remind to get a DM before a vote closes.",
  on: "Reminders are on.",
  bounced: `Reminders are on, but Discord refused Gavel's last DM to you. ${OPEN_DMS}.`,
  paused: `Reminders are paused, because Discord kept refusing Gavel's DMs to you. ${OPEN_DMS}, then use /remind.`,
};
