import { formatEther, parseEther, Transaction } from "ethers";
import { expect, it, onTestFinished } from "vitest";
import { freePort } from "../../sandbox/free-port.ts";
import { startProcess } from "../support/process.ts";
import { RELAYER, sentBy } from "../support/relay.ts";
import { deployCrowd, handInAll } from "../support/relay-crowd.ts";
import { startSurroundings } from "../support/stage.ts";

const BUDGET = parseEther("0.0018");

it("shares one budget and one line of nonces between two processes, and hands over when the sender dies", async () => {
  const world = await startSurroundings({ POLL_INTERVAL_MS: "500" });
  const crowd = await deployCrowd(world, 24);
  const settings = { ...crowd.settings, RELAY_DAILY_BUDGET: formatEther(BUDGET) };
  const first = await startProcess(world, settings);
  const processes = [first];
  onTestFinished(async () => {
    await Promise.all(processes.map((each) => each.kill()));
    await world.close();
  });
  const { linkOf, attempts, counted } = await crowd.signAll(await world.server(crowd.governor), "Two servers");
  const port = await freePort();
  processes.push(await startProcess(world, { ...settings, PORT: `${port}` }));
  const links = [linkOf(0), linkOf(0).replace(`:${world.env.PORT}/`, `:${port}/`)];

  const signed = new Map();
  world.rpc.faults.intercept = async ({ method, params }) => {
    if (method !== "eth_sendRawTransaction") return;
    signed.set(params[0], Transaction.from(params[0]));
    if (signed.size === 4) await first.kill();
  };
  const outcomes = await handInAll(attempts, (at) => links[signed.size < 4 ? at % 2 : 1]);

  const landed = outcomes.filter(({ state }) => state === "confirmed").length;
  expect(landed).toBeGreaterThan(4);
  expect(outcomes.filter(({ message }) => message.includes("daily budget"))).toHaveLength(24 - landed);
  expect(landed).toBeLessThan(24);
  expect([(await counted()).length, await sentBy(crowd.node, RELAYER.address)]).toEqual([landed, landed]);
  expect(new Set([...signed.values()].map(({ nonce, data }) => `${nonce} ${data}`)).size).toBe(landed);
  expect(parseEther("1") - (await crowd.node.balance(RELAYER.address))).toBeLessThanOrEqual(BUDGET);
}, 300_000);
