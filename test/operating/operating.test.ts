import { readFileSync } from "node:fs";
import { parseEther, toQuantity, Wallet } from "ethers";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { runDoctor } from "../../cli/doctor/run-doctor.ts";
import { freePort } from "../../sandbox/free-port.ts";
import { localAccount, startLocalChain } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn } from "../support/channel.ts";
import { ENGINE, newDatabase } from "../support/database.ts";
import { spawnGavel, startProcess } from "../support/process.ts";
import { startStage } from "../support/stage.ts";

const METRICS_TOKEN = "only-for-prometheus";
const author = localAccount(0).address;
let stage, dao, guild, channel, member;

beforeAll(async () => {
  stage = await startStage({ METRICS_TOKEN });
  dao = await deployLocalDao(stage.chain.url, { name: "Operated", membership: { kind: "token" } });
  ({ guild, channel, member } = await stage.server(dao.governor));
});
afterEach(() => {
  stage.rpc.faults = {};
  stage.discord.clearFaults();
  channel.overwrite(guild.bot, {});
});
afterAll(() => stage.close());

describe("gavel doctor", () => {
  /** The report's lines by topic. */
  async function doctor(settings = {}) {
    const printed = vi.spyOn(console, "log").mockImplementation(() => {});
    await runDoctor({ ...stage.env, ...settings });
    const lines = printed.mock.calls.map(([line]) => line);
    printed.mockRestore();
    const failed = process.exitCode === 1;
    process.exitCode = undefined;
    const about = (topic) => lines.filter((line) => line.slice(6).startsWith(topic)).join("\n");
    return { failed, about, text: lines.join("\n") };
  }

  it("passes beside a running Gavel, and warns that links are local", async () => {
    const { failed, about } = await doctor();
    expect(failed).toBe(false);
    expect(about("Database")).toMatch(/^ok .* is up to date/);
    expect(about("Discord")).toMatch(/^ok .* for Gavel/);
    expect(about("Channels")).toMatch(/^ok .* can post in 1 channel/);
    expect(about("RPC URL 1")).toMatch(/^ok .*Local chain, at block \d+\. It searches the whole chain/);
    expect(about("Public URL")).toMatch(/^warn .* leads to the running Gavel.* set PUBLIC_URL/);
  });

  it("tests the way in before the first start", async () => {
    const port = await freePort();
    const first = { PORT: `${port}`, DATABASE_URL: await newDatabase(`${stage.folder}/not`, "yet") };
    const { failed, about } = await doctor({ ...first, PUBLIC_URL: `http://127.0.0.1:${port}` });
    expect([failed, about("Database")]).toEqual([false, expect.stringContaining("is new")]);
    expect(about("Public URL")).toContain(`leads to port ${port}, where Gavel will listen`);
    expect((await doctor(first)).about("Public URL")).toMatch(/^FAIL .* by something other than Gavel/);
  });

  it("names each fault with its remedy, and no secret", async () => {
    channel.overwrite(guild.bot, { deny: ["EmbedLinks"] });
    stage.rpc.faults.maxBlocks = 10;
    await dao.node.send("hardhat_mine", [toQuantity(600)]);
    const dead = `http://127.0.0.1:${await freePort()}`;
    const { failed, about, text } = await doctor({ RPC_URL: `${stage.rpc.url},${dead}/SECRETKEY`, PUBLIC_URL: dead });
    expect(failed).toBe(true);
    expect(about("Channels")).toMatch(/^FAIL .*Test server.* Embed Links permission in #proposals\. Allow that/);
    expect(about("RPC URL 1")).toMatch(/^warn .* searches 10 blocks at once.* from_block/);
    expect(about("RPC URL 2")).toMatch(/^FAIL .*ECONNREFUSED.* Check the URL/);
    expect(about("Public URL")).toMatch(/^FAIL .*ECONNREFUSED.* has to lead to 127/);
    expect(text).not.toContain("SECRETKEY");
  });

  it("fails on a node that gives no logs, one that is behind, and a DAO's chain with no node", async () => {
    stage.rpc.faults.intercept = ({ method }) =>
      method === "eth_getLogs" ? { message: "Not in your plan" } : undefined;
    expect((await doctor()).about("RPC URL 1")).toMatch(/^FAIL .* gives no logs.* allows eth_getLogs/);
    const base = await startLocalChain({ chainId: 8453, initialDate: new Date(Date.now() - 7_300_000) });
    onTestFinished(base.close);
    const { about } = await doctor({ RPC_URL: base.url });
    expect(about("RPC URL 1")).toMatch(/^FAIL .*Base.* 2 hours old/);
    expect(about("Chains")).toMatch(/^FAIL .*Local chain.* Add one to RPC_URL/);
  });

  it.each([
    ["0", /^FAIL .* holds 0 ETH .* Send it some ETH/],
    ["0.01", /^warn .* holds 0.01 ETH .* Send it some ETH/],
    ["1", /^ok .* holds 1 ETH on Local chain/],
  ])("judges a relayer that holds %s ETH", async (ether, line) => {
    const { address, privateKey } = Wallet.createRandom();
    await dao.node.send("hardhat_setBalance", [address, toQuantity(parseEther(ether))]);
    expect((await doctor({ RELAYER_PRIVATE_KEY: privateKey, RELAY_DAOS: dao.governor })).about("Relayer")).toMatch(
      line,
    );
  });

  it("exits with 1 on a wrong token, and still checks the rest", async () => {
    const { code, output } = await spawnGavel(["doctor"], { ...stage.env, DISCORD_TOKEN: "wrong" }, stage.folder).ended;
    expect([code, output]).toEqual([1, expect.stringMatching(/ok +Database.*FAIL +Discord .*Reset Token.*1 failure/s)]);
  });
});

describe("/metrics", () => {
  const scrape = (token = METRICS_TOKEN) =>
    fetch(`${stage.url}/metrics`, { headers: { authorization: `Bearer ${token}` } });

  /** The sum of the samples whose line begins so. */
  async function metric(start) {
    const lines = (await (await scrape()).text()).split("\n").filter((line) => line.startsWith(`gavel_${start}`));
    return lines.length > 0 ? lines.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0) : undefined;
  }

  it("wants the token, even from this machine", async () => {
    const answers = [await fetch(`${stage.url}/metrics`), await scrape("only-for-prometheuS"), await scrape()];
    expect(answers.map(({ status }) => status)).toEqual([401, 401, 200]);
  });

  it("times commands and requests, and names no link, server or member", async () => {
    const { link } = await member.command(channel, "link");
    await fetch(link);
    await expect.poll(() => metric('interaction_seconds_count{name="/link"}')).toBe(1);
    await expect.poll(() => metric('http_request_seconds_count{route="/s/:token?",status="200"}')).toBe(1);
    const text = await (await scrape()).text();
    for (const hidden of [link.split("/").at(-1), guild.id, member.id]) expect(text).not.toContain(hidden);
  });

  it("shows a node that fails and a channel that is stuck, and then their recovery", async () => {
    channel.overwrite(guild.bot, { deny: ["SendMessages"] });
    await dao.propose(author, "Held up");
    await expect.poll(() => metric('outbox_depth{channels="failing"}')).toBeGreaterThan(0);
    const lag = await metric('sync_lag_seconds{chain="31337"}');
    stage.rpc.faults.down = true;
    stage.wait(3_600_000);
    await expect.poll(() => metric('rpc_url_up{url="1"}')).toBe(0);
    expect(await metric('sync_lag_seconds{chain="31337"}')).toBeGreaterThan(lag + 2000);
    expect(await metric('outbox_age_seconds{channels="failing"}')).toBeGreaterThanOrEqual(3600);
    expect(await (await scrape()).text()).toMatch(/gavel_rpc_requests_total\{chain="31337",.*outcome="error"\} [1-9]/);
    await expect.poll(() => metric("ready")).toBe(0);

    stage.rpc.faults = {};
    channel.overwrite(guild.bot, {});
    await cardSaying(channel, "Held up");
    await expect.poll(async () => [await metric("outbox_"), await metric("ready")]).toEqual([0, 1]);
  });

  it("has every metric that the example alerts use", async () => {
    const alerts = readFileSync(new URL("../../service/alerts.yml", import.meta.url), "utf8");
    const [text, used] = [await (await scrape()).text(), alerts.match(/gavel_\w+/g)];
    expect(used.length).toBeGreaterThan(5);
    expect(used.filter((name) => !new RegExp(`^${name}[{ ]`, "m").test(text))).toEqual([]);
  });
});

