import { fileURLToPath } from "node:url";
import { AbiCoder, solidityPacked } from "ethers";
import { expect, test } from "vitest";
import { compiled, published } from "../../test/support/governors/artifacts.ts";
import { approveOptions, executeWithModule, proposeWithModule } from "../../test/support/governors/module-proposal.ts";
import { allLogs, latest, refusalOf, useProxiedChain } from "../../test/support/governors/proxied-chain.ts";
import { deployGovernor, PAYMENT_WEI } from "../../test/support/governors.ts";
import { detectGovernor } from "../detect-governor.ts";
import { decodeGovernorEvent, GOVERNOR_TOPICS } from "../events.ts";
import { openGovernor } from "../open-governor.ts";

const rig = useProxiedChain();

async function follow(address) {
  const governor = openGovernor(rig.chain, await detectGovernor(rig.chain, address));
  const from = (await rig.node.head()).number;
  return {
    governor,
    status: async (proposal) => governor.status(proposal, await latest(rig.chain)),
    async events() {
      const query = { addresses: [address], topics: [GOVERNOR_TOPICS], from, to: (await rig.node.head()).number };
      return (await allLogs(rig.chain, query)).map(decodeGovernorEvent);
    },
  };
}

const payment = (dao) => ({
  actions: [{ target: dao.payee, value: 0n, signature: "", calldata: "0x" }],
  description: "0x41",
});

test("a split vote is read from its params, and a late quorum moves the deadline", async () => {
  const dao = await deployGovernor(rig.url, "oz5-fractional");
  const { status, events } = await follow(dao.address);
  const proposal = await dao.propose();
  await dao.openVoting({ ...proposal, voteStart: proposal.voteEnd - 10n });
  const split = { against: dao.share, for: 3n * dao.share, abstain: dao.share };
  const params = solidityPacked(["uint128", "uint128", "uint128"], Object.values(split));
  const { governor } = dao.contracts;
  const receipt = await governor.send(dao.voters[0], "castVoteWithReasonAndParams", proposal.id, 255, "Torn", params);

  expect((await events()).slice(1)).toMatchObject([
    { kind: "vote", vote: { choice: "split", weight: dao.weights[0], split, reason: "Torn" } },
    { kind: "extended", proposalId: proposal.id },
  ]);
  await rig.node.mine(20);
  expect(await status(proposal)).toMatchObject({
    state: "active",
    tally: split,
    voteEnd: BigInt(receipt.blockNumber) + 50n,
  });
});

test("a quorum met only by abstentions passes, as the contract says", async () => {
  const dao = await deployGovernor(rig.url, "oz5");
  const { status } = await follow(dao.address);
  const proposal = await dao.propose();
  expect((await status(proposal)).quorum).toBeNull();
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[0], "abstain");
  await dao.vote(proposal, dao.voters[2], "for");
  await dao.closeVoting(proposal);
  expect(await status(proposal)).toMatchObject({ state: "succeeded", quorum: dao.quorum });
});

test("a quorum that was raised after a proposal passed is not shown against it", async () => {
  const dao = await deployGovernor(rig.url, "oz4-early");
  const { status } = await follow(dao.address);
  const raise = dao.contracts.governor.abi.encodeFunctionData("updateQuorumNumerator", [90]);
  const proposal = await dao.propose({ actions: [{ target: dao.address, value: 0n, signature: "", calldata: raise }] });
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.closeVoting(proposal);
  await dao.queue(proposal);
  await dao.reachEta(proposal);
  await dao.execute(proposal);
  expect(await status(proposal)).toMatchObject({ state: "executed", quorum: null });
});

test("Bravo's actions keep their signature apart, and execute", async () => {
  const dao = await deployGovernor(rig.url, "bravo");
  const { governor, events } = await follow(dao.address);
  await dao.give(dao.treasury, PAYMENT_WEI);
  const calldata = AbiCoder.defaultAbiCoder().encode(["address", "uint256"], [dao.payee, PAYMENT_WEI]);
  const proposal = await dao.propose({
    actions: [{ target: dao.token, value: 0n, signature: "transfer(address,uint256)", calldata }],
  });
  expect(await events()).toEqual([{ kind: "created", proposalId: 2n, proposal }]);
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.closeVoting(proposal);
  await dao.queue(proposal);
  await dao.reachEta(proposal);
  await rig.node.send(dao.stranger, governor.execute(proposal));
  expect((await governor.holding(dao.payee)).balance).toBe(PAYMENT_WEI);
});

