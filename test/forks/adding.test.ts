import { afterAll, beforeAll, expect, it } from "vitest";
import { KNOWN_DAOS } from "../../chain/dialects/known-daos.ts";
import { unescaped } from "../support/followed.ts";
import { published } from "../support/governors/artifacts.ts";
import { deployGovernor } from "../support/governors.ts";
import { stageIn, startSurroundings } from "../support/stage.ts";

const NOUNS = KNOWN_DAOS.find(({ name }) => name === "Nouns").address;
let stage, dao;

beforeAll(async () => {
  stage = stageIn(await startSurroundings({}, {}, { chainId: 1 }));
  await stage.start();
  dao = await deployGovernor(stage.chain.url, "oz5");
});
afterAll(() => stage.close());

async function add(governor) {
  const { channel, moderator } = await stage.server();
  return unescaped(await moderator.command(channel, "dao add", { governor, channel }));
}

async function suggested(governor) {
  const { channel, moderator } = await stage.server();
  return moderator.autocomplete(channel, "dao add", "governor", { governor });
}

it("suggests well-known DAOs as one types, and says which are on a chain that it lacks", async () => {
  expect((await suggested(" NOUNS dao")).map(({ name }) => name)).toEqual(["Lil Nouns · Ethereum", "Nouns · Ethereum"]);
  expect(await suggested("arbitrum tre")).toMatchObject([
    { name: expect.stringMatching(/^Arbitrum Treasury.*not connected/) },
  ]);
  expect(await suggested(dao.address)).toEqual([]);
  expect(await add("Optimism")).toMatch(/to which Gavel is not connected.*RPC_URL/);
  expect(await add("arbitrum")).toContain("That could be Arbitrum Core or Arbitrum Treasury");
});

it("follows a suggestion only once probing has found a governor there", async () => {
  const { name, value } = (await suggested("nouns")).at(-1);
  expect(await add(value)).toContain("No contract is deployed");

  const real = await deployGovernor(stage.chain.url, "nouns");
  const { rpc } = real.node;
  await rpc("hardhat_setCode", NOUNS, await rpc("eth_getCode", real.address, "latest"));
  for (let slot = 0; slot < 16; slot++) {
    const at = `0x${slot.toString(16)}`;
    await rpc("hardhat_setStorageAt", NOUNS, at, await rpc("eth_getStorageAt", real.address, at, "latest"));
  }
  for (const typed of [value, name, "nouns dao"])
    expect(await add(typed)).toMatch(/Now following \*\*Nouns\*\*.*Nouns DAO V2/s);
});

it.each([
  "https://www.tally.xyz/gov/eip155:1:ADDRESS",
  "<https://www.tally.xyz/gov/orchard/proposal/7?govId=eip155%3A1%3AADDRESS>",
  "https://vote.example.org/contracts/ADDRESS?ref=0x70997970c51812dc3a010c7d01b50e0d17dc79c8",
  "etherscan.io/address/ADDRESS#code",
])("takes the link %s", async (link) => {
  expect(await add(link.replace("ADDRESS", dao.address))).toContain("Now following");
});

it.each(["https://www.tally.xyz/gov/uniswap", "https://nouns.wtf/vote/700", "vote.optimism.io/proposals"])(
  "says that %s holds no address",
  async (link) => {
    expect(await add(link)).toContain("That link holds no address");
  },
);

it.each([
  ["an Aragon voting plugin", "@aragon/osx-ethers/dist/bundle-cjs.js", "TokenVoting__factory"],
  ["an Aragon DAO", "@aragon/osx-ethers/dist/bundle-cjs.js", "DAO__factory"],
  [
    "a Moloch DAO",
    "./node_modules/@daohaus/baal-contracts/dist/src/types/factories/contracts/Baal__factory.js",
    undefined,
  ],
])("names %s as not supported yet", async (kind, path, name) => {
  const { address } = await dao.node.deploy(dao.deployer, published(path, name));
  expect(await add(address)).toContain(`is ${kind}, which Gavel does not support yet`);
});
