import { id } from "ethers";
import { beforeAll, expect, test } from "vitest";
import { wordCaveats } from "../governance/governor/caveats.ts";
import { Refusal } from "../governance/refusal.ts";
import { published } from "../test/support/governors/artifacts.ts";
import { useProxiedChain } from "../test/support/governors/proxied-chain.ts";
import { deployGovernor, type TestDao } from "../test/support/governors.ts";
import { detectGovernor } from "./detect-governor.ts";
import { RpcUnavailable } from "./errors.ts";
import { findStartBlock } from "./start-block.ts";

const rig = useProxiedChain();
let five: TestDao;
let alpha: TestDao;

beforeAll(async () => {
  five = await deployGovernor(rig.url, "oz5");
  alpha = await deployGovernor(rig.url, "alpha");
});

async function deployOther() {
  const code = published(
    "@safe-global/safe-smart-account/build/artifacts/contracts/libraries/MultiSend.sol/MultiSend.json",
  );
  const { address } = await rig.node.deploy(five.deployer, code);
  return { address, block: (await rig.node.head()).number };
}

test.each([
  ["a wallet", () => five.stranger, /No contract is deployed at 0x.* on Local chain/],
  ["a token", () => five.token, /is a token, not a governor/],
  ["Compound's kind of token", () => alpha.token, /is a token, not a governor/],
  ["a TimelockController", () => five.timelock, /is a timelock/],
  ["any other contract", async () => (await deployOther()).address, /not a governor that Gavel knows/],
])("%s is named for what it is", async (_, address, words) => {
  const error = await detectGovernor(rig.chain, await address()).catch((error) => error);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toMatch(words);
});

test("Compound's timelock, which accepts any call, points to its governor", async () => {
  await expect(detectGovernor(rig.chain, alpha.timelock)).rejects.toThrow(`Its admin is ${alpha.address}`);
});

test.each([
  ["timelock()", "503"],
  ["clock()", { message: "something we have never read", code: -1 }],
  ["proposalNeedsQueuing(uint256)", { message: "header not found" }],
])("a node that fails on %s is not taken for a governor without it", async (signature, failure) => {
  rig.proxy.faults.intercept = ({ params }) =>
    params[0]?.data?.startsWith(id(signature).slice(0, 10)) ? failure : undefined;
  await expect(detectGovernor(rig.chain, five.address)).rejects.toThrow(RpcUnavailable);
});

test("a node that fails now and then gives the same profile", async () => {
  const profile = await detectGovernor(rig.chain, five.address);
  let calls = 0;
  const spoilt = new Set();
  rig.proxy.faults.intercept = ({ params }) => {
    const key = JSON.stringify(params);
    if (spoilt.has(key) || ++calls % 3 !== 0) return undefined;
    spoilt.add(key);
    return ["503", "cut", "garbage"][spoilt.size % 3];
  };
  expect(await detectGovernor(rig.chain, five.address.toUpperCase().replace("X", "x"))).toEqual(profile);
  expect(spoilt.size).toBeGreaterThan(3);
});

test("a backend that lags behind the one before it is not taken for a governor without a quorum", async () => {
  const profile = await detectGovernor(rig.chain, five.address);
  await rig.node.mine(2);
  let quorumReads = 0;
  rig.proxy.faults.intercept = ({ params }) => {
    const first = params[0]?.data?.startsWith(id("quorum(uint256)").slice(0, 10)) && ++quorumReads === 1;
    rig.proxy.faults.lagBlocks = first ? 2 : 0;
  };
  expect(await detectGovernor(rig.chain, five.address)).toEqual(profile);
  expect(quorumReads).toBe(2);
});

test("on Arbitrum a governor counts Ethereum's blocks, unless its clock reads the chain's own", async () => {
  rig.proxy.faults.l1BlockNumber = (block) => 20_000_000 + block;
  expect((await detectGovernor(rig.chain, alpha.address)).clock).toBe("l1-block");
  expect((await detectGovernor(rig.chain, five.address)).clock).toBe("block");
});

test("a clock that matches none of the chain's is owned up to", async () => {
  const dao = await deployGovernor(rig.url, "arbitrum");
  expect(wordCaveats(await detectGovernor(rig.chain, dao.address))).toEqual([
    expect.stringContaining("dates shown may be wrong"),
  ]);
});

test("the start block is found in a few requests, or is unknown once its state is gone", async () => {
  const { address, block } = await deployOther();
  for (let i = 0; i < 200; i++) await rig.node.mine();
  expect(await findStartBlock(rig.chain, address)).toBe(block);
  expect(rig.proxy.count()).toBeLessThan(16);
  rig.proxy.faults.keptStates = 128;
  expect(await findStartBlock(rig.chain, address)).toBeNull();
  const fresh = await deployOther();
  expect(await findStartBlock(rig.chain, fresh.address)).toBe(fresh.block);
  rig.proxy.faults.down = true;
  await expect(findStartBlock(rig.chain, address)).rejects.toThrow(RpcUnavailable);
});

test("a node that answers for missing state as if it were empty does not cut history short", async () => {
  const { address, block } = await deployOther();
  await rig.node.mine(1000);
  expect(await rig.node.rpc("eth_getCode", address, `0x${(block + 500).toString(16)}`)).toBe("0x");
  expect(await findStartBlock(rig.chain, address)).toBeNull();
});
