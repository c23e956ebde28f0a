import { toBeHex } from "ethers";
import { beforeAll, expect, test } from "vitest";
import { connectForTest, useProxiedChain } from "../../test/support/governors/proxied-chain.ts";

/** Emits one empty log. */
const [EMITTER, EMITTER_CODE] = [toBeHex(0xa000, 20), "0x5f5fa000"];
const QUIET_BLOCKS = 2000;
const rig = useProxiedChain();

beforeAll(async () => {
  await rig.node.rpc("hardhat_setCode", EMITTER, EMITTER_CODE);
  await rig.node.mine(QUIET_BLOCKS + 5);
  await rig.node.send((await rig.node.rpc("eth_accounts"))[0], { to: EMITTER });
});

/** Reads the blocks before the chain's only log, and gives the most that one request for them took in. */
async function widestRead(faults, last = QUIET_BLOCKS) {
  rig.proxy.faults = faults;
  const { chain } = await connectForTest([rig.proxy.url]);
  await chain.block("latest");
  const query = { addresses: [EMITTER], topics: [], from: 0, to: last, knownAt: 0, newestFirst: true };
  let widest = 0;
  for await (const { from, to } of chain.logs(query)) widest = Math.max(widest, to - from + 1);
  return widest;
}

test("a node is trusted with wide ranges, though the chain's only logs are newer than those sought", async () => {
  expect(await widestRead({})).toBeGreaterThan(1000);
});

test("a node that answers wide ranges with nothing is caught by a newer log too", async () => {
  expect(await widestRead({ emptyOver: 50 })).toBeLessThanOrEqual(50);
});

test("a node that has shown no log is not trusted for refusing the search of newer blocks", async () => {
  expect(await widestRead({ emptyOver: 50, maxBlocks: 300 }, 200)).toBeLessThanOrEqual(50);
});
