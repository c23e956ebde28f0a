import { isIP } from "node:net";
import { z } from "zod";
import type { SnapshotOptions } from "../bot/sources/snapshot/hub/hub.ts";
import { MAIN_HUB, MAIN_SEQUENCER } from "../bot/sources/snapshot/hub/hub.ts";
import { PUBLIC_SOURCIFY } from "../chain/sourcify.ts";
import { DEFAULT_DATABASE } from "../db/database.ts";
import { Refusal } from "../governance/refusal.ts";
import type { Environment } from "./environment.ts";
import { relayConflicts, relaySettings } from "./relay-settings.ts";
import { MOST_SHARDS, shardConflicts, shardIds } from "./shard-settings.ts";

export const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** One an hour. */
const FEWEST_DAILY_CALLS = 24;

function wholeNumber(min: number, max: number) {
  const error = `must be a whole number from ${min} to ${max}.`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(min, error).max(max, error));
}

function isUrl(text: string, protocols: RegExp): boolean {
  return protocols.test(URL.parse(text)?.protocol ?? "");
}

const webUrl = (example: string) =>
  z
    .string()
    .refine((text) => isUrl(text, /^https?:$/), { error: `must be a URL like ${example}.`, abort: true })
    .refine((text) => !/[?#@]/.test(text), "must have no query, fragment or password.")
    .transform((text) => new URL(text).href.replace(/\/+$/, ""));

const rpcUrls = z
  .string()
  .transform((text) => [...new Set(text.split(/[\s,;]+/).filter(Boolean))])
  .superRefine((urls, context) => {
    // Named by its place, since an RPC URL usually holds a key.
    const wrong = urls.length === 0 ? 0 : urls.findIndex((url) => !isUrl(url, /^(https?|wss?):$/));
    if (wrong >= 0)
      context.addIssue(`must be URLs that begin with https://, http://, wss:// or ws://. Number ${wrong + 1} is not.`);
  });

function isProxyRange(text: string): boolean {
  const [, address = "", bits] = /^([^/]*)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  if (/^(loopback|linklocal|uniquelocal)$/.test(text)) return true;
  return isIP(address) > 0 && Number(bits ?? 1) <= (isIP(address) === 4 ? 32 : 128);
}

export const sourcifyUrl = z
  .union([z.string().toLowerCase().pipe(z.literal("off")), webUrl(PUBLIC_SOURCIFY)], {
    error: `must be off, or a URL like ${PUBLIC_SOURCIFY} with no query or password.`,
  })
  .optional();

const settings = z.object({
  DISCORD_TOKEN: z
    .string({ error: "is required. Make a bot in Discord's Developer Portal, and copy its token." })
    .transform((token) => token.replace(/^Bot\s+/i, ""))
    .refine((token) => /^[!-~]+$/.test(token), "has a space or a stray character in it. Copy it again."),
  RPC_URL: rpcUrls.default([]),
  SNAPSHOT_HUB_URL: webUrl(MAIN_HUB)
    // The address of the hub's site is an easy slip, and can mean nothing else.
    .transform((url) => (new URL(url).pathname === "/" ? `${url}/graphql` : url))
    .default(MAIN_HUB),
  SNAPSHOT_SEQUENCER_URL: webUrl(MAIN_SEQUENCER).default(MAIN_SEQUENCER),
  SNAPSHOT_API_KEY: z
    .string()
    .regex(/^[!-~]+$/, "has a space or a stray character in it. Copy it again, or leave it out.")
    .optional(),
  PUBLIC_URL: webUrl("https://vote.example.org")
    .refine(
      (url) => url.startsWith("https:") || LOOPBACK.test(new URL(url).hostname),
      "must use https, unless it is localhost.",
    )
    .refine((url) => url.length <= 300, "must be at most 300 characters, to fit Discord's buttons.")
    .optional(),
  PORT: wholeNumber(1, 65_535).default(3000),
  HOST: z.string().default("127.0.0.1"),
  DATABASE_URL: z
    .string()
    .transform((url) => url.replace(/^postgres(ql)?:\/\//i, (scheme) => scheme.toLowerCase()))
    .refine(
      (url) => url.startsWith("postgres://") || url.startsWith("postgresql://") || !/:\/\/|^postgres\w*:/i.test(url),
      "must be a file path or a postgres:// URL.",
    )
    .default(DEFAULT_DATABASE),
  LINK_SECRET: z.string().min(16, "must be at least 16 characters. Leave it out, and Gavel makes one.").optional(),
  RPC_DAILY_CALLS: wholeNumber(FEWEST_DAILY_CALLS, 1_000_000_000).optional(),
  POLL_INTERVAL_MS: wholeNumber(10, 3_600_000).optional(),
  CONFIRMATIONS: wholeNumber(0, 1000).default(0),
  DISCORD_API_URL: webUrl("http://127.0.0.1:8080/api").optional(),
  DISCORD_SHARD_COUNT: wholeNumber(1, MOST_SHARDS).optional(),
  DISCORD_SHARDS: shardIds.optional(),
  METRICS_TOKEN: z
    .string()
    .regex(/^[!-~]{16,}$/, "must be at least 16 characters, with no space. Leave it out, and /metrics is off.")
    .optional(),
  TRUST_PROXY: z
    .string()
    .transform((text) =>
      text
        .toLowerCase()
        .split(/[\s,;]+/)
        .filter(Boolean),
    )
    .refine((ranges) => ranges.every(isProxyRange), "must be the proxy's addresses, like loopback or 10.0.0.0/8.")
    .default(["loopback"]),
  WALLETCONNECT_PROJECT_ID: z
    .string()
    .regex(/^[0-9a-f]{32}$/i, "must be the 32 letters and digits of a project id.")
    .optional(),
  SOURCIFY_URL: sourcifyUrl,
  DASHBOARD: z.stringbool({ error: "must be on or off." }).default(true),
  ...relaySettings,
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent."))
    .default("info"),
});

export const SETTING_NAMES = Object.keys(settings.shape);

export type Config = ReturnType<typeof readConfig>;

/** These settings as they were given. One that is blank counts as not set. */
const givenIn = (env: Environment, names: string[]) =>
  Object.fromEntries(names.map((name) => [name, env[name]?.trim() || undefined]));

const faultsIn = (error?: z.ZodError) =>
  (error?.issues ?? []).map(({ path, message }) => `${String(path[0])} ${message}`);

/** Checks every setting, and refuses with one message that names each bad one. It quotes no value. */
export function readConfig(env: Environment) {
  const given = givenIn(env, SETTING_NAMES);
  const { data, error } = settings.safeParse(given);
  const faults = [...faultsIn(error), ...relayConflicts(given), ...shardConflicts(given)];
  if (!data || faults.length > 0) {
    throw new Refusal(
      ["Gavel cannot start. Mend these settings, in the environment or in .env:", ...faults].join("\n  "),
    );
  }
  return { ...data, PUBLIC_URL: data.PUBLIC_URL ?? `http://localhost:${data.PORT}` };
}

/** For the commands that need no other setting. */
export function readDatabaseUrl(env: Environment): string {
  const { data, error } = settings.shape.DATABASE_URL.safeParse(env.DATABASE_URL?.trim() || undefined);
  if (error) throw new Refusal(`DATABASE_URL ${error.issues[0]?.message}`);
  return data;
}

const readerSettings = settings.pick({
  RPC_URL: true,
  SNAPSHOT_HUB_URL: true,
  SNAPSHOT_SEQUENCER_URL: true,
  SNAPSHOT_API_KEY: true,
});

/** For a command that only reads chains and Snapshot. */
export function readReaderConfig(env: Environment) {
  const { data, error } = readerSettings.safeParse(givenIn(env, Object.keys(readerSettings.shape)));
  if (error) throw new Refusal(faultsIn(error).join("\n"));
  return data;
}

export function listenRefusal(error: unknown, { HOST, PORT }: Config): Refusal {
  const { code } = error as NodeJS.ErrnoException;
  if (code === "EADDRINUSE") return new Refusal(`Port ${PORT} is taken. Stop what is using it, or set another PORT.`);
  return new Refusal(`Gavel cannot listen on ${HOST}:${PORT} (${code}). Check HOST and PORT.`);
}

export function snapshotOptionsOf(config: ReturnType<typeof readReaderConfig>): SnapshotOptions {
  return {
    hubUrl: config.SNAPSHOT_HUB_URL,
    sequencerUrl: config.SNAPSHOT_SEQUENCER_URL,
    apiKey: config.SNAPSHOT_API_KEY,
  };
}
