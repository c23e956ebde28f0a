import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import type { Reply } from "../../../sandbox/discord/driver/member.ts";
import type { SavedChain } from "./chain.ts";
import type { SavedServer } from "./servers.ts";

/** The folders of test/release/ that hold a release. */
export const PINS = ["format-1"];

/** A reserved name, so that cards and links are the same whichever port Gavel listens on. */
export const PUBLIC_URL = "https://gavel.test";

/** What the signing page holds while a wallet is at work. */
export interface Attempt {
  account: string;
  ticket: string;
  signature?: string;
  hash?: string;
}

/** All that a release's database refers to, and what the release said about it just before it stopped. */
export interface World {
  commit: string;
  stoppedAt: number;
  settings: Record<string, string>;
  chain: SavedChain;
  servers: Record<string, SavedServer>;
  /** Links that nobody has opened, by what they are for. */
  links: Record<string, string>;
  /** Links whose page was given a step, which its wallet has yet to take. */
  begun: Record<string, { link: string; account: string; step: Record<string, string> }>;
  /** Links that were taken to their end. */
  ended: Record<string, { link: string; attempt: Attempt; outcome: { state: string; message: string } }>;
  /** A form that a member has open. */
  form: Pick<Reply, "modal" | "channelId">;
  /** By the name of the question. */
  replies: Record<string, string>;
  answers: { path: string; body?: object; status: number; answer: unknown }[];
}

export const pinned = (pin: string, file: string) => new URL(`../${pin}/${file}`, import.meta.url);

export function readWorld(pin: string, engine: string): World {
  return JSON.parse(gunzipSync(readFileSync(pinned(pin, `${engine}.world.json.gz`))).toString());
}

export function writeWorld(pin: string, engine: string, world: World): void {
  writeFileSync(pinned(pin, `${engine}.world.json.gz`), gzipSync(JSON.stringify(world, null, 1), { level: 9 }));
}

/** A link of Gavel's, at the address where it really listens. */
export function reachable(link: string, url: string): string {
  if (!link.startsWith(`${PUBLIC_URL}/`)) throw new Error(`${link} does not lead to Gavel.`);
  return url + link.slice(PUBLIC_URL.length);
}

/** Asks the API, with a POST if there is a body. */
export async function askApi(url: string, path: string, body?: object) {
  const post = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`${url}/api/v1${path}`, body && post);
  return { status: response.status, answer: await (path.endsWith(".csv") ? response.text() : response.json()) };
}