test("Alpha refuses Abstain rather than cast it as Against", async () => {
  const dao = await deployGovernor(rig.url, "alpha");
  const { governor } = await follow(dao.address);
  expect(() => governor.vote(1n, "abstain", "")).toThrow(/no Abstain/);
  await expect(governor.ballot(1n, "abstain", "", dao.voters[0])).rejects.toThrow(/no Abstain/);
});

test("a veto in Nouns is an unknown state, with the tally still shown", async () => {
  const dao = await deployGovernor(rig.url, "nouns");
  const { governor, status, events } = await follow(dao.address);
  const proposal = await dao.propose();
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[1], "against");
  await dao.contracts.governor.send(dao.deployer, "veto", proposal.id);
  expect(governor.profile.caveats).toEqual(["fork", "snapshot"]);
  expect((await events()).map(({ kind }) => kind)).toEqual(["created", "vote", "changed"]);
  expect(await status(proposal)).toMatchObject({ state: "unknown", tally: { for: 0n, against: 3n }, quorum: 4n });
  // A struct in which the proposal's dates stand elsewhere is not guessed at.
  expect(await status({ ...proposal, voteStart: 1n })).toMatchObject({ tally: null, quorum: null });
});

test("a fork whose quorum takes an id shows no quorum rather than zero", async () => {
  const dao = await deployGovernor(rig.url, "oz5");
  const fork = await rig.node.deploy(dao.deployer, await compiled("QuorumByIdGovernor"), dao.token);
  const { governor, status, events } = await follow(fork.address);
  await rig.node.send(dao.voters[0], governor.propose(payment(dao)));
  const [{ proposal }] = await events();
  await dao.openVoting(proposal);
  await rig.node.send(dao.voters[0], governor.vote(proposal.id, "for", ""));
  expect(governor.profile.caveats).toEqual(["quorum"]);
  expect(await status(proposal)).toMatchObject({ state: "active", tally: { for: dao.weights[0] }, quorum: null });
  expect((await governor.rules()).quorum).toBeNull();
});

test("an ordinary proposal of a governor with modules is voted on and executed, with its quorum read by id", async () => {
  const dao = await deployGovernor(rig.url, "optimism");
  const { governor, status, events } = await follow(dao.address);
  expect(governor.profile).toMatchObject({ dialect: "oz4", ids: "hashed", caveats: ["modules"] });
  const proposal = await dao.propose();
  expect(await events()).toStrictEqual([{ kind: "created", proposalId: proposal.id, proposal }]);
  await dao.openVoting(proposal);
  await rig.node.send(dao.voters[0], governor.vote(proposal.id, "for", ""));
  await dao.closeVoting(proposal);
  expect(await status(proposal)).toMatchObject({ state: "succeeded", quorum: dao.quorum, needsQueuing: false });
  await rig.node.send(dao.stranger, governor.execute(proposal));
  expect(await rig.node.balance(dao.payee)).toBe(PAYMENT_WEI);

  const withdrawn = await dao.propose();
  await dao.cancel(withdrawn);
  expect((await status(withdrawn)).state).toBe("cancelled");
});

test("a module's proposal is marked as one, and followed to its end", async () => {
  const dao = await deployGovernor(rig.url, "optimism");
  const { governor, status, events } = await follow(dao.address);
  const proposal = await proposeWithModule(dao, "Pick the grantees");
  await dao.openVoting(proposal);
  await expect(rig.node.send(dao.voters[0], governor.vote(proposal.id, "for", ""))).rejects.toThrow(/revert/);
  await approveOptions(dao, proposal, dao.voters[0], [0, 2]);
  await dao.closeVoting(proposal);
  await executeWithModule(dao, proposal);
  expect(await events()).toMatchObject([
    { kind: "created", proposal: { ...proposal, module: true } },
    { kind: "vote", vote: { weight: dao.weights[0], split: null } },
    { kind: "executed", proposalId: proposal.id },
  ]);
  expect(await status(proposal)).toMatchObject({ state: "executed", quorum: dao.quorum });
});

