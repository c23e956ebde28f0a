import { plural } from "../../governance/format.ts";
import type { Proposal } from "../../governance/known-proposal.ts";
import type { ActionSummary, Simulation } from "../../governance/signing.ts";
import { defuse } from "../../governance/text/defuse.ts";
import { fitLines } from "./markup.ts";

function drawVerdict(simulation: Simulation): string {
  if (simulation.verdict === "succeeds") return "✅ Simulated: would succeed.";
  const lead = simulation.verdict === "fails" ? "❌ Simulated: would fail." : "❔ Could not be simulated.";
  return `${lead} ${defuse(simulation.reason, 220)}`;
}

function drawWarnings(actions: ActionSummary[]): string[] {
  const warnings = [...new Set(actions.flatMap((action) => action.warnings))];
  return warnings.length > 0 ? [`⚠️ **${defuse(warnings.join(" · "), 300)}**`] : [];
}

/** What the calldata does. Warnings and the verdict cover every action, even those that there is no room to list. */
export function drawActions({ actions, insight }: Pick<Proposal, "actions" | "insight">, max: number): string {
  if (!insight) return `${plural(actions.length, "action")}, which Gavel could not read just now.`;
  if (insight.actions.length === 0) return "Nothing on chain.";
  const ending = [...drawWarnings(insight.actions), ...(insight.simulation ? [drawVerdict(insight.simulation)] : [])];
  const numbered = insight.actions.length > 1;
  const lines = insight.actions.map(({ text }, index) => `${numbered ? `${index + 1}. ` : ""}${defuse(text, 280)}`);
  return [fitLines(lines, max - ending.join("\n").length - 1), ...ending].join("\n");
}
