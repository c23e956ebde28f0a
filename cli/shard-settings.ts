import { z } from "zod";
import type { Shards } from "../bot/runtime/discord/shards.ts";

export const MOST_SHARDS = 4096;

function readIds(text: string): number[] | null {
  const ids: number[] = [];
  for (const part of text
    .replace(/\s*-\s*/g, "-")
    .split(/[\s,;[\]]+/)
    .filter(Boolean)) {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    if (!(Number(first) <= Number(last) && Number(last) < MOST_SHARDS)) return null;
    for (let id = Number(first); id <= Number(last); id++) ids.push(id);
  }
  return ids.length > 0 ? [...new Set(ids)] : null;
}

export const shardIds = z
  .string()
  .transform(readIds)
  .pipe(z.array(z.number(), "must be numbers of shards, counted from 0, like 0,1 or 4-7."));

/** What is wrong with the two settings taken together. */
export function shardConflicts({ DISCORD_SHARDS, DISCORD_SHARD_COUNT }: Record<string, string | undefined>): string[] {
  if (!DISCORD_SHARDS) return [];
  if (!DISCORD_SHARD_COUNT) return ["DISCORD_SHARDS needs DISCORD_SHARD_COUNT, the number of shards in all processes."];
  const beyond = readIds(DISCORD_SHARDS)?.some((id) => id >= Number(DISCORD_SHARD_COUNT));
  return beyond ? ["DISCORD_SHARDS must each be below DISCORD_SHARD_COUNT: they are counted from 0."] : [];
}

export function shardsOf(config: { DISCORD_SHARD_COUNT?: number; DISCORD_SHARDS?: number[] }): Shards | undefined {
  const { DISCORD_SHARD_COUNT: count, DISCORD_SHARDS: ids } = config;
  return count ? { count, ids: ids ?? Array.from({ length: count }, (_, id) => id) } : undefined;
}
