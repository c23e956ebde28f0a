import type { DirectMessage } from "../../db/stores/direct-messages.ts";
import type { MemberId } from "../../db/stores/wallets.ts";
import type { Context } from "../runtime/context.ts";

/** After this many refused DMs in a row, a member gets no more until they ask again. */
export const MOST_BOUNCES = 3;

/**
 * `unasked`: confirmations only, as at first. `off`: neither. `bounced`: on, but Discord refused the last DM.
 * `paused`: it has refused too many.
 */
export type ReminderState = "unasked" | "off" | "on" | "bounced" | "paused";

export async function stateOf({ db }: Context, member: MemberId): Promise<ReminderState> {
  const { wants, bounces } = await db.reminders.subscription(member);
  if (wants === "none") return "off";
  if (bounces >= MOST_BOUNCES) return "paused";
  if (wants === "confirmations") return "unasked";
  return bounces === 0 ? "on" : "bounced";
}

export type MessageKind = DirectMessage["kind"] | "warning";

export async function gets(context: Context, member: MemberId, kind: MessageKind): Promise<boolean> {
  if (kind === "warning") return true;
  const state = await stateOf(context, member);
  return state === "on" || state === "bounced" || (state === "unasked" && kind === "confirmation");
}
