import { readFileSync } from "node:fs";
import { StandardMerkleTree } from "@openzeppelin/merkle-tree";
import { Contract, parseEther, toBeHex } from "ethers";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { allocationTree } from "../../governance/launch/allocations.ts";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { testNode } from "../support/governors/node.ts";
import { launch } from "../support/membership.ts";
import { preview } from "../support/proposing.ts";
import { linkWallet, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const [ann, bo, cy] = [1, 2, 3].map(localAccount);
const saying = (text) => expect.stringContaining(text);
let stage;

beforeAll(async () => {
  stage = await startStage({ POLL_INTERVAL_MS: "600000" });
});
afterAll(() => stage.close());

it("makes the tree that OpenZeppelin's own tool makes", () => {
  const entries = [ann, bo, cy].map(({ address }, at) => [address.toLowerCase(), 10n ** BigInt(at * 20)]);
  const theirs = StandardMerkleTree.of(entries, ["address", "uint256"]);
  const ours = allocationTree(new Map(entries));
  expect([ours.root, ours.proofOf(entries[1][0])]).toEqual([theirs.root, theirs.getProof(entries[1])]);
});

it("lets 3,000 founding holders claim with /join, on a node that gives ten blocks at a time, and vests another's", async () => {
  const many = Array.from({ length: 2998 }, (_, index) => ({ address: toBeHex(0x10000 + index, 20), amount: "1" }));
  const vested = { address: cy.address, amount: "2400", vesting: "24 months", cliff: "6 months" };
  const allocations = [{ address: ann.address, amount: "12.5" }, ...many, { address: bo.address, amount: "7" }, vested];
  const world = await launch(stage, { kind: "token", symbol: "GOV", distribution: "claim", allocations });
  const { token, node } = world;
  await node.send("hardhat_mine", ["0x400"]);
  stage.rpc.faults = { maxBlocks: 10 };
  onTestFinished(() => Object.assign(stage.rpc, { faults: {} }));

  const { link } = await world.command("join");
  expect(await world.walk(link, bo.address)).toEqual(["Claim 7 GOV", saying("received 7 GOV")]);
  expect(await world.walk(link, bo.address)).toEqual([saying("This link is used up")]);
  expect((await nextStep(link, await world.newcomer())).refusal).toContain("no founding allocation left");
  await linkWallet(world.member, world.channel, ann);
  expect((await world.command("join")).text).toContain("Claim the 12.5 GOV that it was allocated");
  await world.walk((await world.command("join", { for: ann.address })).link, bo.address);
  const votes = await Promise.all([ann, bo, cy].map(({ address }) => token.getVotes(address)));
  expect(votes).toEqual(["12.5", "7", "2400"].map((amount) => parseEther(amount)));

  const [minted] = (await token.queryFilter("Transfer")).filter(({ args }) => args[2] === parseEther("2400"));
  const wallet = new Contract(minted.args[1], (await loadArtifact("GavelVesting")).abi, node);
  const start = await wallet.start();
  const vestedAt = (seconds) => wallet["vestedAmount(address,uint64)"](token, start + seconds);
  expect([await vestedAt(15_767_999n), await vestedAt(15_768_000n)]).toEqual([0n, parseEther("600")]);
});

describe("a members DAO", () => {
  const members = [ann, bo, cy].map(({ address }) => address);

  async function refusesToLock(world) {
    const removing = await preview(world, "member", { action: "remove", accounts: `${ann.address} ${bo.address}` });
    expect(removing.text).toMatch(/leave 1 member, and proposing takes 2 votes/);
    expect((await preview(world, "setting", { name: "threshold", value: "4" })).text).toContain("nobody could propose");
  }

  it("lets a member resign, and never keeps fewer than it takes to propose", async () => {
    const world = await launch(stage, { kind: "members", members }, { voting: { threshold: 2 } });
    await refusesToLock(world);
    const { link } = await world.command("resign");
    expect(await world.walk(link, cy.address)).toEqual(["Give up my seat", saying("no longer a member")]);
    expect((await nextStep(link, bo.address)).refusal).toContain("fewer members than the 2");
    await expect(world.decide("removeMembers", [bo.address])).rejects.toThrow(
      world.token.interface.getError("TooFewMembers").selector,
    );
    expect(await world.token.totalSupply()).toBe(2n);
  });

  it("of the first release is followed, is kept from locking itself, and is told how a member leaves", async () => {
    const node = testNode(stage.chain.url);
    const deployer = localAccount(0).address;
    const first = JSON.parse(readFileSync(new URL("../release/GavelMembers.json", import.meta.url), "utf8"));
    const token = await node.deploy(deployer, first, "Old", "OLD");
    const timelock = await node.deploy(deployer, await loadArtifact("TimelockController"), 0, [], [], deployer);
    const rules = [0, 600, 0, false, false, 2, 50, toBeHex(0, 20)];
    const governor = await node.deploy(
      deployer,
      await loadArtifact("GavelGovernor"),
      "Old",
      token.address,
      timelock.address,
      rules,
    );
    await token.send(deployer, "addMembers", members);
    await token.send(deployer, "transferOwnership", timelock.address);

    const server = await stage.server(governor.address);
    const say = async (name) => (await server.member.command(server.channel, name)).text;
    await refusesToLock(server);
    expect([await say("join"), await say("resign")]).toEqual([saying("has 3 members"), saying("only by vote")]);
  });
});
