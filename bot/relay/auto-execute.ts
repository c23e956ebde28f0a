import type { Job } from "../../db/stores/relays.ts";
import { backOff } from "../../governance/back-off.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import { Problem, phraseOf } from "../../governance/problems/problem.ts";
import { isStillOpen, nextStep } from "../../governance/proposals/lifecycle.ts";
import { whyNotExecute } from "../../governance/proposals/objections.ts";
import { labelOf, type Proposal, type ProposalStatus } from "../../governance/proposals/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { currentProposal } from "../sources/proposals.ts";
import { abilityOf } from "../sources/source.ts";
import { admit } from "./budget.ts";
import type { ListedDao } from "./options.ts";
import type { Relayer } from "./relayer.ts";

const SOONEST_RETRY_MS = 3000;
const HOUR_MS = 3_600_000;

type Step = "queue" | "execute";

/** The ids of those of these DAOs that some server follows on the relayer's chain. */
export async function followedAmong({ db, chain, bindings }: Relayer, list: ListedDao[]): Promise<number[]> {
  const ids = [];
  for (const { id, address } of await db.daos.watched(chain.id)) {
    if (await bindings.isListed(list, { chainId: chain.id, address })) ids.push(id);
  }
  return ids;
}

/** A proposal that has lain for a month was left on purpose, and turning this on must not set it off. */
function stepDue(status: ProposalStatus, time: number): Step | null {
  const readyAt = status.eta ?? status.closesAt;
  if (status.state === "queued" && readyAt > time) return null;
  return isStillOpen({ ...status, closesAt: readyAt }, time) ? nextStep(status) : null;
}

/** A call that passes its dry run and then fails costs money each time, so each wait is four times the last. */
function restUntil(earlier: Job[]): number {
  const failures = earlier.filter(({ mined }) => mined?.succeeded === false);
  return failures[0]?.endedAt ? failures[0].endedAt + backOff(2 * (failures.length - 1), HOUR_MS, Infinity) : 0;
}

/** The proposal as the contract has it, if this step is still there to take. Somebody else may have taken it. */
async function stillNeeding(relayer: Relayer, stored: Proposal, step: Step): Promise<Proposal | null> {
  const { proposal, time } = await currentProposal(relayer, stored);
  return nextStep(proposal.status) === step && whyNotExecute(proposal, time) === null ? proposal : null;
}

async function take(
  relayer: Relayer,
  stored: Proposal,
  step: Step,
  job: Pick<Job, "actKey" | "conflictKey">,
): Promise<void> {
  const { db, chain, log, now, steady } = relayer;
  const earlier = await db.relays.about(job.actKey);
  const followed = (await db.cursors.get(chain.id))?.block ?? 0;
  // A node that lags still shows the step as open, whether our own transaction took it or lost a race for it.
  if (earlier.some(({ mined }) => mined && (mined.succeeded || mined.block.number > followed))) return;
  const proposal = await stillNeeding(relayer, stored, step);
  if (!proposal) return;
  try {
    if (steady() < restUntil(earlier)) throw new Problem(phrase("failedAfterDryRun"));
    const { to, data } = abilityOf(relayer, proposal.dao, "execution").call(relayer, proposal, step);
    await admit(relayer, { ...job, kind: "execution", share: "upkeep", ticket: null, call: { to, data } });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (!(await stillNeeding(relayer, stored, step))) return;
    log.info({ proposal: labelOf(proposal), step, problem: error.message }, "Cannot carry a proposal out yet");
    await db.posts.addBlocked(proposal, phraseOf(error), now());
  }
}

/** Queues and executes what has passed. It goes by what the follower stored, and asks the node only when a step is due. */
export async function autoExecute(relayer: Relayer, signal: AbortSignal): Promise<void> {
  const { db, chain, options, steady } = relayer;
  const passed = await db.relays.auto.passed(await followedAmong(relayer, options.autoExecuteDaos));
  const cursor = await db.cursors.get(chain.id);

  for (const { key, status } of passed) {
    const step = cursor && stepDue(status, cursor.time);
    if (!step || signal.aborted) continue;
    const actKey = `${step}:${key}`;
    const { firstAt, dueAt } = (await db.relays.auto.tries(actKey)) ?? { firstAt: steady(), dueAt: 0 };
    const proposal = dueAt <= steady() && (await db.proposals.get(key));
    if (!proposal) continue;
    // One at a time for a DAO: two proposals may each pass a dry run with the same funds.
    const conflictKey = `execution:${proposal.dao.ref}`;
    if (await db.relays.openIn(conflictKey)) continue;

    // Set first, so that a proposal whose check throws holds up no other.
    const wait = Math.min(Math.max(Math.round((steady() - firstAt) / 4), SOONEST_RETRY_MS), HOUR_MS);
    await db.relays.auto.setTries(proposal.dao.id, actKey, { firstAt, dueAt: steady() + wait });
    await take(relayer, proposal, step, { actKey, conflictKey });
  }
}