it("tries Discord again at start-up after a passing failure", async () => {
  await stage.stop();
  // discord.js itself makes four attempts at a request.
  const faults = ["/gateway/bot", "/commands"].map((end) =>
    stage.discord.inject({ kind: "error-before", times: 4, when: ({ path }) => path.endsWith(end) }),
  );
  await stage.start();
  expect(faults.map(({ hits }) => hits)).toEqual([4, 4]);
  expect(stage.logged.filter((line) => line.includes("Discord is not answering; trying again"))).toHaveLength(2);
  expect((await member.command(channel, "proposals")).text).toContain("Held up");
});

it("backs up beside a running Gavel, refuses a second, and goes on from the backup after a kill", async () => {
  const says = {
    sqlite: { second: "Another Gavel is running", restore: ".replaced-" },
    postgres: { second: `Port ${stage.env.PORT} is taken`, restore: "Restored from backup.db. Start Gavel." },
  }[ENGINE];
  const gavel = (args, settings = {}) =>
    spawnGavel(args, { DATABASE_URL: stage.env.DATABASE_URL, ...settings }, stage.folder).ended;
  const { link } = await member.command(channel, "link");
  await stage.stop();
  const first = await startProcess(stage, { METRICS_TOKEN: "" });
  onTestFinished(() => first.kill());
  expect((await fetch(`${stage.url}/metrics`)).status).toBe(404);
  const [second, backup] = await Promise.all([gavel(["start"], stage.env), gavel(["backup", "backup.db"])]);
  expect(second).toEqual({ code: 1, output: expect.stringContaining(says.second) });
  expect(backup).toEqual({ code: 0, output: expect.stringContaining("Backed up to backup.db") });

  await first.kill();
  await dao.propose(author, "While it was down");
  // On SQLite this is the same file, which the restore sets aside.
  stage.env.DATABASE_URL = await newDatabase(stage.folder);
  expect(await gavel(["restore", "backup.db"])).toEqual({ code: 0, output: expect.stringContaining(says.restore) });
  await stage.start();
  await cardSaying(channel, "While it was down");
  expect(cardsIn(channel)).toHaveLength(2);
  expect((await fetch(link)).status).toBe(200);
});
