import type { Environment } from "./environment.ts";

const SECRET_SETTINGS = [
  "DISCORD_TOKEN",
  "LINK_SECRET",
  "RELAYER_PRIVATE_KEY",
  "DEPLOYER_PRIVATE_KEY",
  "METRICS_TOKEN",
];
const SHORTEST_SECRET = 8;

/** Signed links, and the tokens with which an interaction can be answered. */
const SECRET_PATHS = /(\/s\/|\/(?:webhooks|interactions)\/\d+\/)[\w.-]{20,}/g;

/** The last guard on what is printed: it blanks out the operator's secrets, should an error quote one. */
export function redactor(env: Environment): (text: string) => string {
  const urls = [...(env.RPC_URL ?? "").split(/[\s,;]+/), env.DATABASE_URL?.includes("://") ? env.DATABASE_URL : ""];
  const secrets = [...SECRET_SETTINGS.map((name) => env[name]?.replace(/^0x/, "") ?? ""), ...urls]
    .map((secret) => secret.trim())
    .filter((secret) => secret.length >= SHORTEST_SECRET);
  return (text) =>
    secrets.reduce((safe, secret) => safe.replaceAll(secret, "[hidden]"), text).replace(SECRET_PATHS, "$1[hidden]");
}
