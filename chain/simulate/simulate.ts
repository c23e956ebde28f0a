import type { Contracts } from "../../governance/daos/contracts.ts";
import { treasuryOf } from "../../governance/daos/contracts.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import { type Action, isUnreadable } from "../../governance/proposals/proposal.ts";
import type { Simulation } from "../../governance/signing/signing.ts";
import { calldataOf } from "../actions/decode.ts";
import { spendsOf } from "../actions/spends.ts";
import type { Chain } from "../chain.ts";
import { Reverted, RpcRefused, RpcUnavailable } from "../errors.ts";
import { explainRevert } from "../explain-revert.ts";
import { describeChain } from "../known-chains.ts";
import { SHARED } from "../reverts/explanation.ts";
import type { Probe } from "../survey.ts";
import { governorCanPay, mayLoseTimelock, repeatsAnAction } from "./compound-rules.ts";
import { isEmptyQueue, queueGovernanceCalls } from "./governance-calls.ts";
import { prepareRehearsal, type Report, type Step } from "./rehearse.ts";

/** Ethereum's cap on one transaction is 2^24 (EIP-7825), and the governor and the timelock need some of it. */
const SAFE_GAS = 15_000_000n;

const unknown = (reason: string): Simulation => ({ verdict: "unknown", reason });
const fails = (reason: string): Simulation => ({ verdict: "fails", reason });
const UNSUPPORTED = unknown("The node that Gavel uses could not run the simulation.");
const REPEATED = fails("Two of the actions are identical, and this DAO's timelock cannot queue both.");
/** The one verdict that says nothing of the proposal or the node, and so is not to be kept. */
export const UNANSWERED = unknown("The chain did not answer.");

/** A verdict, with the rehearsal that it rests on if the node ran one. */
export interface Trial {
  simulation: Simulation;
  report: Report | null;
}

/** What would happen if the treasury ran these actions now, in order. A fault of the node gives `unknown`. */
export async function simulate(chain: Chain, profile: GovernorProfile, actions: Action[]): Promise<Simulation> {
  return (await tryOut(chain, profile, actions, [])).simulation;
}

/** The same, with the `probes` asked before the first action and after the last. */
export async function tryOut(
  chain: Chain,
  profile: GovernorProfile,
  actions: Action[],
  probes: Probe[],
): Promise<Trial> {
  let known: Simulation | undefined;
  const unrun = (simulation: Simulation) => ({ simulation: known ?? simulation, report: null });
  if (isUnreadable(actions)) return unrun(unknown("There are no actions that Gavel could try."));
  try {
    // This needs no rehearsal, but one still tells what the actions would do.
    if (await repeatsAnAction(chain, profile, actions)) known = REPEATED;
    const steps = actions.map((action) => ({
      ...action,
      target: action.target.toLowerCase(),
      data: calldataOf(action),
    }));
    const { report, isQueued } = await rehearseSteps(chain, profile, steps, probes);
    if (known) return { report, simulation: known };
    if (!report) return unrun(UNSUPPORTED);
    if (!isQueued) {
      return { report, simulation: unknown(`${nameOf(report)} works only inside a real execution on this governor.`) };
    }
    return { report, simulation: await verdictOn(chain, profile, steps, report) };
  } catch (error) {
    if (error instanceof RpcUnavailable) return unrun(UNANSWERED);
    // A rehearsal reports a failed step without reverting, so a revert is the node's doing.
    if (error instanceof RpcRefused || error instanceof Reverted) return unrun(UNSUPPORTED);
    throw error;
  }
}

/** `isQueued` is false where the governor wants its own steps in a queue that cannot be filled. */
async function rehearseSteps(chain: Chain, contracts: Contracts, steps: Step[], probes: Probe[]) {
  const rehearse = await prepareRehearsal(chain, treasuryOf(contracts));
  const report = await rehearse(steps, {}, probes);
  const isOwn = report && contracts.timelock && steps[report.step]?.target === contracts.address;
  if (!isOwn || !isEmptyQueue(report.revertData)) return { report, isQueued: true };
  const queued = await queueGovernanceCalls(rehearse, contracts.address, steps);
  return queued ? { report: await rehearse(steps, queued, probes), isQueued: true } : { report, isQueued: false };
}

async function verdictOn(
  chain: Chain,
  profile: GovernorProfile,
  actions: (Action & Step)[],
  report: Report,
): Promise<Simulation> {
  if (report.outcome === "out-of-gas") return unknown(`${nameOf(report)} used up all the gas that the node allows.`);
  const { currency } = describeChain(profile.chainId);
  // Which of the two pays cannot be seen from outside, so there is a verdict only where it makes no difference.
  if (
    report.outcome !== "reverted" &&
    (await governorCanPay(chain, profile, actions)) === (report.outcome === "overdrawn")
  ) {
    return unknown(
      `This governor may take the ${currency} from its own balance or from whoever executes, not from the treasury.`,
    );
  }
  if (report.outcome === "overdrawn") return fails(`${nameOf(report)}: The treasury does not have enough ${currency}.`);
  if (report.outcome === "reverted") {
    return fails(`${nameOf(report)}: ${whyReverted(report, actions, profile)}`);
  }
  if (report.gasUsed > SAFE_GAS) return unknown("The actions may need more gas than one transaction can have.");
  if (mayLoseTimelock(profile, actions)) return unknown("The timelock may change hands before the last action runs.");
  return { verdict: "succeeds" };
}

/** A token does not say whose balance fell short, but the calldata may. */
function whyReverted({ step, revertData }: Report, actions: Action[], contracts: Contracts): string {
  const explanation = explainRevert(new Reverted(revertData));
  const spends = spendsOf(actions.slice(step, step + 1), contracts);
  const ours = explanation === SHARED.noTokens && spends.some(({ asset }) => asset !== "native");
  return ours ? "The treasury does not hold enough of the token." : explanation.sentence;
}

function nameOf({ step }: Report): string {
  return `Action ${step + 1}`;
}
