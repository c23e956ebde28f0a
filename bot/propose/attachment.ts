import { readBody } from "../../chain/read-body.ts";
import { decodeText } from "../../governance/input/decode-text.ts";
import type { DraftFile } from "../../governance/proposals/draft.ts";
import { MAX_FILE_KB } from "../../governance/proposals/draft.ts";
import { Refusal } from "../../governance/refusal.ts";

const TIMEOUT_MS = 15_000;
const DISCORD_CDN = ["https://cdn.discordapp.com", "https://media.discordapp.net"];

const tooLarge = (name: string, mostKb: number) =>
  new Refusal(`${name} is larger than ${mostKb} KB. Attach a smaller file.`);

/** Refuses a file by the size that Discord tells, before any of it is fetched. */
export function checkSize({ name, size }: DraftFile, mostKb = MAX_FILE_KB): void {
  if (size > mostKb * 1024) throw tooLarge(name, mostKb);
}

/** An attachment's text. It is fetched from Discord alone, and a redirect is not followed. */
export async function fetchText(
  { name, url }: DraftFile,
  discordApiUrl: string | undefined,
  mostKb = MAX_FILE_KB,
): Promise<string> {
  const origins = discordApiUrl ? [...DISCORD_CDN, new URL(discordApiUrl).origin] : DISCORD_CDN;
  if (!URL.canParse(url) || !origins.includes(new URL(url).origin)) {
    throw new Refusal(`${name} is not stored on Discord, and Gavel fetches files from nowhere else.`);
  }
  const bytes = await download(url, mostKb * 1024).catch(() => {
    throw new Refusal(`Discord did not hand over ${name}. Check again, or attach it afresh.`);
  });
  if (!bytes) throw tooLarge(name, mostKb);
  return decodeText(bytes, name);
}

/** `null` as soon as it passes the limit. */
async function download(url: string, mostBytes: number): Promise<Buffer | null> {
  const response = await fetch(url, { redirect: "error", signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) {
    await response.body?.cancel();
    throw new Error(`Discord answered ${response.status}.`);
  }
  return readBody(response, mostBytes);
}
