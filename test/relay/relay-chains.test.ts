import { getAddress, parseEther, toQuantity } from "ethers";
import { afterAll, beforeAll, beforeEach, expect, it } from "vitest";
import { readConfig } from "../../cli/config.ts";
import { checkRelayer } from "../../cli/doctor/check-relayer.ts";
import { relayOptionsOf } from "../../cli/relay-settings.ts";
import { startLocalChain } from "../../sandbox/local-chain.ts";
import { cardSaying } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { openProposal, RELAYER, reconfigure, sentBy } from "../support/relay.ts";
import { queryOf } from "../support/rows.ts";
import { startRpcProxy } from "../support/rpc-proxy.ts";
import { nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage, base, baseRpc, home, twin, bothUrls, address;

/** A DAO with an open proposal, and a server that follows it. */
async function follow(dao, chainId) {
  const server = await stage.server();
  await server.moderator.command(server.channel, "dao add", {
    governor: dao.address,
    channel: server.channel,
    chain: `${chainId}`,
  });
  const link = await (await openProposal(dao, server)).linkFor("for");
  const isFree = async () => (await nextStep(link, dao.voters[0], { chainId })).kind === "typed-data";
  return { dao, server, isFree };
}

async function doctor() {
  const config = readConfig(stage.env);
  const findings = await checkRelayer(config.RPC_URL, relayOptionsOf(config), config.DATABASE_URL);
  return findings.map(({ level, text }) => `${level} ${text}`).join("\n");
}

beforeAll(async () => {
  stage = await startStage({ RELAYER_PRIVATE_KEY: RELAYER.privateKey });
  base = await startLocalChain({ chainId: 8453 });
  baseRpc = await startRpcProxy(base.url);
  bothUrls = `${stage.rpc.url},${baseRpc.url}`;
  const daos = [await deployGovernor(stage.chain.url, "oz5"), await deployGovernor(base.url, "oz5")];
  expect(daos[1].address).toBe(daos[0].address);
  address = getAddress(daos[0].address);
  for (const { node } of daos) await node.rpc("hardhat_setBalance", RELAYER.address, toQuantity(parseEther("1")));
  home = await follow(daos[0], 31337);
  twin = { dao: daos[1] };
});
beforeEach(async () => {
  baseRpc.faults = {};
  await reconfigure(stage, { RELAY_DAOS: "", AUTO_EXECUTE_DAOS: "" });
  await queryOf(stage, "delete from settings where name like 'relay_%'");
});
afterAll(async () => {
  await stage.close();
  await baseRpc.close();
  await base.close();
});

it("goes on paying for a followed DAO beside a dead URL, and stops when that shows the same governor", async () => {
  baseRpc.faults.down = true;
  await reconfigure(stage, { RPC_URL: bothUrls, RELAY_DAOS: address });
  expect(await home.isFree()).toBe(true);
  expect(await doctor()).toContain(`warn ${address} is paid for on Local chain for now`);
  baseRpc.faults = {};
  await expect.poll(home.isFree).toBe(false);
  baseRpc.faults.down = true;
  await reconfigure(stage, {});
  expect(await home.isFree()).toBe(false);
});

it("keeps to its chain when one with the same address is added, and a server follows that", async () => {
  await reconfigure(stage, { RPC_URL: stage.rpc.url, RELAY_DAOS: address, AUTO_EXECUTE_DAOS: address });
  expect(await home.isFree()).toBe(true);
  await reconfigure(stage, { RPC_URL: bothUrls });
  twin = await follow(twin.dao, 8453);
  expect([await home.isFree(), await twin.isFree()]).toEqual([true, false]);
  expect(await doctor()).toMatch(new RegExp(`^ok .* on Local chain.*\nok ${address} is bound to Local chain.*$`));

  for (const [{ dao, server }, state] of [
    [twin, "Passed"],
    [home, "Queued"],
  ]) {
    const { proposal, title } = await openProposal(dao, server);
    await dao.vote(proposal, dao.voters[0], "for");
    await dao.closeVoting(proposal);
    await cardSaying(server.channel, title, state);
  }
  expect(await sentBy(twin.dao.node, RELAYER.address)).toBe(0);
});

it("pays on neither of two chains that have the address, until the operator names one", async () => {
  await reconfigure(stage, { RPC_URL: bothUrls, RELAY_DAOS: address });
  [home, twin] = [await follow(home.dao, 31337), await follow(twin.dao, 8453)];
  expect([await home.isFree(), await twin.isFree()]).toEqual([false, false]);
  const words = `${address} is a governor on Base and Local chain, so Gavel pays for it on none. Write its chain`;
  expect(await doctor()).toContain(`FAIL ${words}`);
  expect(stage.logged.filter((line) => line.includes(words))).toHaveLength(1);

  await reconfigure(stage, { RELAY_DAOS: `base:${address}` });
  expect([await home.isFree(), await twin.isFree()]).toEqual([false, true]);
});

it("does not bind to where a server adds the address while another chain's URL is dead", async () => {
  await queryOf(stage, "delete from follows");
  baseRpc.faults.down = true;
  await reconfigure(stage, { RPC_URL: bothUrls, RELAY_DAOS: address });
  const { isFree } = await follow(home.dao, 31337);
  await reconfigure(stage, {});
  expect(await isFree()).toBe(false);
  expect(await doctor()).toContain(`warn ${address} is not paid for yet. A URL in RPC_URL does not answer`);
});
