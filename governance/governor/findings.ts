import { historyProgress, inFull, type Lack } from "../daos/dao.ts";
import { labelOf } from "../proposals/proposal.ts";
import { wordCaveats } from "./caveats.ts";
import type { GovernorDao } from "./profile.ts";
import { handleOf } from "./proposal.ts";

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
export interface RecordHealth {
  /** Whether its history has been checked against the contract. */
  audited: boolean;
  /** Whether a log names a proposal that has yet to be looked for. */
  hasLeads: boolean;
  findings: Finding[];
  gaps: Gap[];
}

const NAMED = 5;
const ANOTHER_URL = "Gavel keeps trying. A URL in RPC_URL that keeps old logs would mend it.";
const BY_ID = "Paste a proposal's id or link into /proposal to fetch it.";

const LACKS: Record<Exclude<FindingKind, "lead">, (named: string) => Lack> = {
  missing: (named) => ({
    fact: `The governor has ${named}, but no node has given the text and actions.`,
    remedy: ANOTHER_URL,
  }),
  votes: (named) => ({
    fact: `The listed votes on ${named} do not add up to the governor's tally, which is the one shown.`,
    remedy: ANOTHER_URL,
  }),
  unreadable: (named) => ({
    fact: `The governor gives no usable answer about ${named}.`,
    remedy: "Gavel asks again, ever more rarely.",
  }),
  denied: (named) => ({ fact: `The governor no longer knows ${named}. What is shown is the last that it said.` }),
  waiting: () => ({
    fact: "This DAO has used up its share of RPC calls, so its tallies and states are updated more slowly.",
  }),
};

const figure = (number: number) => number.toLocaleString("en-US");
const listOf = (items: string[]) => items.slice(0, NAMED).join(", ") + (items.length > NAMED ? " and others" : "");

function gapLack(gaps: Gap[]): Lack {
  const blocks = listOf(gaps.map(({ from, to }) => `${from} to ${to}`));
  return {
    fact: `Blocks ${blocks} have not been read, so proposals or votes may be missing.`,
    remedy: "They are read as soon as a URL in RPC_URL gives their logs. A very long gap also needs RPC_DAILY_CALLS.",
  };
}

/** A history that is not read whole, with what it would cost and the ways to get it. */
export function historyLack(calls: number): Lack {
  if (calls === 0) return { fact: "Older proposals and votes are left out: no node gives blocks that old." };
  return {
    fact: `Older proposals and votes are left out: reading them would take up to ${figure(calls)} RPC calls.`,
    remedy:
      `${BY_ID} For more, give /dao add a later from_block, or have the operator add an RPC URL that searches ` +
      "wider ranges, or set RPC_DAILY_CALLS.",
  };
}

/** The same for one that is read, with the calls that a cap leaves. */
export function slowHistoryLack(calls: number, dailyCalls: number): Lack {
  return {
    fact:
      `Older proposals and votes take up to ${figure(calls)} RPC calls. They are read with what is left of the ` +
      `${figure(dailyCalls)} a day that RPC_DAILY_CALLS allows, newest first.`,
    remedy: BY_ID,
  };
}

/** Each way in which the record is known to fall short. */
export function lacksOf(dao: GovernorDao, { findings, gaps }: RecordHealth): Lack[] {
  const found = Object.entries(LACKS).flatMap(([kind, lack]) => {
    const labels = findings
      .filter((one) => one.kind === kind)
      .map(({ proposalId: id }) => labelOf({ handle: handleOf(dao.profile, id) }));
    return labels.length > 0 ? [lack(listOf(labels))] : [];
  });
  const leftOut = dao.historyCalls !== null && historyProgress(dao) < 1 ? [historyLack(dao.historyCalls)] : [];
  const replaced = dao.profile.caveats.includes("replaced") ? wordCaveats({ caveats: ["replaced"] }) : [];
  return [...replaced.map((fact) => ({ fact })), ...(gaps.length > 0 ? [gapLack(gaps)] : []), ...found, ...leftOut];
}

/** The same in plain sentences, with their remedies. */
export const whatIsMissing = (dao: GovernorDao, health: RecordHealth): string[] => lacksOf(dao, health).map(inFull);
