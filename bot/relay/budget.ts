import type { Job, Terms } from "../../db/stores/relays.ts";
import type { Stores } from "../../db/stores.ts";
import { refuseIf } from "../../governance/refusal.ts";
import { amountFor } from "./options.ts";
import { gasFor, quote, worstCost } from "./quote.ts";
import type { Relayer } from "./relayer.ts";

/** A call that the relayer is asked to pay for. */
export interface Request extends Pick<Job, "kind" | "subject" | "lane" | "ticket" | "call"> {
  /** Why not, given the earlier jobs on its subject. */
  objection?(earlier: Job[]): string | null;
}

async function shortfall(relayer: Relayer, { relays }: Stores, cost: bigint, balance: bigint): Promise<string | null> {
  const { chain, options, now } = relayer;
  const { charged, reserved } = await relays.usage(chain.id, now());
  if (charged + cost > amountFor(options.dailyBudget, chain.id)) {
    return "Gavel's daily budget for network fees has too little left.";
  }
  return reserved + cost > balance ? "Gavel's paying account is low on funds." : null;
}

/** Throws a `Refusal` if these terms could not be paid for just now. It sets nothing aside. */
export async function checkFunds(relayer: Relayer, terms: Terms): Promise<void> {
  refuseIf(await shortfall(relayer, relayer.db, worstCost(terms), await relayer.balance()));
}

/**
 * Dry-runs a call, sets aside the most that it can cost, and queues it. Throws a `Refusal` if a guard says no.
 * `null` if its lane has an open job.
 */
export async function admit(relayer: Relayer, { objection, ...request }: Request): Promise<Job | null> {
  const { db, chain, options, address, now } = relayer;
  const { call, kind } = request;
  const mostGas = kind === "execution" ? options.maxExecutionGas : options.maxGas;
  const terms = await quote(relayer, call, await gasFor(relayer, address, call), mostGas);
  const cost = worstCost(terms);
  const balance = await relayer.balance();

  const job = await db.transaction(async (stores) => {
    const { relays } = stores;
    await relays.lockBudget(chain.id);
    if (await relays.openIn(request.lane)) return null;
    refuseIf(objection?.(await relays.about(request.subject)) ?? null);
    refuseIf(await shortfall(relayer, stores, cost, balance));
    const untouched = { signed: null, mined: null, refusals: 0, problem: null, missingAt: null, endedAt: null };
    return relays.add({ ...request, ...untouched, chainId: chain.id, state: "queued", terms, cost, createdAt: now() });
  });
  relayer.wake();
  return job;
}

/** Gives a job dearer terms and sets the difference aside. Throws a `Refusal` if it is not there. */
export async function reprice(relayer: Relayer, job: Job, terms: Terms): Promise<Job> {
  const cost = worstCost(terms);
  const balance = await relayer.balance();
  return relayer.db.transaction(async (stores) => {
    await stores.relays.lockBudget(job.chainId);
    refuseIf(await shortfall(relayer, stores, cost - job.cost, balance));
    return stores.relays.save({ ...job, terms, cost });
  });
}

/** Ends a job that did not reach the chain. What was set aside is free again, unless something signed may yet land. */
export async function drop({ db, log, now }: Relayer, job: Job, problem: string): Promise<void> {
  await db.relays.save({ ...job, state: "dropped", problem, cost: job.signed ? job.cost : 0n, endedAt: now() });
  log.info({ job: job.id, kind: job.kind, problem }, "Dropped a relay job");
}
