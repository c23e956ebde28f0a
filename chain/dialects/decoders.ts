import { keccak256 } from "ethers";
import type { Vote } from "../../governance/ballots/ballot.ts";
import type { BasicTally } from "../../governance/ballots/basic.ts";
import type { GovernorEvent } from "../../governance/governor/proposal.ts";
import type { Hex } from "../../governance/hex.ts";
import type { ProposalContent } from "../../governance/proposals/proposal.ts";
import { type Action, UNREADABLE_ACTIONS } from "../../governance/proposals/proposal.ts";
import { bytesAt, toAddress, toText, wordAt } from "../abi.ts";
import type { Log } from "../chain.ts";
import { abiTypes, decodeAbi } from "../decode-abi.ts";

/** May throw on a log that only shares the topic. */
export type Decoder = (log: Log) => GovernorEvent;

/** Decoders by the signature of the event that each reads. */
export type GovernorEvents = Record<string, Decoder>;

type Creation = Extract<GovernorEvent, { kind: "created" }>;

/** By the number that `support` has for each. */
export const CHOICES = ["against", "for", "abstain"] as const;
const FRACTIONAL = 255n;
/** Hex digits of one `uint128` in a fractional vote's params. */
const PART = 32;

/** An approval module numbers its options in a byte. */
const MOST_OPTIONS = 255;
const OPTION_LIST = abiTypes("uint256[]");
/** The largest transaction that nodes pass on. */
const TRANSACTION_BYTES = 128 * 1024;
/** A larger log would take more gas than one transaction on Ethereum can have. So would running more actions. */
const MOST_LOG_BYTES = 2 * 1024 * 1024;
const MOST_ACTIONS = 2000;
/** They are encoded again for each simulation and each execution. */
const MOST_ACTION_BYTES = 4 * TRANSACTION_BYTES;

/** Strings are read as bytes, which keeps bad UTF-8 from being refused. */
export const ACTION_LISTS = abiTypes("address[]", "uint256[]", "bytes[]", "bytes[]");
const CREATED = abiTypes(..."uint256,address,address[],uint256[],bytes[],bytes[],uint256,uint256,bytes".split(","));

export const plainVote: Decoder = (log) => vote(log, "");
export const voteWithParams: Decoder = (log) => vote(log, bytesAt(log.data, 4, TRANSACTION_BYTES));
export const extended = about("extended");
export const changed = about("changed");
export const vetoed = about("vetoed");

/** A proposal's life as Alpha told it. Bravo and OpenZeppelin kept these signatures. */
export const LIFE_EVENTS: GovernorEvents = {
  "ProposalCreated(uint256,address,address[],uint256[],string[],bytes[],uint256,uint256,string)": created,
  "ProposalQueued(uint256,uint256)": about("queued"),
  "ProposalExecuted(uint256)": about("executed"),
  "ProposalCanceled(uint256)": about("cancelled"),
};

/** Sliced by hand: votes are nearly all of a DAO's logs, and a general ABI decoder would take most of a scan's time. */
function vote({ topics, data }: Log, params: string): GovernorEvent {
  const [, voterTopic] = topics;
  if (topics.length !== 2 || voterTopic?.length !== 66) throw new RangeError("The voter is not indexed.");
  const support = wordAt(data, 1);
  const weight = wordAt(data, 2);
  const split = splitOf(params, support, weight);
  const choice: Vote["choice"] = split || support === FRACTIONAL ? "split" : (CHOICES[Number(support)] ?? "other");
  const voter = `0x${voterTopic.slice(26)}`;
  const options = choice === "for" && optionsIn(params);
  return {
    kind: "vote",
    proposalId: wordAt(data, 0),
    vote: { voter, choice, weight, split, reason: reasonIn(data), ...(options && { options }) },
  };
}

/** The options that params name, if they are a rising list, counted from 1. */
function optionsIn(params: string): string | null {
  const [list = []] = ((params && decodeAbi(OPTION_LIST, `0x${params}`, 2)) || []) as bigint[][];
  const isRising = list.every((option, at) => option < MOST_OPTIONS && option > (list[at - 1] ?? -1n));
  return list.length > 0 && isRising ? list.map((option) => option + 1n).join() : null;
}

/** The text whose offset is the word at `index`. */
export function reasonIn(data: Hex, index = 3): string {
  const digits = bytesAt(data, index, TRANSACTION_BYTES + 1);
  return digits.length > 2 * TRANSACTION_BYTES ? `${toText(digits.slice(0, -2))}…` : toText(digits);
}

/** Before OpenZeppelin took it up, fractional voting ignored `support`; there the parts must add up to be believed. */
function splitOf(params: string, support: bigint, weight: bigint): BasicTally | null {
  if (params.length !== 3 * PART) return null;
  const part = (index: number) => BigInt(`0x${params.slice(index * PART, (index + 1) * PART)}`);
  const split = { against: part(0), for: part(1), abstain: part(2) };
  const total = split.against + split.for + split.abstain;
  return support === FRACTIONAL || (total > 0n && total <= weight) ? split : null;
}

