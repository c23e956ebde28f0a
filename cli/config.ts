import { isIP } from "node:net";
import { z } from "zod";
import type { SnapshotOptions } from "../bot/sources/snapshot/hub/hub.ts";
import { MAIN_HUB, MAIN_SEQUENCER } from "../bot/sources/snapshot/hub/hub.ts";
import { PUBLIC_SOURCIFY } from "../chain/sourcify.ts";
import { DEFAULT_DATABASE } from "../db/database.ts";
import { Refusal } from "../governance/refusal.ts";
import type { Environment } from "./environment.ts";
import { relayConflicts, relaySettings } from "./relay-settings.ts";
import { notes } from "./setting-notes.ts";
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

const discordSettings = {
  DISCORD_TOKEN: z
    .string({ error: "is required. Make a bot in Discord's Developer Portal, and copy its token." })
    .transform((token) => token.replace(/^Bot\s+/i, ""))
    .refine((token) => /^[!-~]+$/.test(token), "has a space or a stray character in it. Copy it again.")
    .register(notes, { about: "The bot's token, from Discord's Developer Portal", page: "setup.md" }),
  DISCORD_SHARD_COUNT: wholeNumber(1, MOST_SHARDS).optional().register(notes, {
    about: "The number of shards in all processes together",
    unset: "What Discord recommends",
    page: "operating.md#several-processes",
  }),
  DISCORD_SHARDS: shardIds
    .optional()
    .register(notes, { about: "This process's shards, counted from 0, such as `0,1` or `4-7`", unset: "All" }),
  DISCORD_API_URL: webUrl("http://127.0.0.1:8080/api")
    .optional()
    .register(notes, { about: "Another address for Discord's API, such as a proxy", unset: "Discord's own" }),
};

const PUBLIC_GATEWAY = "https://ipfs.io";

const webSettings = {
  PUBLIC_URL: webUrl("https://vote.example.org")
    .refine(
      (url) => url.startsWith("https:") || LOOPBACK.test(new URL(url).hostname),
      "must use https, unless it is localhost.",
    )
    .refine((url) => url.length <= 300, "must be at most 300 characters, to fit Discord's buttons.")
    .optional()
    .register(notes, {
      about: "The https address at which members reach Gavel",
      unset: "`http://localhost:PORT`",
      page: "operating.md#behind-a-proxy",
    }),
  HOST: z.string().prefault("127.0.0.1").register(notes, { about: "The address to listen on, with plain HTTP" }),
  PORT: wholeNumber(1, 65_535).prefault("3000").register(notes, { about: "The port to listen on" }),
  TRUST_PROXY: z
    .string()
    .transform((text) =>
      text
        .toLowerCase()
        .split(/[\s,;]+/)
        .filter(Boolean),
    )
    .refine((ranges) => ranges.every(isProxyRange), "must be the proxy's addresses, like loopback or 10.0.0.0/8.")
    .prefault("loopback")
    .register(notes, {
      about: "Your reverse proxy: addresses, ranges like `10.0.0.0/8`, `loopback`, `linklocal` or `uniquelocal`",
      page: "operating.md#behind-a-proxy",
    }),
  DASHBOARD: z
    .stringbool({ error: "must be on or off." })
    .prefault("on")
    .register(notes, { about: "`off` turns off the dashboard, the API and the calendar", page: "dashboard.md" }),
  IPFS_GATEWAY_URL: z
    .union([z.string().toLowerCase().pipe(z.literal("off")), webUrl(PUBLIC_GATEWAY)], {
      error: `must be off, or a URL like ${PUBLIC_GATEWAY} with no query or password.`,
    })
    .transform((url) => (url === "off" ? null : url.replace(/\/ipfs$/, "")))
    .prefault(PUBLIC_GATEWAY)
    .register(notes, {
      about: "The public gateway from which a reader's browser gets `ipfs://` images, or `off`",
      page: "dashboard.md#text-from-strangers",
    }),
  WALLETCONNECT_PROJECT_ID: z
    .string()
    .regex(/^[0-9a-f]{32}$/i, "must be the 32 letters and digits of a project id.")
    .optional()
    .register(notes, { about: "A project id, which adds WalletConnect to the signing page" }),
  LINK_SECRET: z
    .string()
    .min(16, "must be at least 16 characters. Leave it out, and Gavel makes one.")
    .optional()
    .register(notes, {
      about: "16 or more characters that sign links, so changing them ends every link",
      unset: "Made once, and kept in the database",
    }),
};

