import type { Environment } from "./environment.ts";

const SECRET_SETTINGS = [
  "DISCORD_TOKEN",
  "LINK_SECRET",
  "RELAYER_PRIVATE_KEY",
  "DEPLOYER_PRIVATE_KEY",
  "METRICS_TOKEN",
  "SNAPSHOT_API_KEY",
];
const SHORTEST_SECRET = 8;

/** Signed links, and the tokens with which an interaction can be answered. */
const SECRET_PATHS = /(\/[sc]\/|\/(?:webhooks|interactions)\/\d+\/)[\w.-]{20,}/g;

/** The last guard on what is printed: it blanks out the operator's secrets, should an error quote one. */
export function redactor(env: Environment): (text: string) => string {
  const database = env.DATABASE_URL?.includes("://") ? env.DATABASE_URL.trim() : "";
  const urls = [...(env.RPC_URL ?? "").split(/[\s,;]+/), database, /:\/\/[^:]*:(.*)@/.exec(database)?.[1] ?? ""];
  const secrets = [...SECRET_SETTINGS.map((name) => env[name]?.trim().replace(/^(0x|Bot\s+)/i, "") ?? ""), ...urls]
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    // One URL may begin with another, and hiding that first would leave the key at its end in sight.
    .sort((a, b) => b.length - a.length);
  return (text) =>
    secrets.reduce((safe, secret) => safe.replaceAll(secret, "[hidden]"), text).replace(SECRET_PATHS, "$1[hidden]");
}
