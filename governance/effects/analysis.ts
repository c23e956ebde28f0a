import type { ActionSummary, Simulation } from "../signing/signing.ts";
import type { Effects } from "./effect.ts";
import { inWords, type Phrase } from "./phrase.ts";

/** One call of a proposal, read from its calldata. */
export interface StoredAction extends Pick<ActionSummary, "decoded" | "addresses"> {
  text: Phrase;
  warnings: Phrase[];
}

/** What came of a simulation. */
export type StoredSimulation = { verdict: "succeeds" } | { verdict: "fails" | "unknown"; reason: Phrase };

/** What a proposal does, and whether it would work. It is stored, so it holds codes and values, and no words. */
export interface Analysis {
  actions: StoredAction[];
  simulation: StoredSimulation | null;
  /** Absent from what database format 1 stored. */
  effects?: Effects;
  /** How many of its actions only send a message to another chain. */
  bridged?: "all" | "some";
}

export function wordAction({ text, decoded, warnings, addresses }: StoredAction): ActionSummary {
  return { text: inWords(text), decoded, warnings: warnings.map(inWords), addresses };
}

export function wordVerdict(found: StoredSimulation): Simulation {
  return found.verdict === "succeeds" ? found : { verdict: found.verdict, reason: inWords(found.reason) };
}

/** Why its simulation failed, if it did. It may quote a contract's own words. */
export function whyItFails(analysis: Analysis | null): string | null {
  return analysis?.simulation?.verdict === "fails" ? inWords(analysis.simulation.reason) : null;
}
