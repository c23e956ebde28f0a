import { Signature } from "ethers";
import { afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { allLogs, latest, refusalOf, useProxiedChain } from "../../test/support/governors/proxied-chain.ts";
import { TIMELOCK_SECONDS } from "../../test/support/governors/setup.ts";
import {
  deployGovernor,
  l1BlockNumber,
  PAYMENT_WEI,
  type TestDao,
  VARIANTS,
  walletOf,
} from "../../test/support/governors.ts";
import { detectGovernor } from "../detect-governor.ts";
import { RpcUnavailable } from "../errors.ts";
import { decodeGovernorEvent, GOVERNOR_TOPICS } from "../events.ts";
import type { Governor } from "../governor.ts";
import { openGovernor } from "../open-governor.ts";

const BAD_UTF8 = Uint8Array.from([0x23, 0x20, 0x47, 0x6f, 0x80, 0xe2]);
const GRACE_SECONDS = 14 * 86_400;
const rig = useProxiedChain();

function sign(signer, { domain, types: { EIP712Domain, ...types }, message }) {
  expect(EIP712Domain.map(({ name }) => name)).toEqual(Object.keys(domain));
  return walletOf(signer).signTypedData(domain, types, message);
}

describe.each(VARIANTS)("%s", (variant) => {
  const is = (...names) => names.some((name) => variant.includes(name));
  const counted = is("alpha", "nouns", "compound") || variant === "bravo";
  const expires = counted || is("oz5-fractional", "builder");
  const hasTypes = is("optimism", "agora");
  const selfDelegating = is("nouns", "builder");
  const faults = () => (variant === "arbitrum" ? { l1BlockNumber } : {});
  let dao: TestDao;
  let governor: Governor;
  let snapshot: string;
  let firstBlock: number;
  let alice: string;
  let bob: string;
  let carol: string;

  const status = async (proposal) => governor.status(proposal, await latest(rig.chain));
  const send = (from, call) => dao.node.send(from, call);
  const refusal = (from, call) => refusalOf(rig.chain, from, call);

  async function events() {
    const query = { addresses: [dao.address], topics: [GOVERNOR_TOPICS], from: firstBlock };
    return (await allLogs(rig.chain, { ...query, to: (await dao.node.head()).number })).map(decodeGovernorEvent);
  }

  async function active() {
    const proposal = await dao.propose();
    await dao.openVoting(proposal);
    return proposal;
  }

  async function passed() {
    const proposal = await active();
    await dao.vote(proposal, alice, "for");
    await dao.closeVoting(proposal);
    return proposal;
  }

  beforeAll(async () => {
    rig.proxy.faults = faults();
    dao = await deployGovernor(rig.url, variant);
    [alice, bob, carol] = dao.voters;
    firstBlock = (await dao.node.head()).number;
    // Through JSON, as the database keeps it.
    governor = openGovernor(rig.chain, JSON.parse(JSON.stringify(await detectGovernor(rig.chain, dao.address))));
  });
  beforeEach(async () => {
    rig.proxy.faults = faults();
    snapshot = await dao.node.rpc("evm_snapshot");
  });
  afterEach(() => dao.node.rpc("evm_revert", snapshot));

  test("is recognised, with its clock, token, timelock and rules", async () => {
    const nft = is("nft", "nouns", "builder");
    expect(governor.profile).toMatchObject({
      dialect: dao.dialect,
      clock: dao.clock,
      ids: counted ? "counted" : "hashed",
      choices: variant === "alpha" ? ["for", "against"] : ["for", "against", "abstain"],
      takesReason: variant !== "alpha",
      quorumCounts:
        counted || is("oz4-bravo", "builder") ? ["for"] : hasTypes ? ["for", "against", "abstain"] : ["for", "abstain"],
      token: { address: dao.token, decimals: nft ? 0 : 18, standard: nft ? "erc721" : "erc20" },
      timelock: dao.timelock,
    });
    expect(governor.profile.caveats).toEqual(is("optimism") ? ["manager", "lentPower"] : []);
    expect(governor.profile.version).toBe(is("nouns") ? `V${/\d/.exec(variant) ?? 2}` : undefined);
    const { voteStart, voteEnd } = await dao.propose();
    const { number, timestamp } = await dao.node.head();
    const now = { block: number, timestamp, "l1-block": l1BlockNumber(number) }[dao.clock];
    expect(await governor.rules()).toMatchObject({
      votingDelay: voteStart - BigInt(now),
      votingPeriod: voteEnd - voteStart,
      proposalThreshold: is("optimism") ? null : dao.share,
      quorum: hasTypes ? null : dao.quorum,
      timelockSeconds: dao.timelock && TIMELOCK_SECONDS,
      totalSupply: counted && !nft ? 10n ** 27n : 20n * dao.share,
    });
  });

  test("carries a proposal whose description is not UTF-8 from proposed to paid", async () => {
    const actions = [{ target: dao.payee, value: PAYMENT_WEI, signature: "", calldata: "0x" }];
    await send(alice, governor.propose({ actions, description: dao.described(BAD_UTF8) }));
    const [{ proposal }] = await events();
    expect(proposal).toMatchObject({ proposer: alice, actions, description: dao.described(BAD_UTF8) });
    expect(await status(proposal)).toMatchObject({ state: "pending", voteEnd: proposal.voteEnd, eta: null });

    await dao.openVoting(proposal);
    await send(alice, governor.vote(proposal.id, "for", ""));
    await dao.closeVoting(proposal);
    const needsQueuing = dao.timelock !== null;
    expect(await status(proposal)).toMatchObject({ state: "succeeded", needsQueuing, eta: null, expiresAt: null });

    if (needsQueuing) {
      expect((await refusal(bob, governor.execute(proposal))).cause).toMatch(/wrong-state|timelock-not-ready/);
      await send(bob, governor.queue(proposal));
      const eta = (await dao.node.head()).timestamp + TIMELOCK_SECONDS;
      const expiresAt = expires ? eta + GRACE_SECONDS : null;
      expect(await status(proposal)).toMatchObject({ state: "queued", eta, expiresAt });
      expect((await refusal(bob, governor.execute(proposal))).cause).toBe("timelock-not-ready");
      expect((await refusal(bob, governor.queue(proposal))).cause).toBe("wrong-state");
      await dao.reachEta(proposal);
    }
    await send(bob, governor.execute(proposal));
    expect(await dao.node.balance(dao.payee)).toBe(PAYMENT_WEI);
    expect((await status(proposal)).state).toBe("executed");
    expect((await refusal(bob, governor.execute(proposal))).cause).toBe("wrong-state");
    const kinds = (await events()).map(({ kind }) => kind);
    expect(kinds).toEqual(["created", "vote", ...(needsQueuing ? ["queued"] : []), "executed"]);
  });

  test("counts each choice, in its events and in its tally", async () => {
    const proposal = await active();
    const third = variant === "alpha" ? "against" : "abstain";
    await send(alice, governor.vote(proposal.id, "for", "Sí 🎉"));
    await send(bob, governor.vote(proposal.id, "against", ""));
    expect(await governor.hasVoted(proposal.id, carol)).toBe(false);
    await send(carol, governor.vote(proposal.id, third, ""));
    expect(await governor.hasVoted(proposal.id, carol)).toBe(true);

    const tally = { for: dao.weights[0], against: dao.weights[1], abstain: 0n };
    tally[third] += dao.weights[2];
    expect(await dao.tally(proposal)).toEqual(tally);
    const at = await latest(rig.chain);
    rig.proxy.calls = [];
    expect(await governor.status(proposal, at)).toMatchObject({
      state: "active",
      tally,
      // In Nouns from V2 on, half of the 15% that are Against is added to the 20%.
      quorum: is("nouns") && !is("v1") ? 5n : dao.quorum,
      majority: null,
    });
    expect(rig.proxy.count()).toBeLessThanOrEqual(hasTypes ? 6 : is("oz5-fractional", "nouns-v3") ? 4 : 3);
    expect((await events()).slice(1).map(({ vote }) => vote)).toEqual([
      { voter: alice, choice: "for", weight: dao.weights[0], split: null, reason: variant === "alpha" ? "" : "Sí 🎉" },
      { voter: bob, choice: "against", weight: dao.weights[1], split: null, reason: "" },
      { voter: carol, choice: third, weight: dao.weights[2], split: null, reason: "" },
    ]);
  });

  test("is defeated short of quorum", async () => {
    const proposal = await active();
    await dao.vote(proposal, bob, "for");
    await dao.closeVoting(proposal);
    expect(await status(proposal)).toMatchObject({
      state: "defeated",
      quorum: dao.quorum,
      tally: { for: dao.weights[1] },
    });
    expect((await refusal(bob, governor.execute(proposal))).cause).toBe("wrong-state");
  });

  test("tells voting power, and no power before the snapshot", async () => {
    const proposal = await dao.propose();
    expect(await governor.powerAt(alice, proposal.voteStart)).toBeNull();
    await dao.openVoting(proposal);
    expect(await governor.powerAt(bob, proposal.voteStart)).toBe(dao.weights[1]);
    expect(await governor.holding(bob)).toEqual({ balance: dao.weights[1], votes: dao.weights[1], delegate: bob });
    const undelegated = selfDelegating ? { votes: 10n, delegate: dao.holder } : { votes: 0n, delegate: ZERO_ADDRESS };
    expect(await governor.holding(dao.holder)).toEqual({ balance: 10n * dao.share, ...undelegated });
  });

  test("reads power at the moment that the contract counts it", async () => {
    const proposal = await dao.propose();
    await dao.contracts.token.send(dao.holder, "delegate", bob);
    await dao.openVoting(proposal);
    const { snapshot = proposal.voteStart } = await status(proposal);
    await send(bob, governor.vote(proposal.id, "for", ""));

    const { for: weight } = await dao.tally(proposal);
    expect(weight).toBe((is("nouns", "builder") && !is("v4") ? 3n : 13n) * dao.share);
    expect(await governor.powerAt(bob, snapshot)).toBe(weight);
  });

  test("takes a signed ballot from anyone, also in a Ledger's and the compact form", async () => {
    const proposal = await active();
    const forms = [
      [alice, (signature) => signature],
      [bob, (signature) => `${signature.slice(0, -2)}0${Signature.from(signature).yParity}`],
      [carol, (signature) => Signature.from(signature).compactSerialized],
    ];
    for (const [voter, form] of forms) {
      const ballot = await governor.ballot(proposal.id, "against", "", voter);
      const typedData = JSON.parse(JSON.stringify(ballot.typedData));
      await send(dao.stranger, ballot.withSignature(form(await sign(voter, typedData))));
    }
    expect(await dao.tally(proposal)).toEqual({ for: 0n, against: 10n * dao.share, abstain: 0n });
  });

  test("takes a reason with a signed ballot where it can, and refuses another's signature", async () => {
    const proposal = await active();
    const plain = await governor.ballot(proposal.id, "for", "", alice);
    const forged = await sign(bob, plain.typedData);
    expect(() => plain.withSignature(forged)).toThrow(Refusal);
    expect(() => plain.withSignature("0x1234")).toThrow(Refusal);

    const ballot = await governor.ballot(proposal.id, "for", "Worth it", alice);
    if ((counted && !is("compound")) || is("oz4-early", "builder")) return expect(ballot).toBeNull();
    await send(dao.stranger, ballot.withSignature(await sign(alice, ballot.typedData)));
    expect((await events())[1].vote).toMatchObject({ voter: alice, choice: "for", reason: "Worth it" });
  });

  test("delegates by signature", async () => {
    const delegation = await governor.delegation(dao.holder, bob, (await dao.node.head()).timestamp + 600);
    // No wallet can sign in the domain of its token, which was never given a name.
    if (is("builder")) return expect(delegation).toBeNull();
    const call = delegation.withSignature(await sign(dao.holder, delegation.typedData));
    await send(dao.stranger, call);
    expect((await governor.holding(bob)).votes).toBe(13n * dao.share);
    expect((await refusal(dao.stranger, call)).sentence).toMatch(/Sign again/);
  });

  test("explains what it refuses", async () => {
    const proposal = await dao.propose();
    const vote = governor.vote(proposal.id, "for", "");
    expect((await refusal(alice, vote)).cause).toBe("voting-closed");
    expect((await refusal(alice, governor.propose(proposal))).cause).toBe("duplicate");
    expect(
      (await refusal(dao.stranger, governor.propose({ ...proposal, description: dao.described("A") }))).cause,
    ).toBe(is("optimism") ? "not-allowed" : "below-threshold");
    expect((await refusal(alice, governor.vote(999n, "for", ""))).cause).toBe("unknown-proposal");
    expect(await status({ ...proposal, id: 999n })).toBeNull();
    await dao.openVoting(proposal);
    await send(alice, vote);
    expect((await refusal(alice, vote)).cause).toBe("already-voted");
    await dao.closeVoting(proposal);
    expect((await refusal(bob, vote)).cause).toBe("voting-closed");
  });

  test("is cancelled by its proposer and by no stranger", async () => {
    const proposal = await dao.propose();
    const { cause, sentence } = await refusal(dao.stranger, governor.cancel(proposal));
    if (variant === "oz4-early") return expect(sentence).toBe("The contract refused without giving a reason.");
    expect(cause).toBe("not-allowed");
    if (variant === "alpha") await dao.contracts.token.send(alice, "delegate", bob);
    await send(alice, governor.cancel(proposal));
    expect((await status(proposal)).state).toBe("cancelled");
    expect((await events()).at(-1)).toEqual({ kind: "cancelled", proposalId: proposal.id });
  });

  test("expires when left too long only behind a timelock with a grace period", async () => {
    const proposal = await passed();
    if (dao.timelock) await dao.queue(proposal);
    await dao.node.reachTime(
      (await dao.node.head()).timestamp + TIMELOCK_SECONDS + GRACE_SECONDS + Number(is("builder")),
    );
    const waiting = dao.timelock ? "queued" : "succeeded";
    const { timestamp } = await dao.node.head();
    expect(await status(proposal)).toMatchObject(
      expires
        ? { state: "expired", expiresAt: timestamp - Number(is("builder")) }
        : { state: waiting, expiresAt: null },
    );
  });

  test("reads a status at exactly the block asked for", async () => {
    const proposal = await active();
    const before = await latest(rig.chain);
    await dao.vote(proposal, alice, "for");
    expect((await governor.status(proposal, before)).tally.for).toBe(0n);
  });
});

test("a node that lags, or lacks the state, fails a status rather than deny the proposal", async () => {
  const dao = await deployGovernor(rig.url, "oz5");
  const governor = openGovernor(rig.chain, await detectGovernor(rig.chain, dao.address));
  const proposal = await dao.propose();
  const at = await latest(rig.chain);
  rig.proxy.faults.lagBlocks = 1;
  await expect(governor.status(proposal, at)).rejects.toThrow(RpcUnavailable);
  rig.proxy.faults = {};
  await rig.node.mine(1000);
  await expect(governor.status(proposal, await rig.chain.block(at.number + 500))).rejects.toThrow(RpcUnavailable);
});
