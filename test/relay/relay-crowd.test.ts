import { formatEther, parseEther } from "ethers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startProcess } from "../support/process.ts";
import { RELAYER, sentBy } from "../support/relay.ts";
import { deployCrowd, handInAll } from "../support/relay-crowd.ts";
import { startSurroundings } from "../support/stage.ts";

const SLOW = { timeout: 300_000 };
const AMPLE = parseEther("0.1");
let world, crowd, gavel, server;

const spent = async () => parseEther("1") - (await crowd.node.balance(RELAYER.address));

beforeAll(async () => {
  world = await startSurroundings({ POLL_INTERVAL_MS: "500" });
  crowd = await deployCrowd(world, 200);
  crowd.settings.RELAY_DAILY_BUDGET = formatEther(AMPLE);
  gavel = await startProcess(world, crowd.settings);
  server = await world.server(crowd.governor);
});

afterAll(async () => {
  await gavel.kill();
  await world.close();
});

it("lands 200 votes at once exactly once each, though the process is killed in the middle", SLOW, async () => {
  const { linkOf, attempts, counted } = await crowd.signAll(server, "All at once");
  const killed = Promise.withResolvers();
  // The node gets this transaction only when the process that signed it is dead.
  world.rpc.faults.intercept = async ({ method }) => {
    if (method === "eth_sendRawTransaction" && world.rpc.count(method) === 70) killed.resolve(await gavel.kill());
  };
  const outcomes = handInAll(attempts, linkOf);
  await killed.promise;
  expect((await counted()).length).toBeLessThanOrEqual(70);
  gavel = await startProcess(world, crowd.settings);

  expect((await outcomes).map(({ state }) => state)).toEqual(Array(200).fill("confirmed"));
  expect((await counted()).sort()).toEqual(crowd.voters.map(({ address }) => address).sort());
  expect(await sentBy(crowd.node, RELAYER.address, "pending")).toBe(200);
  expect(await spent()).toBeLessThanOrEqual(AMPLE);
});

it("keeps to the budget when 40 votes race for what is left of it", SLOW, async () => {
  const { linkOf, attempts, counted } = await crowd.signAll(server, "Over budget", 40);
  const budget = ((await spent()) * 11n) / 10n;
  await gavel.kill("SIGTERM");
  gavel = await startProcess(world, { ...crowd.settings, RELAY_DAILY_BUDGET: formatEther(budget) });

  const outcomes = await handInAll(attempts, linkOf);
  const refused = outcomes.filter(({ state }) => state === "failed");
  expect(new Set(refused.map(({ message }) => message))).toEqual(new Set([expect.stringContaining("daily budget")]));
  expect(await counted()).toHaveLength(40 - refused.length);
  expect(40 - refused.length).toBeGreaterThan(5);
  expect(await spent()).toBeLessThanOrEqual(budget);
});
