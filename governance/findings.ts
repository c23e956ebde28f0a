import { type Dao, historyProgress } from "./dao.ts";
import { labelOf } from "./known-proposal.ts";

/**
 * How the record of a proposal falls short of its contract.
 * - `missing`: the contract has it, and no URL gave the log that made it. `lead`: a log names it, and it is not stored.
 * - `votes`: its stored votes do not add up to the contract's tally.
 * - `unreadable`: the contract gives no usable answer about it. `denied`: the contract says that there is no such thing.
 * - `waiting`: its DAO has used up its share of calls.
 */
export type FindingKind = "missing" | "lead" | "votes" | "unreadable" | "denied" | "waiting";

export interface Finding {
  kind: FindingKind;
  proposalId: bigint;
}

/** Blocks whose logs have not been read, both ends included. */
export interface Gap {
  from: number;
  to: number;
}

/** All that is known to be wrong with a DAO's record. */
export interface Standing {
  /** Whether its history has been checked against the contract. */
  audited: boolean;
  findings: Finding[];
  gaps: Gap[];
}

const NAMED = 5;
const ANOTHER_URL = "Gavel keeps trying. Another URL in RPC_URL, one that keeps old logs, would mend it.";

const SENTENCES: Record<Exclude<FindingKind, "lead">, (named: string) => string> = {
  missing: (named) => `The governor has ${named}, but no node has given the text and actions. ${ANOTHER_URL}`,
  votes: (named) =>
    `The listed votes on ${named} do not add up to the governor's tally, which is the one shown. ${ANOTHER_URL}`,
  unreadable: (named) => `The governor gives no usable answer about ${named}. Gavel asks again, ever more rarely.`,
  denied: (named) => `The governor no longer knows ${named}. What is shown is the last that it said.`,
  waiting: () => "This DAO has used up its share of RPC calls, so its tallies and states are updated more slowly.",
};

const figure = (number: number) => number.toLocaleString("en-US");

function namesOf(dao: Dao, ids: bigint[]): string {
  const named = ids.slice(0, NAMED).map((id) => labelOf({ dao, id }));
  return named.join(", ") + (ids.length > NAMED ? " and others" : "");
}

function gapSentence(gaps: Gap[]): string {
  const named = gaps.slice(0, NAMED).map(({ from, to }) => `${from} to ${to}`);
  return (
    `Blocks ${named.join(", ")}${gaps.length > NAMED ? " and others" : ""} have not been read, so proposals or votes ` +
    "may be missing. They are read as soon as a URL in RPC_URL gives their logs."
  );
}

/** What a history that is not read whole would cost, and the ways to get it. */
export function historyCostSentence(calls: number): string {
  return (
    `Older proposals and votes are left out: reading them would take up to ${figure(calls)} RPC calls. Paste a ` +
    "proposal's id or link into /proposal to fetch it. For all of them, give /dao add a later from_block, or have " +
    "the operator add an RPC URL that searches wider ranges, or set RPC_DAILY_CALLS."
  );
}

/** The same for one that is read, with the calls that a cap leaves. */
export function slowHistorySentence(calls: number, dailyCalls: number): string {
  return (
    `Older proposals and votes take up to ${figure(calls)} RPC calls. They are read with what is left of the ` +
    `${figure(dailyCalls)} a day that RPC_DAILY_CALLS allows, newest first. Paste a proposal's id or link into ` +
    "/proposal to fetch it now."
  );
}

/** One plain sentence or two for each way in which the record is known to fall short. */
export function whatIsMissing(dao: Dao, { findings, gaps }: Standing): string[] {
  const found = Object.entries(SENTENCES).flatMap(([kind, sentence]) => {
    const ids = findings.filter((finding) => finding.kind === kind).map(({ proposalId }) => proposalId);
    return ids.length > 0 ? [sentence(namesOf(dao, ids))] : [];
  });
  const leftOut = dao.historyCalls !== null && historyProgress(dao) < 1 ? [historyCostSentence(dao.historyCalls)] : [];
  return [...(gaps.length > 0 ? [gapSentence(gaps)] : []), ...found, ...leftOut];
}
