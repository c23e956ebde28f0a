import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { AbiCoder, concat, Interface, keccak256, solidityPacked, toUtf8Bytes } from "ethers";
import { expect, test } from "vitest";
import { compiled, published } from "../../test/support/governors/artifacts.ts";
import {
  approvalOf,
  approveOptions,
  optimisticOf,
  proposeWithModule,
} from "../../test/support/governors/module-proposal.ts";
import { laterLogic, upgradeNouns } from "../../test/support/governors/nouns.ts";
import { allLogs, latest, refusalOf, useProxiedChain } from "../../test/support/governors/proxied-chain.ts";
import { deployGovernor, PAYMENT_WEI } from "../../test/support/governors.ts";
import { calldataOf } from "../actions/decode.ts";
import { detectGovernor } from "../detect-governor.ts";
import { decodeGovernorEvent, GOVERNOR_TOPICS } from "../events.ts";
import { openGovernor } from "../open-governor.ts";
import { bravo } from "./bravo.ts";
import { nouns } from "./nouns.ts";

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

test.each([
  ["a NUL", toUtf8Bytes("trans\0fer(address,uint256)")],
  ["bad UTF-8", Uint8Array.from([0x66, 0xff, 0x28, 0x29])],
])("a signature with %s in it is read as the call that the timelock will make", async (_, signature) => {
  const dao = await deployGovernor(rig.url, "nouns");
  const { events } = await follow(dao.address);
  const args = AbiCoder.defaultAbiCoder().encode(
    ["address[]", "uint256[]", "bytes[]", "bytes[]", "string"],
    [[dao.token], [0], [signature], ["0x1234"], "Harmless"],
  );
  const { selector } = dao.contracts.governor.abi.getFunction("propose");
  await rig.node.send(dao.voters[0], { to: dao.address, data: selector + args.slice(2) });
  const [{ proposal }] = await events();
  expect(proposal.actions.map(calldataOf)).toEqual([`${keccak256(signature).slice(0, 10)}1234`]);
});

test("Alpha refuses Abstain rather than cast it as Against", async () => {
  const dao = await deployGovernor(rig.url, "alpha");
  const { governor } = await follow(dao.address);
  expect(() => governor.vote(1n, "abstain", "")).toThrow(/no Abstain/);
  await expect(governor.ballot(1n, "abstain", "", dao.voters[0])).rejects.toThrow(/no Abstain/);
});

test("a struct in which a proposal's dates stand elsewhere is not guessed at", async () => {
  const dao = await deployGovernor(rig.url, "nouns");
  const { status } = await follow(dao.address);
  const proposal = await dao.propose();
  expect(await status(proposal)).toMatchObject({ tally: { for: 0n }, quorum: 4n });
  expect(await status({ ...proposal, voteStart: 1n })).toMatchObject({ tally: null, quorum: null });
});

test("Nouns V3 reads power at a proposal's making, and at its start from the id at which it switched", async () => {
  const dao = await deployGovernor(rig.url, "nouns");
  await upgradeNouns(dao, dao.address, 3, { switchId: 2 });
  const { governor, status } = await follow(dao.address);
  const [alice, bob, carol] = dao.voters;
  const proposals = [await dao.propose({ from: alice }), await dao.propose({ from: bob })];
  await dao.contracts.token.send(dao.holder, "delegate", carol);
  await dao.openVoting(proposals[1]);
  for (const [at, proposal] of proposals.entries()) {
    await dao.vote(proposal, carol, "for");
    const { snapshot, tally } = await status(proposal);
    expect([await governor.powerAt(carol, snapshot), tally.for]).toEqual(Array(2).fill(at ? 12n : 2n));
  }
});

