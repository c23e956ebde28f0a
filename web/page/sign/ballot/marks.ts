import { useEffect, useState } from "preact/hooks";
import { approving, whyTooMany } from "../../../../governance/ballots/approval.ts";
import type { Option } from "../../../../governance/ballots/ballot.ts";
import { typeOf } from "../../../../governance/ballots/ballot.ts";
import { weighing } from "../../../../governance/ballots/weighted.ts";
import type { BallotForm } from "../../../../governance/signing/signing.ts";
import { LINK } from "../link-api.ts";
import { withStorage } from "../pending.ts";

/** What a member has put on a ballot so far. */
export interface Marks {
  /** Option ids. For a ranking, the favourite comes first. */
  picked: string[];
  /** As typed, by option id. */
  weights: Record<string, string>;
  reason: string;
}

const BLANK: Marks = { picked: [], weights: {}, reason: "" };
const KEY = `gavel:ballot:${LINK}`;

export const MOST_WEIGHT = 999_999;

/** `null` for what is no whole number. */
export const weightIn = (typed = "") => (/^\d{0,6}$/.test(typed.trim()) ? Number(typed) : null);

/** The choice that some marks come to, or what is still to be done. */
export function choiceOf(ballot: BallotForm, { picked, weights }: Marks): { choice: string } | { lacks: string } {
  const { asks } = typeOf(ballot);
  if (asks === "weights") {
    const given = Object.entries(weights).map(([id, typed]) => [id, weightIn(typed)] as const);
    if (given.some(([, weight]) => weight === null))
      return { lacks: "A weight is a whole number of up to six digits." };
    const choice = weighing(ballot, new Map(given.map(([id, weight]) => [id, weight ?? 0])));
    return choice ? { choice } : { lacks: "Give at least one option a weight." };
  }
  const left = ballot.options.length - picked.length;
  if (asks === "ranking") return left > 0 ? { lacks: `Rank every option: ${left} to go.` } : { choice: picked.join() };
  if (picked.length === 0) return { lacks: asks === "one" ? "Choose an option." : "Choose at least one option." };
  const instead = ballot.otherwise?.find(({ id }) => picked.includes(id));
  const tooMany = whyTooMany(ballot, picked.length);
  return tooMany ? { lacks: tooMany } : { choice: instead?.id ?? approving(ballot, picked) };
}

/** They outlast Back and a reload, where the browser allows that. */
export function useMarks(): [Marks, (change: Partial<Marks>) => void] {
  const [marks, setMarks] = useState<Marks>(() => ({
    ...BLANK,
    ...withStorage((storage) => JSON.parse(storage.getItem(KEY) ?? "{}"), "sessionStorage"),
  }));
  useEffect(() => withStorage((storage) => storage.setItem(KEY, JSON.stringify(marks)), "sessionStorage"), [marks]);
  return [marks, (change) => setMarks((before) => ({ ...before, ...change }))];
}

/** What each kind of control is given. */
export interface ControlProps {
  ballot: BallotForm;
  /** The options that fit what is being searched for. */
  found: Option[];
  marks: Marks;
  mark(change: Partial<Marks>): void;
}
