import { exec } from "node:child_process";
import { cpSync, globSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { spawnGavel } from "../support/process.ts";
import { startSurroundings } from "../support/stage.ts";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
/** The machine's own Node, as a user has it, and not the one that npm scripts run on. */
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);
const OF_THIS_RUN = /^npm_(package|lifecycle|config_(local_prefix|user_agent|allow_scripts))|^NODE_(?!EXTRA_CA_CERTS)/;
const env = { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THIS_RUN.test(name))), PATH };

let around, modules, elsewhere, installed, governor;

const shell = (command, cwd) => promisify(exec)(command, { cwd, env: { ...env, npm_config_audit: "false" } });

function gavel(args, settings = {}) {
  const running = spawnGavel(args, { PATH, ...settings }, elsewhere, [join(modules, ".bin/gavel")]);
  onTestFinished(() => running.kill("SIGTERM"));
  return running;
}

/** Every file and folder, with the time of its last change. */
function contentsOfModules() {
  const paths = readdirSync(modules, { recursive: true, encoding: "utf8" });
  return new Set(["", ...paths].map((path) => `${path} ${lstatSync(join(modules, path)).mtimeMs}`));
}

const written = () => [...contentsOfModules().difference(installed)];

beforeAll(async () => {
  around = await startSurroundings();
  const project = join(around.folder, "a project");
  [modules, elsewhere] = [join(project, "node_modules"), join(around.folder, "elsewhere")];
  for (const folder of [project, elsewhere]) mkdirSync(folder);
  writeFileSync(join(project, "package.json"), "{}");
  await shell(`npm pack --ignore-scripts --pack-destination "${project}"`, CHECKOUT);
  await shell(`npm install --prefer-offline ./${globSync("*.tgz", { cwd: project })[0]}`, project);
  // As npm on Node 20 leaves it, whichever Node this machine has.
  for (const native of globSync("@nomicfoundation/edr-*", { cwd: modules })) {
    rmSync(join(modules, native), { recursive: true });
  }
  installed = contentsOfModules();
});

afterAll(() => around.close());

it("deploys a DAO from another folder, without Hardhat's native package", async () => {
  cpSync(join(modules, "gavel-bot/examples"), elsewhere, { recursive: true });
  const settings = { RPC_URL: around.rpc.url, DEPLOYER_PRIVATE_KEY: localAccount(0).privateKey };
  const { code, output } = await gavel(["deploy", "token.json", "--yes"], settings).ended;
  expect(code, output).toBe(0);
  governor = /governor:(0x\w{40})/.exec(output)[1];
  expect(written()).toEqual([]);
});

it("holds no code under the GPL, and depends on none", () => {
  const own = globSync("gavel-bot/**/*.{js,json,sol}", { cwd: modules, exclude: ["gavel-bot/node_modules"] });
  const manifests = globSync("**/package.json", { cwd: modules });
  // Hardhat names an artifact's folder for its source.
  const read = (path) => (lstatSync(join(modules, path)).isFile() ? readFileSync(join(modules, path), "utf8") : "");
  expect([own.length, manifests.length].map((count) => count > 100)).toEqual([true, true]);
  expect(own.filter((path) => /License-Identifier: *A?GPL|GNU (Affero )?General Public/.test(read(path)))).toEqual([]);
  expect(manifests.filter((path) => /"license": *"A?GPL/.test(read(path)))).toEqual([]);
});

it("starts without it too, follows that DAO and serves its pages", async () => {
  const bot = gavel(["start"], { ...around.env, DATABASE_URL: "" });
  await bot.says("Gavel is running");
  const { channel, member } = await around.server(governor);
  const page = await (await fetch((await member.command(channel, "link")).link)).text();
  expect((await fetch(new URL(/<script[^>]+src="([^"]+)"/.exec(page)[1], around.url))).status).toBe(200);
  expect((await bot.kill("SIGTERM")).code).toBe(0);
  expect(readdirSync(join(elsewhere, "data"))).toContain("gavel.db");
  expect(written()).toEqual([]);
});

it("names the one command that the demo needs, and runs after it", async () => {
  const { code, output } = await gavel(["demo"]).ended;
  expect([code, output.match(/npm install .*/g)], output).toEqual([1, [expect.any(String)]]);
  await shell(/npm install .*/.exec(output)[0], elsewhere);
  installed = contentsOfModules();

  const demo = gavel(["demo"]);
  await demo.says("http://");
  expect(await (await fetch(/http:\S+/.exec(demo.output())[0])).text()).toContain("<script");
  expect((await demo.kill("SIGINT")).code).toBe(0);
  expect(written()).toEqual([]);
});
