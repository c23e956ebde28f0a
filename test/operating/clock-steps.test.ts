import { parseEther, toQuantity } from "ethers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { fromJson, toJson } from "../../db/json.ts";
import { cardSaying } from "../support/channel.ts";
import { deployGovernor, walletOf } from "../support/governors.ts";
import { actFree, openProposal, RELAYER, reconfigure, signFree } from "../support/relay.ts";
import { MINUTE, relayProbes } from "../support/relay-probes.ts";
import { ask, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const DAY = 86_400_000;
const YEAR = 365 * DAY;
const SPENT = "daily budget for network fees has too little left";
let stage, dao, server, alice, bob, sql, settled, broadcasts;

/** Each start tidies at once, and a stop waits for that. */
async function restart(whileStopped = () => {}) {
  await stage.stop();
  await whileStopped();
  await stage.start();
}
const count = async (table) => (await sql(`select * from ${table}`)).length;

beforeAll(async () => {
  stage = await startStage({ RELAYER_PRIVATE_KEY: RELAYER.privateKey });
  dao = await deployGovernor(stage.chain.url, "oz5");
  ({ sql, settled, broadcasts } = relayProbes(stage));
  [alice, bob] = dao.voters.map(walletOf);
  await dao.node.rpc("hardhat_setBalance", RELAYER.address, toQuantity(parseEther("1")));
  await reconfigure(stage, { RELAY_DAOS: dao.address });
  server = await stage.server(dao.address);
});
afterAll(() => stage.close());

it("replaces a stuck vote after a minute, though the clock has gone back a day", async () => {
  const { linkFor } = await openProposal(dao, server);
  await dao.node.rpc("evm_setAutomine", false);
  stage.stepClock(DAY);
  const link = await linkFor("for");
  await ask(link, "progress", await signFree(link, alice));
  await expect.poll(() => broadcasts().length).toBe(1);
  stage.stepClock(-DAY);
  stage.wait(MINUTE);
  await expect.poll(() => broadcasts().length).toBe(2);
  await dao.node.rpc("evm_setAutomine", true);
  await dao.node.mine();
  await settled();
});

it("lets no link outlive its time, whichever way the clock has stepped", async () => {
  const newLink = async () => (await server.member.command(server.channel, "link")).link;
  const usual = await newLink();
  stage.stepClock(YEAR);
  const fast = await newLink();
  stage.stepClock(-YEAR - DAY);
  const statuses = () => Promise.all([usual, fast].map(async (link) => (await fetch(link)).status));
  expect(await statuses()).toEqual([200, 200]);
  stage.wait(20 * MINUTE);
  expect(await statuses()).toEqual([400, 400]);
  stage.stepClock(DAY);
});

it("erases nothing and frees no budget for a step forward, running or stopped, but does as time passes", async () => {
  (await stage.server(dao.address)).guild.removeBot();
  await expect.poll(() => count("departures")).toBe(1);
  const { linkFor } = await openProposal(dao, server);
  expect(await actFree(await linkFor("for"), alice)).toMatchObject({ state: "confirmed" });
  await settled();
  // Far more than a vote costs, so that the budget is spent whatever gas costs here.
  await sql("update relay_jobs set cost_gwei = 200000000, state = 'final'");
  const note = async () => (await nextStep(await linkFor("for"), bob.address)).note;
  const links = await count("links");

  stage.stepClock(YEAR);
  expect(await note()).toContain(SPENT);
  await restart(() => stage.stepClock(YEAR));
  expect(await note()).toContain(SPENT);
  await restart(() => stage.stepClock(-2 * YEAR));
  expect(await note()).toContain(SPENT);
  expect([await count("departures"), await count("relay_jobs"), await count("links")]).toEqual([1, 2, links + 3]);

  stage.wait(DAY);
  expect(await note()).toContain("Gavel pays");
});

it("counts a long stop once the chain bears it out", async () => {
  await restart(async () => {
    stage.stepClock(31 * DAY);
    await dao.node.reachTime((await dao.node.head()).timestamp + 32 * 86_400);
    await dao.propose({ description: "# A month on" });
  });
  await cardSaying(server.channel, "A month on");
  await restart();
  await expect.poll(() => count("departures")).toBe(0);
});

it("starts the wait anew for what an earlier release dated by a fast clock", async () => {
  const { linkFor } = await openProposal(dao, server);
  const link = await linkFor("for");
  const far = Date.now() + 10 * YEAR;
  await restart(async () => {
    const [{ id, body }] = await sql("select id, body from relay_jobs");
    const dated = toJson({ ...fromJson(body), endedAt: far, cost: parseEther("0.2") });
    await sql(
      `update relay_jobs set body = '${dated}', charged_until_ms = ${far + DAY}, cost_gwei = 200000000 where id = ${id}`,
    );
    await sql(`insert into departures values ('1', ${far})`);
    await sql(`insert into auto_steps select 'step', id, ${far}, ${far} from daos`);
  });
  const latest = async (column, table) => (await sql(`select cast(max(${column}) as text) as at from ${table}`))[0].at;
  await expect.poll(async () => Number(await latest("left_ms", "departures"))).toBeLessThan(Date.now() + YEAR);
  expect(Number(await latest("due_ms", "auto_steps"))).toBeLessThan(Date.now() + YEAR);
  expect((await nextStep(link, bob.address)).note).toContain(SPENT);
  stage.wait(DAY + MINUTE);
  expect((await nextStep(await linkFor("for"), bob.address)).note).toContain("Gavel pays");
});