test("a governor with custom counting has a state, but no choices and no tally", async () => {
  const dao = await deployGovernor(rig.url, "custom-counting");
  const { governor, status, events } = await follow(dao.address);
  expect(governor.profile).toMatchObject({ dialect: "oz5", choices: [], caveats: ["choices", "quorumCounts"] });
  const proposal = await dao.propose();
  await dao.openVoting(proposal);
  await dao.contracts.governor.send(dao.voters[0], "castVote", proposal.id, 3);
  expect((await events())[1].vote).toMatchObject({ choice: "other", weight: dao.weights[0] });
  await dao.closeVoting(proposal);
  expect(await status(proposal)).toMatchObject({ state: "succeeded", tally: null, quorum: dao.quorum });
  await rig.node.send(dao.stranger, governor.execute(proposal));
  expect(await rig.node.balance(dao.payee)).toBe(PAYMENT_WEI);
});

test("a smart wallet gets a ballot only where the governor can ask it about a signature", async () => {
  const [five, four] = [await deployGovernor(rig.url, "oz5"), await deployGovernor(rig.url, "oz4")];
  const wallet = five.treasury;
  const ballot = await (await follow(five.address)).governor.ballot(1n, "for", "", wallet);
  const signature = `0x${"ab".repeat(130)}`;
  const sent = five.contracts.governor.abi.decodeFunctionData("castVoteBySig", ballot.withSignature(signature).data);
  expect(sent[3]).toBe(signature);
  const { governor } = await follow(four.address);
  expect(await governor.ballot(1n, "for", "", wallet)).toBeNull();
  expect(await governor.delegation(wallet, wallet, 2 ** 32)).toBeNull();
});

test("Gavel's own governor gives a raised quorum, the absolute majority and an early close", async () => {
  const dao = await deployGovernor(rig.url, "oz4");
  const code = published(
    fileURLToPath(new URL("../../artifacts/contracts/GavelGovernor.sol/GavelGovernor.json", import.meta.url)),
  );
  const rules = {
    votingDelay: 60,
    votingPeriod: 86_400,
    lateQuorumExtension: 0,
    absoluteMajority: true,
    earlyClose: true,
    proposalThreshold: 1,
    quorumPercent: 20,
    guardian: dao.deployer,
  };
  const ours = await rig.node.deploy(dao.deployer, code, "Ours", dao.token, dao.timelock, rules);
  await dao.contracts.token.send(dao.holder, "delegate", dao.voters[0]);
  const { governor, status, events } = await follow(ours.address);
  expect(governor.profile).toMatchObject({ dialect: "oz5", ids: "counted", clock: "timestamp", caveats: [] });

  const tooHigh = {
    to: ours.address,
    data: ours.abi.encodeFunctionData("proposeWithQuorum", [[dao.payee], [0], ["0x"], "A", 101]),
  };
  expect((await refusalOf(rig.chain, dao.voters[0], tooHigh)).sentence).toBe(
    "A proposal's own quorum must be between 20% and 100%.",
  );
  await ours.send(dao.voters[0], "proposeWithQuorum", [dao.payee], [0], ["0x"], "A", 60);
  const [{ proposal }] = await events();
  expect(await status(proposal)).toMatchObject({ state: "pending", quorum: null, majority: null });
  await dao.openVoting(proposal);
  await rig.node.send(dao.voters[0], governor.vote(proposal.id, "for", ""));
  expect(await status(proposal)).toMatchObject({
    state: "succeeded",
    quorum: 12n * dao.share,
    majority: 10n * dao.share,
    voteEnd: BigInt((await rig.node.head()).timestamp - 1),
    needsQueuing: true,
  });
});