test("the stand-in for Nouns V3 and V4, and all that Gavel asks of it, are in the published ABI", async () => {
  const source = readFileSync(
    new URL("../../test/third-party/node_modules/@nouns/sdk/dist/actions/governor.js", import.meta.url),
    "utf8",
  );
  // The module itself needs wagmi to load.
  const abi = new Interface(runInNewContext(/var \w=(\[.*?\]),\w=\{1:/.exec(source)[1]));
  const shapeOf = (fragment) =>
    [
      fragment.type,
      fragment.format(),
      fragment.outputs?.map((type) => type.format()),
      fragment.inputs.map(({ indexed }) => !!indexed),
    ].join(" ");
  // The real errors are thrown by libraries, whose ABIs are not published.
  const isNamed = ({ type }) => type === "function" || type === "event";
  const known = abi.fragments.filter(isNamed).map(shapeOf);
  const own = new Interface((await laterLogic()).abi).fragments.filter(isNamed);
  expect(own.length).toBeGreaterThan(20);
  expect(own.filter((fragment) => !known.includes(shapeOf(fragment))).map(({ name }) => name)).toEqual([]);
  const added = [...Object.keys(nouns.events), ...nouns.ruleEvents].filter(
    (signature) => !(signature in bravo.events || bravo.ruleEvents.includes(signature)),
  );
  expect(added.filter((signature) => !abi.hasEvent(signature))).toEqual([]);
});

test("Compound's governor counts its ids on, takes a whitelisted proposer, and has its own rules on cancelling", async () => {
  const dao = await deployGovernor(rig.url, "compound");
  const { governor, status } = await follow(dao.address);
  const [alice, bob] = dao.voters;
  const cancelling = async (proposal, from) => (await refusalOf(rig.chain, from, governor.cancel(proposal))).sentence;
  const proposal = await dao.propose();
  expect(proposal.id).toBe(394n);
  expect((await refusalOf(rig.chain, alice, governor.propose(payment(dao)))).sentence).toContain(
    "already has an open proposal",
  );
  expect(await cancelling(proposal, bob)).toMatch(/while its proposer has enough voting power/);

  await dao.contracts.governor.send(dao.deployer, "whitelist", dao.stranger);
  const listed = await dao.propose({ from: dao.stranger });
  expect((await governor.roll((await latest(rig.chain)).number)).count).toBe(395n);
  await dao.openVoting(listed);
  expect(await cancelling(listed, bob)).toContain("on the whitelist");
  await rig.node.send(dao.deployer, governor.cancel(listed));

  await dao.contracts.token.send(alice, "delegate", bob);
  await rig.node.send(bob, governor.cancel(proposal));
  expect([(await status(proposal)).state, (await status(listed)).state]).toEqual(["cancelled", "cancelled"]);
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

test("a module's data is read only if it is just what an encoder writes", async () => {
  const dao = await deployGovernor(rig.url, "agora1");
  const { status } = await follow(dao.address);
  const terms = approvalOf([{ label: "Oak" }, { label: "Ash" }], { top: 1 });
  const ballotOf = async (data) =>
    (await status(await proposeWithModule(dao, "Pick", { ...terms, data }))).learnt.ballot;
  expect(await ballotOf(terms.data)).toMatchObject({ type: "approval", options: [{ label: "Oak" }, { label: "Ash" }] });
  expect(await ballotOf(`${terms.data}${"00".repeat(32)}`)).toMatchObject({ type: "unsupported", cause: "module" });
});

test("on Agora 2, a type that follows the data still names its module, and actions beside the options are in doubt", async () => {
  const dao = await deployGovernor(rig.url, "agora2");
  const { status } = await follow(dao.address);
  const { data } = approvalOf([{ label: "Oak", payee: dao.holder, wei: 1n }], { top: 1 });
  const hidden = await dao.propose({
    bytes: concat([toUtf8Bytes("Plain#proposalData="), data, toUtf8Bytes("#proposalTypeId=2")]),
  });
  expect((await status(hidden)).learnt?.ballot).toMatchObject({ type: "unsupported", cause: "module" });

  const idle = approvalOf([{ label: "Oak" }], { top: 1 });
  const decoy = await dao.propose({ bytes: concat([toUtf8Bytes("Decoy#proposalTypeId=2#proposalData="), idle.data]) });
  await dao.openVoting(decoy);
  expect((await status(decoy)).mayNotAllRun).toBe(true);
  await approveOptions(dao, decoy, dao.voters[0], [0]);
  await dao.closeVoting(decoy);
  expect(await status(decoy)).toMatchObject({ state: "succeeded", learnt: { actions: [] } });
});

test.each([
  ["OptimisticModule", 4n],
  ["EarlyOptimisticModule", 2n],
])("a share in %s is of the supply that its code asks for", async (name, shares) => {
  const dao = await deployGovernor(rig.url, "optimism");
  const { status } = await follow(dao.address);
  const { address } = await rig.node.deploy(dao.deployer, await compiled(name), dao.address);
  await dao.contracts.others.types.send(dao.deployer, "setProposalType", 3, 0, 0, "Optimistic", address);
  const proposal = await proposeWithModule(dao, "Budget", { ...optimisticOf(2000n, true), module: address });
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[1], "against");
  await dao.closeVoting(proposal);
  expect(await status(proposal)).toMatchObject({
    state: shares > 3n ? "succeeded" : "defeated",
    quorum: shares * dao.share,
  });
});

test("Compound's later version has no threshold, and says who may propose", async () => {
  const dao = await deployGovernor(rig.url, "compound");
  await dao.contracts.governor.send(dao.deployer, "restrict");
  const { governor } = await follow(dao.address);
  expect(governor.profile).toMatchObject({ ids: "counted", caveats: ["listedProposers"] });
  expect((await governor.rules()).proposalThreshold).toBeNull();
  expect((await refusalOf(rig.chain, dao.voters[0], governor.propose(payment(dao)))).sentence).toContain(
    "has listed can",
  );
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
