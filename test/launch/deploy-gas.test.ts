import { readFileSync } from "node:fs";
import { Contract, ContractFactory, HDNodeWallet, id, JsonRpcProvider, type JsonRpcSigner, parseEther } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import config from "../../hardhat.config.ts";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { parseDaoFile } from "../../ignition/dao-file.ts";
import { deployDao } from "../../ignition/deploy-dao.ts";
import { type LocalChain, startLocalChain } from "../../sandbox/local-chain.ts";
import { compiled } from "../support/governors/artifacts.ts";

const STOCK_VOTE = "Vote, on a stock governor";
const PHRASE = `${"test ".repeat(11)}junk`;

const measured = new Map<string, number>();
let chain: LocalChain;
let provider: JsonRpcProvider;
let people: JsonRpcSigner[];

async function measure(label: string, sending: Promise<{ hash: string }>) {
  measured.set(label, Number((await provider.getTransactionReceipt((await sending).hash)).gasUsed));
}

async function launch(name: string, membership: { kind: string; [key: string]: unknown }, voting = {}) {
  const { address, privateKey } = HDNodeWallet.fromPhrase(PHRASE);
  const json = { name: "Gas", membership, voting: { delay: 0, ...voting }, timelock: { delay: 0 } };
  const before = await provider.getBlockNumber();
  const addresses = await deployDao({ rpcUrl: chain.url, privateKey, dao: parseDaoFile(json, { deployer: address }) });

  let gas = 0;
  for (let block = await provider.getBlockNumber(); block > before; block--) {
    gas += Number((await provider.getBlock(block)).gasUsed);
  }
  const label = `Deploy a \`${membership.kind}\` DAO`;
  if (!measured.has(label)) measured.set(label, gas);
  const at = async (contract: string, target: string) =>
    new Contract(target, (await loadArtifact(contract)).abi, people[0]);
  return {
    ...addresses,
    governor: await at("GavelGovernor", addresses.governor),
    token: await at(name, addresses.token),
  };
}

/** Five equal holders, of whom the first has proposed to pay the third and voted For. */
async function openVote(voting = {}) {
  const allocations = people.slice(0, 5).map(({ address }) => ({ address, amount: 100 }));
  const dao = await launch("GavelToken", { kind: "token", allocations }, voting);
  const actions = [[people[2].address], [1n], ["0x"]];
  await people[0].sendTransaction({ to: dao.timelock, value: 10n });
  const proposing = await dao.governor.propose(...actions, "Pay");
  await provider.send("evm_mine", []);
  const firstVote = await dao.governor.castVote(1, 1);
  return { ...dao, actions, proposing, firstVote, vote: () => dao.governor.connect(people[1]).castVote(1, 1) };
}

async function measureJoining() {
  const [, joiner] = people;
  const value = parseEther("1");
  const offer = { claim: { amount: 1 }, sale: { price: 1 }, allowlist: { places: 9, fee: 1 } };
  const token = (await launch("GavelToken", { kind: "token", ...offer })).token.connect(joiner);
  await measure("Join an allowlist", token.joinAllowlist(joiner, { value }));
  await measure("Claim tokens", token.claim());
  await measure("Buy more tokens", token.buy(joiner, value, { value }));

  const nft = (await launch("GavelNft", { kind: "nft", sale: { price: 1 } })).token.connect(joiner);
  await measure("Buy a first NFT", nft.buy(joiner, 1, { value }));

  const stake = (await launch("GavelStake", { kind: "stake", withdrawalDelay: 0 })).token;
  await measure("Stake ETH", stake.stake(value, { value }));
  await measure("Unstake", stake.unstake(value));
  await measure("Withdraw", stake.withdraw(joiner));
  await launch("GavelMembers", { kind: "members" });
}

async function measureDeciding() {
  const { governor, actions, proposing, firstVote, vote } = await openVote();
  await measure("Propose one payment", proposing);
  await measure("Vote, first on its side", firstVote);
  await measure("Vote", vote());
  await provider.send("evm_increaseTime", [8 * 86_400]);
  await provider.send("evm_mine", []);
  await measure("Queue", governor.queue(...actions, id("Pay")));
  await measure("Execute", governor.execute(...actions, id("Pay")));
  await measure("Vote, with `lateQuorumExtension`", (await openVote({ lateQuorumExtension: "1 day" })).vote());
  await measure("Vote, with `earlyClose`", (await openVote({ earlyClose: true })).vote());
}

/** The same vote, with the same token and compiler settings. */
async function measureStock() {
  const { token, timelock, actions } = await openVote();
  const { abi, bytecode } = await compiled("StockGovernor", config.solidity.profiles.default.settings);
  const governor = await new ContractFactory(abi, bytecode, people[0]).deploy(token, timelock, 0, 604_800, 1);
  await governor.propose(...actions, "Pay");
  await provider.send("evm_mine", []);
  const proposalId = await governor.hashProposal(...actions, id("Pay"));
  await governor.castVote(proposalId, 1);
  await measure(STOCK_VOTE, governor.connect(people[1]).castVote(proposalId, 1));
}

beforeAll(async () => {
  chain = await startLocalChain();
  provider = new JsonRpcProvider(chain.url, 31337, { staticNetwork: true, cacheTimeout: -1, batchMaxCount: 1 });
  people = await provider.listAccounts();
  await measureJoining();
  await measureDeciding();
  await measureStock();
});

afterAll(async () => {
  provider.destroy();
  await chain.close();
});

describe("gas", () => {
  it("of a vote is within 5% of a stock governor's", () => {
    expect(measured.get("Vote")).toBeLessThanOrEqual(measured.get(STOCK_VOTE) * 1.05);
  });

  it("is what the manual's table says, within 1%", () => {
    const manual = readFileSync(new URL("../../docs/launch.md", import.meta.url), "utf8");
    const rows = manual
      .split("## Gas")[1]
      .split("\n## ")[0]
      .matchAll(/^\| (.+?) +\| +([\d,]+) +\|$/gm);
    const stated = new Map([...rows].map(([, label, gas]) => [label, Number(gas.replaceAll(",", ""))]));
    const stale = [...measured].filter(([label, gas]) => !(Math.abs(gas - stated.get(label)) <= gas / 100));
    expect(stale).toEqual([]);
  });
});
