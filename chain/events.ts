import { id } from "ethers";
import type { Hex } from "../governance/hex.ts";
import {
  type Action,
  type GovernorEvent,
  type Tally,
  UNREADABLE_ACTIONS,
  type Vote,
} from "../governance/proposals/proposal.ts";
import { bytesAt, toAddress, toText, wordAt } from "./abi.ts";
import type { Log } from "./chain.ts";
import { abiTypes, decodeAbi } from "./decode-abi.ts";

/** May throw on a log that only shares the topic. */
type Decoder = (log: Log) => GovernorEvent;

type Creation = Extract<GovernorEvent, { kind: "created" }>;

const SUPPORT = ["against", "for", "abstain"] as const;
const FRACTIONAL = 255n;
/** Hex digits of one `uint128` in a fractional vote's params. */
const PART = 32;

/** The largest transaction that nodes pass on. */
const TRANSACTION_BYTES = 128 * 1024;
/** A larger log would take more gas than one transaction on Ethereum can have. So would running more actions. */
const MOST_LOG_BYTES = 2 * 1024 * 1024;
const MOST_ACTIONS = 2000;
/** They are encoded again for each simulation and each execution. */
const MOST_ACTION_BYTES = 4 * TRANSACTION_BYTES;

const ACTIONS = "address[],uint256[],string[],bytes[]";
/** Strings are read as bytes, which keeps bad UTF-8 from being refused. */
const CREATED = abiTypes(..."uint256,address,address[],uint256[],bytes[],bytes[],uint256,uint256,bytes".split(","));

const EVENTS: Record<string, Decoder> = {
  "VoteCast(address,uint256,uint8,uint256,string)": (log) => vote(log, ""),
  "VoteCastWithParams(address,uint256,uint8,uint256,string,bytes)": (log) => vote(log, bytesAt(log.data, 4, 4 * PART)),
  "VoteCast(address,uint256,bool,uint256)": alphaVote,
  [`ProposalCreated(uint256,address,${ACTIONS},uint256,uint256,string)`]: created,
  "ProposalQueued(uint256,uint256)": about("queued"),
  "ProposalExecuted(uint256)": about("executed"),
  "ProposalCanceled(uint256)": about("cancelled"),
  "ProposalExtended(uint256,uint64)": about("extended"),
  // OpenZeppelin 5's GovernorCountingOverridable: a holder overrides their delegate.
  "OverrideVoteCast(address,uint256,uint8,uint256,string)": about("changed", 1),
  // Optimism and Venus add a proposal type. Optimism's voting modules have no list of actions.
  [`ProposalCreated(uint256,address,${ACTIONS},uint256,uint256,string,uint8)`]: created,
  "ProposalCreated(uint256,address,address,bytes,uint256,uint256,string)": createdForModule,
  "ProposalCreated(uint256,address,address,bytes,uint256,uint256,string,uint8)": createdForModule,
  "ProposalDeadlineUpdated(uint256,uint64)": about("extended"),
  "ProposalTypeUpdated(uint256,uint8)": about("changed"),
  // Nouns.
  "ProposalVetoed(uint256)": about("changed"),
  "ProposalObjectionPeriodSet(uint256,uint256)": about("changed"),
};

const DECODERS = new Map(Object.entries(EVENTS).map(([signature, decoder]) => [id(signature), decoder]));

/** The first topic of every event that `decodeGovernorEvent` reads, in any dialect. */
export const GOVERNOR_TOPICS: Hex[] = [...DECODERS.keys()];

/** Those of the events with which a governor tells of a change to its own rules or code. */
export const RULE_TOPICS: Hex[] = [
  ..."VotingDelaySet VotingPeriodSet ProposalThresholdSet QuorumNumeratorUpdated ProposalThresholdBPSSet QuorumVotesBPSSet"
    .split(" ")
    .map((name) => `${name}(uint256,uint256)`),
  "LateQuorumVoteExtensionSet(uint64,uint64)",
  "NewImplementation(address,address)",
  "Upgraded(address)",
].map(id);

/**
 * `null` for any other log, and for a malformed one. It never throws, because anyone can emit these topics.
 * A proposal whose content is malformed or too large has `UNREADABLE_ACTIONS`: it can be voted on, so it must be shown.
 */
export function decodeGovernorEvent(log: Log): GovernorEvent | null {
  try {
    return DECODERS.get(log.topics[0] ?? "")?.(log) ?? null;
  } catch {
    return null;
  }
}

