import { type Contracts, treasuryOf } from "../../governance/daos/contracts.ts";
import type { StoredSimulation } from "../../governance/effects/analysis.ts";
import { codeOf, type Phrase, phrase } from "../../governance/effects/phrase.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import { type Action, isUnreadable } from "../../governance/proposals/proposal.ts";
import { calldataOf } from "../actions/decode.ts";
import { spendsOf } from "../actions/spends.ts";
import type { Chain } from "../chain.ts";
import { Reverted, RpcRefused, RpcUnavailable } from "../errors.ts";
import { readRevert } from "../explain-revert.ts";
import { describeChain } from "../known-chains.ts";
import type { Probe } from "../survey.ts";
import { governorCanPay, mayLoseTimelock, repeatsAnAction } from "./compound-rules.ts";
import { isEmptyQueue, queueGovernanceCalls } from "./governance-calls.ts";
import { prepareRehearsal, type Report, type Step } from "./rehearse.ts";

/** Ethereum's cap on one transaction is 2^24 (EIP-7825), and the governor and the timelock need some of it. */
const SAFE_GAS = 15_000_000n;

const unknown = (reason: Phrase): StoredSimulation => ({ verdict: "unknown", reason });
const fails = (reason: Phrase): StoredSimulation => ({ verdict: "fails", reason });
const UNSUPPORTED = unknown(phrase("nodeUnable"));
const REPEATED = fails(phrase("repeatedAction"));
/** The one verdict that says nothing of the proposal or the node, and so is not to be kept. */
export const UNANSWERED = unknown(phrase("chainSilent"));

/** A verdict, with the rehearsal that it rests on if the node ran one. */
export interface Trial {
  simulation: StoredSimulation;
  report: Report | null;
}

/** What would happen if the treasury ran these actions now, in order. A fault of the node gives `unknown`. */
export async function simulate(chain: Chain, profile: GovernorProfile, actions: Action[]): Promise<StoredSimulation> {
  return (await tryOut(chain, profile, actions, [])).simulation;
}

/** The same, with the `probes` asked before the first action and after the last. */
export async function tryOut(
  chain: Chain,
  profile: GovernorProfile,
  actions: Action[],
  probes: Probe[],
): Promise<Trial> {
  let known: StoredSimulation | undefined;
  const unrun = (simulation: StoredSimulation) => ({ simulation: known ?? simulation, report: null });
  if (isUnreadable(actions)) return unrun(unknown(phrase("nothingToTry")));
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
      return { report, simulation: unknown(phrase("needsRealExecution", report.step + 1)) };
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
): Promise<StoredSimulation> {
  const action = report.step + 1;
  if (report.outcome === "out-of-gas") return unknown(phrase("usesAllGas", action));
  const { currency } = describeChain(profile.chainId);
  // Which of the two pays cannot be seen from outside, so there is a verdict only where it makes no difference.
  if (
    report.outcome !== "reverted" &&
    (await governorCanPay(chain, profile, actions)) === (report.outcome === "overdrawn")
  ) {
    return unknown(phrase("governorMayPay", currency));
  }
  if (report.outcome === "overdrawn") return fails(phrase("actionFails", action, phrase("treasuryLacks", currency)));
  if (report.outcome === "reverted") {
    return fails(phrase("actionFails", action, whyReverted(report, actions, profile)));
  }
  if (report.gasUsed > SAFE_GAS) return unknown(phrase("mayNeedMoreGas"));
  if (mayLoseTimelock(profile, actions)) return unknown(phrase("timelockMayChangeHands"));
  return { verdict: "succeeds" };
}

/** A token does not say whose balance fell short, but the calldata may. */
function whyReverted({ step, revertData }: Report, actions: Action[], contracts: Contracts): Phrase {
  const why = readRevert(new Reverted(revertData));
  const spends = spendsOf(actions.slice(step, step + 1), contracts);
  const ours = codeOf(why) === "noTokens" && spends.some(({ asset }) => asset !== "native");
  return ours ? phrase("treasuryLacksToken") : why;
}
