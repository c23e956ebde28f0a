import { createHash } from "node:crypto";
import { type APIMessage, type REST, Routes, SnowflakeUtil } from "discord.js";
import type { Doubt } from "../../governance/post.ts";
import type { Drawing } from "./draw-post.ts";

/** Allows for our clock being ahead of Discord's. */
const CLOCK_SLACK_MS = 10 * 60_000;
const PAGE = 100;

export function hashOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("base64url").slice(0, 24);
}

/** Recognises a message again. Discord trims text and leaves the nonce out of history, so only the letters count. */
export function fingerprintOf({ content, embeds }: Pick<Drawing, "content" | "embeds">): string {
  const [card] = embeds ?? [];
  const parts = [content, card?.author?.name, card?.title, card?.description];
  return hashOf(parts.map((part) => (part ?? "").replace(/[^\p{L}\p{N}]/gu, "")));
}

/** The bot's messages in a channel that may be the outcome of a doubtful send, oldest first. */
export async function* lookalikes(rest: REST, botId: string, channelId: string, doubt: Doubt): AsyncIterable<string> {
  let after = SnowflakeUtil.generate({ timestamp: doubt.since - CLOCK_SLACK_MS, increment: 0n });
  for (;;) {
    const query = new URLSearchParams({ after: `${after}`, limit: `${PAGE}` });
    const page = (await rest.get(Routes.channelMessages(channelId), { query })) as APIMessage[];
    const messages = page.toSorted((a, b) => (BigInt(a.id) < BigInt(b.id) ? -1 : 1));
    for (const { id, author, content, embeds, interaction_metadata } of messages) {
      after = BigInt(id);
      if (author.id !== botId || interaction_metadata) continue;
      if (doubt.fingerprints.includes(fingerprintOf({ content, embeds }))) yield id;
    }
    if (page.length < PAGE) return;
  }
}
