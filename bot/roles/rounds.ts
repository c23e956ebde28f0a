import type { Guild } from "discord.js";
import { ACCOUNTS_PER_CALL } from "../../chain/weights/read-many.ts";
import type { RoleCheck } from "../../db/stores/role-checks.ts";
import type { Context } from "../runtime/context.ts";
import { refreshGuild } from "../runtime/discord/shards.ts";
import { createJudge } from "./judge.ts";
import { once } from "./once.ts";

export const ROUND_SIZE = ACCOUNTS_PER_CALL;
/** Discord may take minutes over a round's members, and nobody is judged by a reading older than this. */
const FRESH_MS = 30_000;

export type Round = ReturnType<typeof createRound>;

/** Members who are next in the queue, and share what is read for them. */
export function createRound(context: Context, confirmations: number, checks: RoleCheck[]) {
  const began = context.uptime();
  const waiting = [...checks];
  const refreshed = new Map<string, Promise<void>>();
  const isOver = () => waiting.length === 0 || context.uptime() - began >= FRESH_MS;
  return {
    began,
    isOver,
    isFull: checks.length >= ROUND_SIZE,
    judge: createJudge(context, confirmations, checks),
    refresh: (guild: Guild) => once(refreshed, guild.id, () => refreshGuild(guild)),

    /** The next few, or none if the round is over. One who was marked again is left to a later round and its newer reading. */
    async take(most: number, resting: string[]): Promise<RoleCheck[]> {
      while (!isOver()) {
        const next = waiting.splice(0, most).filter(({ guildId }) => !resting.includes(guildId));
        const current = await context.db.roles.checks.stillCurrent(next);
        if (current.length > 0) return current;
      }
      return [];
    },
  };
}
