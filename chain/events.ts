import { AbiCoder, id } from "ethers";
import type { Hex } from "../governance/hex.ts";
import type { Action, GovernorEvent, Tally, Vote } from "../governance/proposal.ts";
import { bytesAt, toAddress, toText, wordAt } from "./abi.ts";
import type { Log } from "./chain.ts";

/** May throw on a log that only shares the topic. */
type Decoder = (log: Log) => GovernorEvent;

const SUPPORT = ["against", "for", "abstain"] as const;
const FRACTIONAL = 255n;
/** Hex digits of one `uint128` in a fractional vote's params. */
const PART = 32;

const ACTIONS = "address[],uint256[],string[],bytes[]";

const EVENTS: Record<string, Decoder> = {
  "VoteCast(address,uint256,uint8,uint256,string)": (log) => vote(log, ""),
  "VoteCastWithParams(address,uint256,uint8,uint256,string,bytes)": (log) => vote(log, bytesAt(log.data, 4)),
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

/** `null` for any other log, and for a malformed one. It never throws, because anyone can emit these topics. */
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
    vote: { voter, choice, weight, split, reason: toText(bytesAt(data, 3)) },
  };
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
  // Strings are read as bytes, which keeps bad UTF-8 from throwing.
  const types = ["uint256", "address", "address[]", "uint256[]", "bytes[]", "bytes[]"].slice(log.topics.length - 1);
  const lists = AbiCoder.defaultAbiCoder().decode(types, log.data).toArray(true).slice(-4);
  const [targets, values, signatures, calldatas] = lists as [string[], bigint[], Hex[], Hex[]];
  const actions = targets.map((target, index) => ({
    target: target.toLowerCase(),
    value: values[index] ?? 0n,
    signature: toText(signatures[index]?.slice(2) ?? ""),
    calldata: calldatas[index] ?? "0x",
  }));
  return proposal(log, actions, 6);
}

function createdForModule(log: Log): GovernorEvent {
  return proposal(log, [], 4);
}

/** `startAt` is the place of the vote's start among the arguments. Its end and the description follow. */
function proposal(log: Log, actions: Action[], startAt: number): GovernorEvent {
  const proposalId = argument(log, 0);
  return {
    kind: "created",
    proposalId,
    proposal: {
      id: proposalId,
      proposer: addressArgument(log, 1),
      actions,
      voteStart: argument(log, startAt),
      voteEnd: argument(log, startAt + 1),
      description: `0x${bytesAt(log.data, startAt + 2 - (log.topics.length - 1))}`,
    },
  };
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
