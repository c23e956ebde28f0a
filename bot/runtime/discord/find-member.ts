import { type APIGuildMember, Routes } from "discord.js";
import type { MemberId } from "../../../db/stores/wallets.ts";
import type { Discord } from "./connect.ts";
import { isRefusedAs } from "./failure.ts";

/** A member as Discord has them now, or `null` if they have left. Without a privileged intent, Gavel is not told. */
export async function findMember({ rest }: Discord, { guildId, userId }: MemberId): Promise<APIGuildMember | null> {
  try {
    return (await rest.get(Routes.guildMember(guildId, userId))) as APIGuildMember;
  } catch (error) {
    if (isRefusedAs(error, "memberGone")) return null;
    throw error;
  }
}
