import { concat, getBytes, id, keccak256 } from "ethers";
import type { BasicTally } from "../../governance/ballots/basic.ts";
import { clocksAt } from "../../governance/governor/clock.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { CreatedProposal } from "../../governance/governor/proposal.ts";
import type { Hex } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { type ContractReader, readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { readJustPast } from "../governor-clock.ts";
import { readProposal } from "./compound-proposal.ts";
import { extended, type GovernorEvents, LIFE_EVENTS, plainVote, voteWithParams } from "./decoders.ts";
import { callTo, castVote, countedRoll, type DialectGovernor, type Traits } from "./dialect.ts";
import type { OpenZeppelinFeatures } from "./openzeppelin-probe.ts";

export const OPENZEPPELIN_EVENTS: GovernorEvents = {
  ...LIFE_EVENTS,
  "VoteCast(address,uint256,uint8,uint256,string)": plainVote,
  "VoteCastWithParams(address,uint256,uint8,uint256,string,bytes)": voteWithParams,
  "ProposalExtended(uint256,uint64)": extended,
};

export const OPENZEPPELIN_RULE_EVENTS = [
  "VotingDelaySet(uint256,uint256)",
  "VotingPeriodSet(uint256,uint256)",
  "ProposalThresholdSet(uint256,uint256)",
  "QuorumNumeratorUpdated(uint256,uint256)",
  "LateQuorumVoteExtensionSet(uint64,uint64)",
];

/** A proposal is filed under its content, for good. */
export const OPENZEPPELIN_TRAITS: Omit<Traits, "setters"> = {
  mustExceedThreshold: false,
  allowsResubmission: false,
  mayRestrictProposer: true,
  etherFrom: "treasury",
};

/**
 * What OpenZeppelin 4 and 5 share, which is everything but the signed ballot. `tellsQueuing` is whether the governor
 * has `proposalNeedsQueuing`.
 */
export function openOpenZeppelin(
  chain: Chain,
  profile: GovernorProfile,
  { tellsQueuing }: { tellsQueuing: boolean },
): Omit<DialectGovernor, "ballot"> {
  const features = profile.features as OpenZeppelinFeatures;
  const latest = readerOf(chain, profile.address);

  function byContent(name: string, proposal: CreatedProposal) {
    const { actions, description } = proposal.original ?? proposal;
    // Hash the raw bytes: repaired UTF-8 would name another proposal.
    return callTo(profile, `${name}(address[],uint256[],bytes[],bytes32)`, ...columns(actions), keccak256(description));
  }

  async function tally(governor: ContractReader, proposal: CreatedProposal): Promise<BasicTally | null> {
    if (features.tally === "proposals") return (await readProposal(governor, proposal))?.tally ?? null;
    if (features.tally === null) return null;
    const [against, inFavour, abstain] = (await governor.words("proposalVotes(uint256)", proposal.id)) ?? [];
    if (against === undefined || inFavour === undefined || abstain === undefined) return null;
    return { for: inFavour, against, abstain };
  }

  function quorum(governor: ContractReader, proposal: CreatedProposal): Promise<bigint | null> | null {
    if (features.quorum === "proposalQuorum") return governor.uint("proposalQuorum(uint256)", proposal.id);
    if (features.quorum === null) return null;
    return governor.uint("quorum(uint256)", features.quorum === "byId" ? proposal.id : proposal.voteStart);
  }

  const readerAt = (block: number) => readerOf(chain, profile.address, block);

  return {
    tallyAt: (proposal, block) => tally(readerAt(block), proposal),
    voteStart: async (proposalId, block) =>
      (await readerAt(block).uint("proposalSnapshot(uint256)", proposalId)) || null,
    async roll(block) {
      const governor = readerAt(block);
      if (profile.ids === "counted") {
        return countedRoll((await governor.uint("latestProposalId()")) ?? (await governor.uint("proposalCount()")));
      }
      // Only with GovernorStorage.
      const count = await governor.uint("proposalCount()");
      return count === null
        ? null
        : { count, idAt: (place) => governor.uint("proposalDetailsAt(uint256)", place - 1n) };
    },
    async progress(proposal, state, at) {
      const governor = readerAt(at.number);
      const readIf = (wanted: boolean, name: string) =>
        wanted ? governor.uint(`${name}(uint256)`, proposal.id) : null;
      const overdue = state === "active" && clocksAt(at)[profile.clock] > proposal.voteEnd;
      const [votes, needed, majority, deadline, eta, queues] = await Promise.all([
        tally(governor, proposal),
        quorum(governor, proposal),
        readIf(features.majority, "proposalMajority"),
        readIf(features.movableDeadline || overdue, "proposalDeadline"),
        readIf(state === "queued" || state === "expired", "proposalEta"),
        readIf(tellsQueuing && state === "succeeded", "proposalNeedsQueuing"),
      ]);
      return {
        tally: votes,
        quorum: needed,
        majority: majority || null,
        voteEnd: deadline || proposal.voteEnd,
        eta,
        needsQueuing: queues === null ? profile.timelock !== null || state === "queued" : queues !== 0n,
      };
    },
    async quorum() {
      if (features.quorum === "byId" || features.quorum === null) return null;
      return readJustPast(chain, profile.address, "quorum(uint256)");
    },
    powerView: { contract: profile.address, getter: "getVotes(address,uint256)" },
    hasVoted: async (proposalId, account) =>
      (await latest.uint("hasVoted(uint256,address)", proposalId, account)) === 1n,
    vote: (proposalId, choice, reason) => castVote(profile, proposalId, choice, reason),
    queue: (proposal) => byContent("queue", proposal),
    execute: (proposal) => byContent("execute", proposal),
    cancel: (proposal) =>
      features.tally === "proposals" ? callTo(profile, "cancel(uint256)", proposal.id) : byContent("cancel", proposal),
    propose: ({ actions, description }) =>
      callTo(profile, "propose(address[],uint256[],bytes[],string)", ...columns(actions), getBytes(description)),
  };
}

export function columns(actions: Action[]): unknown[][] {
  return [actions.map(({ target }) => target), actions.map(({ value }) => value), actions.map(fullCalldata)];
}

/** OpenZeppelin's Bravo compatibility may report a signature apart, yet hashes it as part of the calldata. */
function fullCalldata({ signature, calldata }: Action): Hex {
  return signature ? concat([id(signature).slice(0, 10), calldata]) : calldata;
}