/** Sliced by hand: votes are nearly all of a DAO's logs, and a general ABI decoder would take most of a scan's time. */
function vote({ topics, data }: Log, params: string): GovernorEvent {
  const [, voterTopic] = topics;
  if (topics.length !== 2 || voterTopic?.length !== 66) throw new RangeError("The voter is not indexed.");
  const support = wordAt(data, 1);
  const weight = wordAt(data, 2);
  const split = splitOf(params, support, weight);
  const choice: Vote["choice"] = split || support === FRACTIONAL ? "split" : (SUPPORT[Number(support)] ?? "other");
  const voter = `0x${voterTopic.slice(26)}`;
  return {
    kind: "vote",
    proposalId: wordAt(data, 0),
    vote: { voter, choice, weight, split, reason: reasonIn(data) },
  };
}

function reasonIn(data: Hex): string {
  const digits = bytesAt(data, 3, TRANSACTION_BYTES + 1);
  return digits.length > 2 * TRANSACTION_BYTES ? `${toText(digits.slice(0, -2))}…` : toText(digits);
}

/** Before OpenZeppelin took it up, fractional voting ignored `support`; there the parts must add up to be believed. */
function splitOf(params: string, support: bigint, weight: bigint): Tally | null {
  if (params.length !== 3 * PART) return null;
  const part = (index: number) => BigInt(`0x${params.slice(index * PART, (index + 1) * PART)}`);
  const split = { against: part(0), for: part(1), abstain: part(2) };
  const total = split.against + split.for + split.abstain;
  return support === FRACTIONAL || (total > 0n && total <= weight) ? split : null;
}

function alphaVote(log: Log): GovernorEvent {
  const choice = argument(log, 2) === 0n ? "against" : "for";
  return {
    kind: "vote",
    proposalId: argument(log, 1),
    vote: { voter: addressArgument(log, 0), choice, weight: argument(log, 3), split: null, reason: "" },
  };
}

function created(log: Log): GovernorEvent {
  return proposal(log, 6, actionsIn);
}

function createdForModule(log: Log): GovernorEvent {
  const event = proposal(log, 4, () => []);
  return { ...event, proposal: { ...event.proposal, module: true } };
}

/** `null` unless the lists are as a governor writes them, and within what Gavel reads. */
function actionsIn({ topics, data }: Log): Action[] | null {
  // The description is decoded too, so that the lists cannot count its bytes as theirs.
  const lists = decodeAbi(CREATED.slice(topics.length - 1), data)?.slice(-7, -3);
  if (lists?.length !== 4) return null;
  const [targets, values, signatures, calldatas] = lists as [string[], bigint[], Hex[], Hex[]];
  const count = targets.length;
  const paired = values.length === count && calldatas.length === count && [0, count].includes(signatures.length);
  const bytes = [...signatures, ...calldatas].reduce((sum, hex) => sum + hex.length / 2 - 1, 0);
  if (!paired || count > MOST_ACTIONS || bytes > MOST_ACTION_BYTES) return null;
  return targets.map((target, index) => ({
    target,
    value: values[index] ?? 0n,
    signature: toText(signatures[index]?.slice(2) ?? ""),
    calldata: calldatas[index] ?? "0x",
  }));
}

/** `startAt` is the place of the vote's start among the arguments. Its end and the description follow. */
function proposal(log: Log, startAt: number, readActions: (log: Log) => Action[] | null): Creation {
  const proposalId = argument(log, 0);
  const fits = log.data.length <= 2 + 2 * MOST_LOG_BYTES;
  const description = descriptionIn(log, startAt + 2, fits ? MOST_LOG_BYTES : TRANSACTION_BYTES);
  return {
    kind: "created",
    proposalId,
    proposal: {
      id: proposalId,
      proposer: addressArgument(log, 1),
      actions: (fits && description && readActions(log)) || UNREADABLE_ACTIONS,
      voteStart: argument(log, startAt),
      voteEnd: argument(log, startAt + 1),
      description: description ?? "0x",
    },
  };
}

function descriptionIn({ topics, data }: Log, index: number, mostBytes: number): Hex | null {
  try {
    return `0x${bytesAt(data, index + 1 - topics.length, mostBytes)}`;
  } catch {
    return null;
  }
}

function about(kind: Exclude<GovernorEvent["kind"], "created" | "vote">, idAt = 0): Decoder {
  return (log) => ({ kind, proposalId: argument(log, idAt) });
}

/** Forks differ in how many of the leading arguments they index, which does not change the topic. */
function argument({ topics, data }: Log, index: number): bigint {
  const topic = topics[index + 1];
  return topic === undefined ? wordAt(data, index + 1 - topics.length) : BigInt(topic);
}

function addressArgument(log: Log, index: number): string {
  const address = toAddress(argument(log, index));
  if (!address) throw new RangeError("Not an address.");
  return address;
}
