import type { Ballot, Option } from "../ballots/ballot.ts";
import type { Analysis } from "./analysis.ts";
import type { Effect } from "./effect.ts";
import { codeOf, inWords, type Phrase, phrase } from "./phrase.ts";

/** The option that each of a proposal's first actions belongs to. */
const ownersIn = ({ options }: Ballot) => options.flatMap((option) => Array<Option>(option.calls ?? 0).fill(option));

/** An analysis with each action under its option. Effects are summed over all of them, so every call is listed too. */
export function byOption(ballot: Ballot, analysis: Analysis): Analysis {
  const owners = ownersIn(ballot);
  const actions = analysis.actions.map((action, at) => {
    const owner = owners[at];
    if (!owner) return action;
    const warnings = action.warnings.filter((warning) => codeOf(warning) !== "spendsLargePart");
    return { ...action, warnings, text: phrase("ofOption", Number(owner.id), owner.label, action.text) };
  });
  if (!analysis.effects) return { ...analysis, actions };
  const { list } = analysis.effects;
  const listed = new Set(list.flatMap((effect) => (effect.kind === "call" ? effect.action : [])));
  const calls = actions.flatMap((_, action): Effect[] =>
    listed.has(action) ? [] : [{ kind: "call", action, read: "known" }],
  );
  return { ...analysis, actions, effects: { ...analysis.effects, list: [...list, ...calls] } };
}

/** What each option's own actions do, by its id, since its label is only its proposer's word. */
export function doingByOption(ballot: Ballot, analysis: Analysis | null): Record<string, string[]> {
  const left = (analysis?.actions ?? []).map(({ text, warnings }) =>
    [codeOf(text) === "ofOption" ? (text.at(-1) as Phrase) : text, ...warnings].map(inWords).join(". "),
  );
  return Object.fromEntries(ballot.options.map(({ id, calls = 0 }) => [id, left.splice(0, calls)]));
}
