import { dataLength } from "ethers";
import { afterAll, beforeAll, beforeEach, expect, it } from "vitest";
import { connectChains } from "../../chain/connect.ts";
import { detectGovernor } from "../../chain/detect-governor.ts";
import { startLocalChain } from "../../sandbox/local-chain.ts";
import { deployHostileGovernor } from "./hostile-governor.ts";

let chain, hostile, id;

beforeAll(async () => {
  chain = await startLocalChain();
});
beforeEach(async () => {
  hostile = await deployHostileGovernor(chain.url);
  id = await hostile.propose();
});
afterAll(() => chain.close());

const read = async (name, ...args) => (await hostile.contract.read(name, ...args))[0];
const raw = (name) => {
  const data = hostile.contract.abi.encodeFunctionData(name, [id]);
  return hostile.node.rpc("eth_call", { to: hostile.address, data }, "latest");
};

it("passes for a governor with counted ids", async () => {
  const chains = await connectChains([chain.url]);
  const profile = await detectGovernor(chains.list()[0], hostile.address).finally(() => chains.close());
  expect(profile).toMatchObject({ dialect: "oz5", ids: "counted", features: { tally: "proposalVotes" } });
});

it.each([
  ["one byte", /^1 bytes/],
  ["megabytes", /^2097152 bytes/],
  ["revert", /revert/],
  ["burn gas", /out of gas/],
])("answers with %s, from state() or from everywhere", async (how, expected) => {
  const outcome = (name) => raw(name).then((data) => `${dataLength(data)} bytes`, String);
  await hostile.answer(how);
  expect(await outcome("state")).toMatch(expected);
  expect(await outcome("proposalVotes")).toBe("96 bytes");
  await hostile.answer(how, { everywhere: true });
  expect(await outcome("proposalVotes")).toMatch(expected);
});

it("keeps a proposal from opening or closing, and miscounts, until it behaves", async () => {
  await hostile.keepPending();
  await hostile.node.mine(100);
  expect(await read("state", id)).toBe(0n);
  await hostile.keepPending(false);
  await hostile.moveDeadlines();
  await hostile.claimCount();
  expect(await read("proposalDeadline", id)).toBe(BigInt((await hostile.node.head()).number + 1));
  expect([await read("state", id), await read("latestProposalId")]).toEqual([1n, 2n ** 200n]);
  await hostile.behave();
  expect([await read("state", id), await read("latestProposalId")]).toEqual([3n, 1n]);
});

it("logs many votes, and counts only those that are not forged", async () => {
  expect((await hostile.vote(id, 1000)).logs).toHaveLength(1000);
  expect((await hostile.forgeVotes(id, 2)).logs).toHaveLength(2);
  expect((await read("proposalVotes", id))[1]).toBe(1000n * 10n ** 18n);
});

it("logs a proposal whose 300 calldatas are each most of the log", async () => {
  await hostile.proposeSharingOffset();
  const [{ data }] = await hostile.node.rpc("eth_getLogs", { address: hostile.address, fromBlock: "latest" });
  const word = (at) => Number(`0x${data.slice(2 + 2 * at, 66 + 2 * at)}`);
  const list = word(5 * 32);
  const sizes = Array.from({ length: word(list) }, (_, index) => word(list + 32 + word(list + 32 + 32 * index)));
  expect(dataLength(data)).toBeLessThan(53_000);
  expect(sizes).toEqual(Array(300).fill(32_768));
});