export function booleanVote(log: Log): GovernorEvent {
  const choice = argument(log, 2) === 0n ? "against" : "for";
  return {
    kind: "vote",
    proposalId: argument(log, 1),
    vote: { voter: addressArgument(log, 0), choice, weight: argument(log, 3), split: null, reason: "" },
  };
}

export function created(log: Log): GovernorEvent {
  return proposal(log, 6, actionsIn);
}

/** A voting module keeps the actions in data of its own, so there is no list of them. */
export function createdForModule(log: Log): GovernorEvent {
  const event = proposal(log, 4, () => []);
  // Data that is cut short decodes as nothing.
  const module = { address: addressArgument(log, 2), data: bytesIn(log, 3, MOST_ACTION_BYTES) ?? "0x" };
  return { ...event, proposal: { ...event.proposal, module } };
}

/** `null` unless the lists are as a governor writes them, and within what Gavel reads. */
function actionsIn({ topics, data }: Log): Action[] | null {
  // The description is decoded too, so that the lists cannot count its bytes as theirs.
  const lists = decodeAbi(CREATED.slice(topics.length - 1), data)?.slice(-7, -3);
  return lists?.length === 4 ? actionsOf(lists) : null;
}

/**
 * From decoded lists of targets, values, signatures as bytes, and calldatas. `null` unless they pair up, and are within
 * what Gavel reads.
 */
export function actionsOf(lists: unknown[]): Action[] | null {
  const [targets, values, signatures, calldatas] = lists as [string[], bigint[], Hex[], Hex[]];
  const count = targets.length;
  const paired = values.length === count && calldatas.length === count && [0, count].includes(signatures.length);
  const bytes = [...signatures, ...calldatas].reduce((sum, hex) => sum + hex.length / 2 - 1, 0);
  if (!paired || count > MOST_ACTIONS || bytes > MOST_ACTION_BYTES) return null;
  return targets.map((target, index) => ({
    target,
    value: values[index] ?? 0n,
    ...callOf(signatures[index] ?? "0x", calldatas[index] ?? "0x"),
  }));
}

/**
 * A timelock hashes a signature's raw bytes. Repaired text would name another function, so its selector joins the
 * calldata.
 */
function callOf(raw: Hex, calldata: Hex): Pick<Action, "signature" | "calldata"> {
  const signature = toText(raw.slice(2));
  if (Buffer.from(signature).toString("hex") === raw.slice(2)) return { signature, calldata };
  return { signature: "", calldata: keccak256(raw).slice(0, 10) + calldata.slice(2) };
}

/** `startAt` is the place of the vote's start among the arguments. Its end and the description follow. */
function proposal(log: Log, startAt: number, readActions: (log: Log) => Action[] | null): Creation {
  const proposalId = argument(log, 0);
  return {
    kind: "created",
    proposalId,
    proposal: {
      id: proposalId,
      proposer: addressArgument(log, 1),
      ...contentIn(log, startAt + 2, readActions),
      voteStart: argument(log, startAt),
      voteEnd: argument(log, startAt + 1),
    },
  };
}

/** `descriptionAt` is the place of the description among the arguments. */
export function contentIn(
  log: Log,
  descriptionAt: number,
  readActions: (log: Log) => Action[] | null,
): ProposalContent {
  const fits = log.data.length <= 2 + 2 * MOST_LOG_BYTES;
  const description = bytesIn(log, descriptionAt, fits ? MOST_LOG_BYTES : TRANSACTION_BYTES);
  return { actions: (fits && description && readActions(log)) || UNREADABLE_ACTIONS, description: description ?? "0x" };
}

export function bytesIn({ topics, data }: Log, index: number, mostBytes: number): Hex | null {
  try {
    return `0x${bytesAt(data, index + 1 - topics.length, mostBytes)}`;
  } catch {
    return null;
  }
}

/** For an event of which only the proposal matters. `idAt` is the place of its id among the arguments. */
export function about(kind: Exclude<GovernorEvent["kind"], "created" | "vote" | "edited">, idAt = 0): Decoder {
  return (log) => ({ kind, proposalId: argument(log, idAt) });
}

/** Forks differ in how many of the leading arguments they index, which does not change the topic. */
export function argument({ topics, data }: Log, index: number): bigint {
  const topic = topics[index + 1];
  return topic === undefined ? wordAt(data, index + 1 - topics.length) : BigInt(topic);
}

export function addressArgument(log: Log, index: number): string {
  const address = toAddress(argument(log, index));
  if (!address) throw new RangeError("Not an address.");
  return address;
}
