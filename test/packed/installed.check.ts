import { cpSync, globSync, lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, inject, it, onTestFinished } from "vitest";
import { bytesOnDisk, installPacked, MOST_INSTALLED_BYTES, USERS_ENV } from "../../bench/support/packed.ts";
import { localAccount, localProvider } from "../../sandbox/local-chain.ts";
import { findPostgres } from "../../scripts/postgres.js";
import { spawnGavel } from "../support/process.ts";
import { linkWallet } from "../support/signing.ts";
import { startSourcify } from "../support/sourcify.ts";
import { startSurroundings } from "../support/stage.ts";

let around, modules, elsewhere, cache, installed, governor;

function gavel(args, settings = {}) {
  const env = { PATH: USERS_ENV.PATH, XDG_CACHE_HOME: cache, ...settings };
  const running = spawnGavel(args, env, elsewhere, [join(modules, ".bin/gavel")]);
  onTestFinished(() => running.kill("SIGTERM"));
  return running;
}

/** Every file and folder, with the time of its last change. */
function contentsOfModules() {
  const paths = readdirSync(modules, { recursive: true, encoding: "utf8" });
  return new Set(["", ...paths].map((path) => `${path} ${lstatSync(join(modules, path)).mtimeMs}`));
}

const written = () => [...contentsOfModules().difference(installed), ...readdirSync(cache)];

beforeAll(async () => {
  around = await startSurroundings();
  const project = join(around.folder, "a project");
  [elsewhere, cache] = [join(around.folder, "elsewhere"), join(around.folder, "a cache")];
  for (const folder of [project, elsewhere, cache]) mkdirSync(folder);
  modules = await installPacked(project);
  installed = contentsOfModules();
});

afterAll(() => around.close());

it("takes at most 250 MB with its Node, and has neither Hardhat nor a compiler", () => {
  expect(bytesOnDisk(modules)).toBeLessThanOrEqual(MOST_INSTALLED_BYTES);
  expect(globSync("**/{hardhat,solc}/package.json", { cwd: modules })).toEqual([]);
});

it("deploys a DAO from another folder and verifies its sources, with nothing more installed", async () => {
  const sourcify = Object.assign(await startSourcify(), { node: localProvider(around.chain.url) });
  onTestFinished(sourcify.close);
  cpSync(join(modules, "gavel-bot/examples"), elsewhere, { recursive: true });
  const { code, output } = await gavel(["deploy", "token.json", "--yes"], {
    RPC_URL: around.rpc.url,
    DEPLOYER_PRIVATE_KEY: localAccount(0).privateKey,
    SOURCIFY_URL: sourcify.url,
  }).ended;
  expect([code, output]).toEqual([0, expect.stringMatching(/\d contracts verified/)]);
  governor = /governor:(0x\w{40})/.exec(output)[1];
  expect(written()).toEqual([]);
});

it("holds no code under the GPL, depends on none, and gives the licence of each library built in", () => {
  const own = globSync("gavel-bot/**/*.{js,json,sol,md}", { cwd: modules, exclude: ["gavel-bot/node_modules"] });
  const manifests = globSync("**/package.json", { cwd: modules });
  // Hardhat names an artifact's folder for its source.
  const read = (path) => (lstatSync(join(modules, path)).isFile() ? readFileSync(join(modules, path), "utf8") : "");
  expect(own.length).toBeGreaterThan(100);
  expect(manifests).toContain("better-sqlite3/package.json");
  expect(read("gavel-bot/dist/cli/LICENSES.md")).toMatch(/^## discord\.js - \S+ \(Apache-2\.0\)$/m);
  const isGpl = /License-Identifier: *A?GPL|GNU (Affero )?General Public|^## .* \(+A?GPL/m;
  expect(own.filter((path) => isGpl.test(read(path)))).toEqual([]);
  expect(manifests.filter((path) => /"license": *"A?GPL/.test(read(path)))).toEqual([]);
});

it("starts, follows that DAO, serves its pages, links a wallet and passes the doctor", async () => {
  const settings = { ...around.env, DATABASE_URL: "" };
  const bot = gavel(["start"], settings);
  await bot.says("Gavel is running");
  const { channel, member } = await around.server(governor);
  const page = await (await fetch((await member.command(channel, "link")).link)).text();
  expect((await fetch(new URL(/<script[^>]+src="([^"]+)"/.exec(page)[1], around.url))).status).toBe(200);
  expect(await linkWallet(member, channel, localAccount(1))).toMatchObject({ state: "confirmed" });
  expect(await gavel(["doctor"], settings).ended).toMatchObject({ code: 0 });
  expect((await bot.kill("SIGTERM")).code).toBe(0);
  expect(readdirSync(join(elsewhere, "data"))).toContain("gavel.db");
  expect(written()).toEqual([]);
});

it("tells a sound database from a damaged one, in a thread", async () => {
  const { scanFile } = await import(pathToFileURL(join(modules, "gavel-bot/dist/cli/scan-file.js")).href);
  writeFileSync(join(elsewhere, "damaged.db"), "x".repeat(4096));
  expect(await scanFile(join(elsewhere, "data/gavel.db"))).toBe(true);
  expect(await scanFile(join(elsewhere, "damaged.db"))).toBe(false);
});

it.skipIf(!findPostgres())("moves that database to PostgreSQL", async () => {
  const DATABASE_URL = `${inject("postgres")}/postgres`;
  expect(await gavel(["restore", "data/gavel.db"], { DATABASE_URL }).ended).toMatchObject({ code: 0 });
});

it("runs the demo in one command, which installs Hardhat for the user the first time only", async () => {
  const npmsOwn = Object.entries(USERS_ENV).filter(([name]) => !name.startsWith("DISCORD_"));
  for (const isFirst of [true, false]) {
    const demo = gavel(["demo"], isFirst ? Object.fromEntries(npmsOwn) : {});
    await demo.says(isFirst ? "http://" : "Starting a local chain");
    expect(demo.output().includes("Installing it once")).toBe(isFirst);
    if (isFirst) expect(await (await fetch(/http:\S+/.exec(demo.output())[0])).text()).toContain("<script");
    expect((await demo.kill("SIGINT")).code).toBe(0);
    expect(written()).toEqual(["gavel"]);
  }
});
