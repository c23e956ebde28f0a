import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PermissionsBitField } from "discord.js";
import { afterAll, beforeAll, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying } from "../support/channel.ts";
import { spawnGavel } from "../support/process.ts";
import { startSurroundings } from "../support/stage.ts";

let around;
beforeAll(async () => {
  around = await startSurroundings();
});
afterAll(() => around.close());

const start = (env) => spawnGavel(["start"], env, around.folder);

it("stops with one message that names each bad setting and quotes none", async () => {
  const bad = {
    RPC_URL: `${around.rpc.url},node.example/SECRETKEY`,
    PUBLIC_URL: "http://vote.example.org",
    PORT: "eighty",
  };
  const { code, output } = await start({ ...bad, DISCORD_API_URL: around.discord.apiUrl }).ended;
  expect(code).toBe(1);
  expect(
    output
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.trim().split(" ")[0]),
  ).toEqual(["DISCORD_TOKEN", "RPC_URL", "PUBLIC_URL", "PORT"]);
  expect(output).not.toContain("SECRETKEY");
});

it("says how to mend a token that Discord refuses", async () => {
  const { code, output } = await start({ ...around.env, DISCORD_TOKEN: "not.the-right.token" }).ended;
  expect([code, output]).toEqual([1, expect.stringContaining("Discord refused DISCORD_TOKEN")]);
  expect(output).not.toContain("the-right");
});

it("says which port is taken", async () => {
  const PORT = new URL(around.rpc.url).port;
  expect(await start({ ...around.env, PORT }).ended).toEqual({
    code: 1,
    output: expect.stringContaining(`Port ${PORT} is taken`),
  });
});

it("runs from a .env saved by Notepad, is invited with enough permissions, and drains on SIGTERM", async () => {
  const lines = Object.entries(around.env).map(([name, value]) => `${name} = "${value}";`);
  writeFileSync(join(around.folder, ".env"), `\ufeffMy settings\r\n\r\n${lines.join("\r\n")}`, "utf16le");
  const gavel = start({ DISCORD_API_URL: around.discord.apiUrl });
  await gavel.says("/oauth2/authorize");
  const invite = new URL(/http\S+authorize\S+/.exec(gavel.output())[0]);
  expect(invite.searchParams.get("client_id")).toBe(around.discord.botId);
  const botPermissions = BigInt(invite.searchParams.get("permissions"));
  expect(
    new PermissionsBitField(botPermissions).any(["Administrator", "ManageGuild", "ManageMessages", "MentionEveryone"]),
  ).toBe(false);
  expect((await fetch(`${around.url}/demo-wallet/wallet.js`)).status).toBe(404);

  const dao = await deployLocalDao(around.chain.url, { name: "Started", membership: { kind: "token" } });
  const everyonePermissions = ["ViewChannel", "UseApplicationCommands"];
  const { channel, member } = await around.server(dao.governor, { botPermissions, everyonePermissions });
  await dao.propose(localAccount(0).address, "Hello");
  const card = await cardSaying(channel, "Hello");

  const { promise: held, resolve: release } = Promise.withResolvers();
  around.rpc.faults.intercept = () => held;
  const reply = member.click(card, "For");
  await expect.poll(() => member.sees(channel).at(-1).loading).toBe(true);
  const ended = gavel.kill("SIGTERM");
  await expect
    .poll(() =>
      fetch(`${around.url}/healthz`).then(
        ({ ok }) => ok,
        () => false,
      ),
    )
    .toBe(false);
  release(undefined);
  expect((await reply).text).toContain("has not opened yet");
  expect(await ended).toEqual({ code: 0, output: expect.stringContaining("Gavel has stopped") });
  for (const secret of [around.discord.token, around.rpc.url]) expect(gavel.output()).not.toContain(secret);
});

it.each([
  ["start", "Gavel is running"],
  ["doctor", "Database"],
  ["--help", "Usage"],
])("gavel %s loads neither Hardhat nor a compiler", async (command, sign) => {
  const LOADS_FILE = join(around.folder, `loads of ${command}`);
  const NODE_OPTIONS = `--import ${new URL("../support/note-loads.ts", import.meta.url)}`;
  const gavel = spawnGavel([command], { ...around.env, LOADS_FILE, NODE_OPTIONS }, around.folder);
  await gavel.says(sign).finally(() => gavel.kill("SIGTERM"));
  const packages = new Set(readFileSync(LOADS_FILE, "utf8").match(/(?<=node_modules\/)[^/]+/g));
  expect(packages).toContain("commander");
  expect(packages.intersection(new Set(["hardhat", "solc", "@nomicfoundation"]))).toEqual(new Set());
});