const chainSettings = {
  RPC_URL: rpcUrls.default([]).register(notes, {
    about: "The `https://` or `wss://` URLs of your nodes, for any chains, separated by commas",
    unset: "None, which is enough for Snapshot",
    page: "rpc.md",
  }),
  RPC_DAILY_CALLS: wholeNumber(FEWEST_DAILY_CALLS, 1_000_000_000)
    .optional()
    .register(notes, { about: "The most calls a day to each chain", unset: "No cap", page: "rpc.md#a-cap-on-calls" }),
  POLL_INTERVAL_MS: wholeNumber(10, 3_600_000).optional().register(notes, {
    about: "A fixed time between polls of a chain, in milliseconds",
    unset: "A pace that suits a free plan",
    page: "rpc.md#following-a-chain",
  }),
  CONFIRMATIONS: wholeNumber(0, 1000)
    .prefault("0")
    .register(notes, { about: "How many blocks to stay behind the newest", page: "rpc.md#when-something-fails" }),
  SOURCIFY_URL: sourcifyUrl.register(notes, {
    about: "Where verified contracts are looked up and submitted, or `off`",
    unset: `\`${PUBLIC_SOURCIFY}\`, except on a local chain`,
    page: "actions.md#names-of-calls",
  }),
};

const snapshotSettings = {
  SNAPSHOT_HUB_URL: webUrl(MAIN_HUB)
    // The address of the hub's site is an easy slip, and can mean nothing else.
    .transform((url) => (new URL(url).pathname === "/" ? `${url}/graphql` : url))
    .prefault(MAIN_HUB)
    .register(notes, { about: "Where spaces are read: `https://testnet.hub.snapshot.org/graphql` for test spaces" }),
  SNAPSHOT_SEQUENCER_URL: webUrl(MAIN_SEQUENCER)
    .prefault(MAIN_SEQUENCER)
    .register(notes, { about: "Where signed messages go: `https://testnet.seq.snapshot.org` for test spaces" }),
  SNAPSHOT_API_KEY: z
    .string()
    .regex(/^[!-~]+$/, "has a space or a stray character in it. Copy it again, or leave it out.")
    .optional()
    .register(notes, { about: "A key that raises the hub's limit on requests", page: "sources.md#snapshot" }),
};

const runningSettings = {
  DATABASE_URL: z
    .string()
    .transform((url) => url.replace(/^postgres(ql)?:\/\//i, (scheme) => scheme.toLowerCase()))
    .refine(
      (url) => url.startsWith("postgres://") || url.startsWith("postgresql://") || !/:\/\/|^postgres\w*:/i.test(url),
      "must be a file path or a postgres:// URL.",
    )
    .prefault(DEFAULT_DATABASE)
    .register(notes, { about: "A SQLite file, or a `postgres://` URL", page: "operating.md#postgresql" }),
  METRICS_TOKEN: z
    .string()
    .regex(/^[!-~]{16,}$/, "must be at least 16 characters, with no space. Leave it out, and /metrics is off.")
    .optional()
    .register(notes, {
      about: "A bearer token of 16 or more characters, which turns `/metrics` on",
      page: "operating.md#monitoring",
    }),
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent."))
    .prefault("info")
    .register(notes, { about: "`debug`, `info`, `warn`, `error` or `silent`" }),
};

/** Under the headings that the manual gives them. */
export const SETTING_GROUPS = {
  Discord: discordSettings,
  Web: webSettings,
  Chains: chainSettings,
  Snapshot: snapshotSettings,
  Running: runningSettings,
  Relayer: relaySettings,
};

const settings = z.object({
  ...discordSettings,
  ...chainSettings,
  ...snapshotSettings,
  ...webSettings,
  ...runningSettings,
  ...relaySettings,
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
