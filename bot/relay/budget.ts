import type { Job, Terms } from "../../db/stores/relays.ts";
import type { Stores } from "../../db/stores.ts";
import type { Share } from "../../db/tables/relay.ts";
import { inWords, type Phrase, phrase } from "../../governance/effects/phrase.ts";
import { throwIf } from "../../governance/problems/problem.ts";
import { refuseIf } from "../../governance/refusal.ts";
import { amountFor } from "./options.ts";
import { gasFor, quote, worstCost } from "./quote.ts";
import type { Relayer } from "./relayer.ts";

const UNTOUCHED = {
  signed: null,
  mined: null,
  refusals: 0,
  unchecked: null,
  problem: null,
  missingAt: null,
  endedAt: null,
};

/** A call that the relayer is asked to pay for. */
export interface Request extends Pick<Job, "kind" | "share" | "actKey" | "conflictKey" | "ticket" | "call"> {
  /** Why not, given the earlier jobs for the same act. */
  objection?(earlier: Job[]): string | null;
}

/** A quarter of the budget is the most for what can be repeated, and another is kept for automatic execution. */
async function shortfall(
  { chain, options, bindings, steady }: Relayer,
  { relays }: Stores,
  { share, cost }: Pick<Job, "share" | "cost">,
  balance: bigint,
): Promise<Phrase | null> {
  const { charged, reserved, repeatable, votes } = await relays.usage(chain.id, steady());
  const budget = amountFor(options.dailyBudget, chain.id);
  const executes = bindings.mayBeOn(options.autoExecuteDaos, chain.id);
  const forMembers = executes ? budget - budget / 4n : budget;
  if (charged + cost > budget || (share !== "upkeep" && repeatable + votes + cost > forMembers)) {
    return phrase("budgetSpent");
  }
  if (share === "repeatable" && repeatable + cost > budget / 4n) {
    return phrase("budgetShareSpent");
  }
  return reserved + cost > balance ? phrase("relayerLow") : null;
}

/** Throws a `Refusal` if these terms could not be paid for just now. It sets nothing aside. */
export async function checkFunds(relayer: Relayer, share: Share, terms: Terms): Promise<void> {
  throwIf(await shortfall(relayer, relayer.db, { share, cost: worstCost(terms) }, await relayer.balance()));
}

/**
 * Dry-runs a call, sets aside the most that it can cost, and queues it. Throws a `Refusal` if a guard says no.
 * `null` if an open job conflicts with it.
 */
export async function admit(relayer: Relayer, { objection, ...request }: Request): Promise<Job | null> {
  const { db, chain, address, steady } = relayer;
  const { call, kind, share } = request;
  const terms = await quote(relayer, call, await gasFor(relayer, address, call), kind);
  const cost = worstCost(terms);
  const balance = await relayer.balance();

  const job = await db.transaction(async (stores) => {
    const { relays } = stores;
    await relays.lockBudget(chain.id);
    if (await relays.openIn(request.conflictKey)) return null;
    refuseIf(objection?.(await relays.about(request.actKey)) ?? null);
    // The jobs behind a gap may hold all of the budget, and give none back until it is filled.
    if (kind !== "filler") throwIf(await shortfall(relayer, stores, { share, cost }, balance));
    return relays.add({
      ...request,
      ...UNTOUCHED,
      chainId: chain.id,
      state: "queued",
      terms,
      cost,
      createdAt: steady(),
    });
  });
  relayer.wake();
  return job;
}

/** Gives a job dearer terms and sets the difference aside. Throws a `Refusal` if it is not there. */
export async function reprice(relayer: Relayer, job: Job, terms: Terms): Promise<Job> {
  const cost = worstCost(terms);
  const balance = await relayer.balance();
  // One that has a nonce holds up all behind it, executions too.
  const share = job.signed ? "upkeep" : job.share;
  return relayer.db.transaction(async (stores) => {
    await stores.relays.lockBudget(job.chainId);
    throwIf(await shortfall(relayer, stores, { share, cost: cost - job.cost }, balance));
    return stores.relays.save({ ...job, terms, cost });
  });
}

/** Ends a job that did not reach the chain. What was set aside is free again, unless something signed may yet land. */
export async function drop({ db, log, steady }: Relayer, job: Job, problem: Phrase): Promise<void> {
  await db.relays.save({ ...job, state: "dropped", problem, cost: job.signed ? job.cost : 0n, endedAt: steady() });
  log.info({ job: job.id, kind: job.kind, problem: inWords(problem) }, "Dropped a relay job");
}
