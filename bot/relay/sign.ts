import { least, raiseFees } from "../../chain/relay/fees.ts";
import { type FreeCall, signTransaction } from "../../chain/relay/transactions.ts";
import type { Job, Signed } from "../../db/stores/relays.ts";
import { inWords, phrase } from "../../governance/effects/phrase.ts";
import { Refusal } from "../../governance/refusal.ts";
import { reprice } from "./budget.ts";
import { gasFor, priceCapOf, recheck } from "./quote.ts";
import type { Relayer } from "./relayer.ts";

const MOST_REFUSALS = 3;

export type SentJob = Job & { signed: Signed };

export const isSigned = (job: Job): job is SentJob => job.signed !== null;

/** A transaction that only uses a nonce up. */
export const blankCall = ({ address }: Relayer): FreeCall => ({ to: address, data: "0x" });

/** Saves a change to a job that has a transaction. */
export async function saveSent({ db }: Relayer, job: SentJob): Promise<SentJob> {
  return { ...(await db.relays.save(job)), signed: job.signed };
}

/**
 * Signs a job, or a blank if it has been given up, and records that. Only what is recorded is ever sent, so after a
 * crash the worst that can happen is that the same bytes are sent twice.
 */
export async function sign(relayer: Relayer, job: Job, nonce: number): Promise<SentJob> {
  const { options, chain, address, steady } = relayer;
  const blank = job.problem !== null;
  const call = blank ? blankCall(relayer) : job.call;
  const needed = blank ? await gasFor(relayer, address, call) : job.terms.gas;
  const terms = { ...job.terms, gas: least(needed, job.terms.gas) };
  const { raw, hash } = await signTransaction(options.wallet, { ...call, chainId: chain.id, nonce }, terms);
  const { hashes = [], blanks = [] } = job.signed ?? {};
  const signed = {
    sender: address,
    nonce,
    raw,
    hashes: [...new Set([hash, ...hashes])],
    blanks: blank ? [...new Set([hash, ...blanks])] : blanks,
    at: steady(),
  };
  return saveSent(relayer, { ...job, state: "sent", signed });
}

/**
 * Signs a stuck job again with the same nonce, for a higher fee where the cap and the budget allow. One that holds
 * up all the others and cannot succeed becomes a blank, which costs less than failing.
 */
export async function replace(relayer: Relayer, job: SentJob, { first }: { first: boolean }): Promise<SentJob> {
  const { nonce } = job.signed;
  const fees = raiseFees(job.terms, await relayer.market(), priceCapOf(relayer));
  const refused = job.refusals >= MOST_REFUSALS ? phrase("transactionRefused") : null;
  const checked = first && job.problem === null ? await recheck(relayer, job) : job;
  const problem = checked.problem ?? (first ? refused : null);
  let priced: Job = job;
  try {
    if (fees) priced = await reprice(relayer, job, { ...job.terms, ...fees });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  if (first)
    relayer.log.warn(
      { nonce, raised: priced !== job, problem: problem && inWords(problem) },
      "A relayed transaction is stuck",
    );
  return sign(relayer, { ...priced, problem, unchecked: checked.unchecked }, nonce);
}
