import { parseEther, toQuantity, Wallet } from "ethers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { parseDaoFile } from "../../ignition/dao-file.ts";
import { estimateGas } from "../../ignition/estimate-gas.ts";
import { httpNode } from "../../ignition/rpc-node.ts";
import { localAccount, startLocalChain } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying } from "../support/channel.ts";
import { launch } from "../support/membership.ts";
import { actFree, RELAYER, reconfigure } from "../support/relay.ts";
import { nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const [small, large] = [1, 2].map(localAccount);
let chain, stage, world;

// Hardhat's Amsterdam has EIP-8037: a new slot costs about 100,000 gas. The EIP leaves that gas out of the limit for
// one transaction, which Hardhat has to be told.
beforeAll(async () => {
  chain = await startLocalChain({ rules: { hardfork: "amsterdam", transactionGasCap: false } });
  stage = await startStage({ RPC_URL: chain.url, RELAYER_PRIVATE_KEY: RELAYER.privateKey });
  const allocations = [
    { address: small.address, amount: 2 },
    { address: large.address, amount: 98 },
  ];
  const voting = { quorum: 50, period: "2 days", lateQuorumExtension: "1 day" };
  world = await launch({ ...stage, chain }, { kind: "token", allocations, sale: { price: 1 } }, { voting });
  await world.node.send("hardhat_setBalance", [RELAYER.address, toQuantity(parseEther("1"))]);
  await reconfigure(stage, { RELAY_DAOS: world.dao.governor });
});
afterAll(async () => {
  await stage.close();
  await chain.close();
});

it.each(["token", "nft", "members"])("estimates a %s DAO's deployment within a fifth", async (kind) => {
  const holders = Array.from({ length: 40 }, () => Wallet.createRandom().address);
  const allocations = holders.map((address) => ({ address, amount: 1 }));
  const file = { name: "X", membership: kind === "members" ? { kind, members: holders } : { kind, allocations } };
  const deployer = localAccount(0).address;
  const steps = await estimateGas(httpNode(chain.url), parseDaoFile(file, { deployer }), deployer);
  const first = (await world.node.getBlockNumber()) + 1;
  await deployLocalDao(chain.url, file);
  let used = 0n;
  for (let block = (await world.node.getBlockNumber()) - 1; block >= first; block--) {
    const [hash] = (await world.node.getBlock(block)).transactions;
    used += (await world.node.getTransactionReceipt(hash)).gasUsed;
  }
  const ratio = Number([...steps.values()].reduce((sum, gas) => sum + gas)) / Number(used);
  expect(ratio).toSatisfy((each) => each >= 1 && each < 1.2);
});

it("warns a buyer who would be left with a fee for 300,000 gas", async () => {
  const account = await world.newcomer();
  const { link } = await world.command("join", { amount: "1" });
  expect((await nextStep(link, account)).note).not.toContain("too little");
  const fee = BigInt(await world.node.send("eth_gasPrice", [])) * 300_000n;
  await world.node.send("hardhat_setBalance", [account, toQuantity(parseEther("1") + fee)]);
  expect((await nextStep(link, account)).note).toContain("too little to pay the network fee");
});

it("offers no free vote that its signature would take past the operator's cap, and relays at the default", async () => {
  const proposal = await world.dao.propose(large.address, "# Dear");
  await world.dao.openVoting(proposal);
  const { link } = await world.member.click(await cardSaying(world.channel, "Dear", "Voting open\n"), "For");
  const { to, data } = await nextStep(link, small.address, { paid: true });
  const paid = await world.node.estimateGas({ from: small.address, to, data });
  await reconfigure(stage, { RELAY_MAX_GAS: `${paid + 60_000n}` });
  expect((await nextStep(link, small.address)).note).toContain("Gavel pays for at most");

  await reconfigure(stage, { RELAY_MAX_GAS: "" });
  expect(await actFree(link, small)).toMatchObject({ state: "confirmed" });
  const sent = (await world.node.getBlock("latest", true)).prefetchedTransactions[0];
  const { gasUsed } = await sent.wait();
  // Room for the slot that it would need if it were the one to extend the deadline.
  expect(sent.gasLimit - (gasUsed * 6n) / 5n).toBeGreaterThan(100_000n);
});

it("raises the default cap with the price of storage, so that a delegation keeps its margin", async () => {
  const { link } = await world.command("delegate", { to: Wallet.createRandom().address });
  expect(await actFree(link, large)).toMatchObject({ state: "confirmed" });
  const sent = (await world.node.getBlock("latest", true)).prefetchedTransactions[0];
  expect(sent.gasLimit).toBeGreaterThan(500_000n);
});
