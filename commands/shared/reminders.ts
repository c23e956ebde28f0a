import type { ReminderState } from "../../bot/reminders/state.ts";

export const OPEN_DMS = "Allow Direct Messages under this server's name > Privacy Settings";

/** Where a member's reminders stand, with the next step. */
export const REMINDER_WORDS: Record<ReminderState, string> = {
  unasked: "Reminders are off. Use /remind to get a DM before a vote closes.",
  off: "Reminders are off, and so are DMs that confirm your votes. Use /remind to get both.",
  on: "Reminders are on.",
  bounced: `Reminders are on, but Discord refused Gavel's last DM to you. ${OPEN_DMS}.`,
  paused: `Reminders are paused, with vote confirmations, because Discord kept refusing Gavel's DMs to you. ${OPEN_DMS}, then use /remind.`,
};
