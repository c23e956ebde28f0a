// Pins a release: runs its own code through a story on each database, and keeps what that leaves behind.
//
//   git worktree add ../release COMMIT && (cd ../release && npm ci && npm ci --prefix test/third-party)
//   npx node test/release/record/record.ts ../release NAME
//
// It writes test/release/NAME/, and needs PostgreSQL's programs. Add NAME to PINS in ../support/world.ts.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { findPostgres } from "../../../scripts/postgres.js";
import startPostgres from "../../support/postgres-server.ts";
import { saveChain } from "../support/chain.ts";
import { saveServer } from "../support/servers.ts";
import { abisOf, cliOf, commandsOf, packageOf, routesOf, type Surface, settingsOf } from "../support/surface.ts";
import { pinned, writeWorld } from "../support/world.ts";
import { recordAnswers, recordReplies } from "./answers.ts";
import { openRelease } from "./release.ts";
import { STORY_MS, tellStory } from "./story.ts";

process.env.HARDHAT_DISABLE_TELEMETRY = "true";
const [checkout, pin] = process.argv.slice(2);
if (!checkout || !pin) throw new Error("Give the folder of a release's checkout, and a name for its pin.");
const root = resolve(checkout);
const git = (...args: string[]) => execFileSync("git", args, { cwd: root, encoding: "utf8" }).trim();
if (git("status", "--porcelain")) throw new Error("The checkout has changes, so it is not the release.");

/** Leaves the world's file written, and hands `keep` the URL of a database whose Gavel has stopped. */
async function recordOn(engine: string, databaseUrl: string | null, keep: (url: string) => void): Promise<void> {
  const release = await openRelease(root, databaseUrl, STORY_MS);
  try {
    const { servers, ...story } = await tellStory(release);
    const replies = await recordReplies(release, servers);
    const answers = await recordAnswers(release);
    await release.stop();
    writeWorld(pin, engine, {
      commit: git("rev-parse", "HEAD"),
      stoppedAt: Date.now(),
      chain: await saveChain(release.node, release.hardfork),
      servers: Object.fromEntries(Object.entries(servers).map(([name, server]) => [name, saveServer(server)])),
      ...story,
      replies,
      answers,
    });
    keep(release.env.DATABASE_URL);
  } finally {
    await release.close();
  }
}

/** Plain statements, without psql's own commands, so that any client can load it. */
function dumpOf(url: string): string {
  const flags = ["--rows-per-insert=100", "--no-owner", "--no-privileges"];
  const dump = execFileSync(join(findPostgres(), "pg_dump"), [...flags, url], { encoding: "utf8" });
  return dump.replace(/^(--.*|\\(un)?restrict .*|SET \w+_timeout .*)\n+/gm, "").replace(/;\n{3,}/g, ";\n\n");
}

async function recordSurface(): Promise<Surface> {
  const release = await openRelease(root, null, 0);
  try {
    const routes = await routesOf(() => release.start({ METRICS_TOKEN: "turns-the-route-on" }));
    return {
      commands: commandsOf(release.discord.commands()),
      cli: await cliOf(root),
      routes,
      settings: await settingsOf(root, release.env),
      package: packageOf(root),
      abis: abisOf(root),
    };
  } finally {
    await release.close();
  }
}

mkdirSync(pinned(pin, ""), { recursive: true });
const surfaceFile = fileURLToPath(pinned(pin, "surface.json"));
writeFileSync(surfaceFile, JSON.stringify(await recordSurface()));
execFileSync("npx", ["biome", "format", "--write", surfaceFile]);

await recordOn("sqlite", null, (file) => writeFileSync(pinned(pin, "sqlite.db.gz"), gzipSync(readFileSync(file))));

let postgresUrl = "";
const stopPostgres = await startPostgres({ provide: (_name, url) => (postgresUrl = `${url}/postgres`) });
await recordOn("postgres", postgresUrl, (url) => writeFileSync(pinned(pin, "postgres.sql"), dumpOf(url))).finally(
  stopPostgres,
);
