import type { ActionSummary, Simulation } from "../signing/signing.ts";
import type { Effects } from "./effect.ts";
/** What a proposal does, and whether it would work. */
export interface Analysis {
  actions: ActionSummary[];
  simulation: Simulation | null;
  /** Absent from what database format 1 stored. */
  effects?: Effects;
}

/** Why its simulation failed, if it did. It may quote a contract's own words. */
export function whyItFails(analysis: Analysis | null): string | null {
  return analysis?.simulation?.verdict === "fails" ? analysis.simulation.reason : null;
}
