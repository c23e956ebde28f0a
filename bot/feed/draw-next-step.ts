import { nextStep } from "../../governance/proposals/lifecycle.ts";
import { failureOf, hasModule, isSignal, type Proposal } from "../../governance/proposals/proposal.ts";
import { unlinked } from "../../governance/text/defuse.ts";

/** Says that a proposal is a signal, if it is. */
export function drawSignal(proposal: Proposal): string | null {
  return isSignal(proposal) ? "It is a signal, so nothing needs carrying out." : null;
}

/** A warning, if the proposal's last simulation failed. */
export function drawFailure(proposal: Proposal): string | null {
  const reason = failureOf(proposal);
  return reason && `⚠️ As things stand, executing it would fail. ${unlinked(reason, 300)}`;
}

/** What the card of a proposal that has just passed says of its button. */
export function drawNextStep(proposal: Proposal): string {
  if (hasModule(proposal)) return "It is carried out on the DAO's own site.";
  const queues = nextStep(proposal.status) === "queue";
  const invitation = queues
    ? "Anyone can now queue it, which starts the wait before it can run."
    : "Anyone can now execute it.";
  return drawSignal(proposal) ?? (failureOf(proposal) ? "⚠️ As things stand, executing it would fail." : invitation);
}
