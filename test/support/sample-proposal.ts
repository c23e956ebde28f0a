import { governorIdentity } from "../../governance/governor/profile.ts";
import { handleOf, usualBallotOf } from "../../governance/governor/proposal.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";

const address = (digit) => `0x${digit.repeat(40)}`;

/** A stored proposal for tests of pure functions: open for three days, with no votes and a quorum of 40. */
export function sampleProposal({ status = {}, profile = {}, ...rest } = {}): Proposal {
  const governor = {
    chainId: 1,
    address: address("3"),
    dialect: "oz5",
    name: "Sample",
    clock: "timestamp",
    ids: "counted",
    choices: ["for", "against", "abstain"],
    takesReason: true,
    quorumCounts: ["for", "abstain"],
    token: { address: address("4"), symbol: "GOV", decimals: 0, standard: "erc20" },
    timelock: null,
    caveats: [],
    features: {},
    ...profile,
  };
  const { id = 7n } = rest;
  return {
    key: "k".repeat(22),
    id,
    ref: `${id}`,
    handle: handleOf(governor, id),
    ballot: usualBallotOf(governor),
    proposer: address("1"),
    actions: [],
    description: "0x",
    title: "Fund it",
    summary: "",
    voteStart: 1_000_000n,
    voteEnd: 1_259_200n,
    blockNumber: 10,
    transactionHash: `0x${"2".repeat(64)}`,
    created: { at: 999_000, timepoint: 999_000 },
    dropped: false,
    analysis: null,
    dao: {
      id: 1,
      addedBlock: 1,
      startBlock: 0,
      historyBlock: 0,
      historyCalls: null,
      ...governorIdentity(governor),
      profile: governor,
    },
    status: {
      state: "active",
      tally: { for: 0n, against: 0n, abstain: 0n },
      quorum: 40n,
      majority: null,
      voteEnd: 1_259_200n,
      needsQueuing: true,
      eta: null,
      expiresAt: null,
      opensAt: 1_000_000,
      closesAt: 1_259_200,
      ...status,
    },
    ...rest,
  };
}
