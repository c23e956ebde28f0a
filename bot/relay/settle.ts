import { findReceipt } from "../../chain/relay/transactions.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import { drop } from "./budget.ts";
import type { Relayer } from "./relayer.ts";
import type { SentJob } from "./sign.ts";

/** A provider's nodes can disagree for a while: one counts a transaction, and the next has no receipt for it. */
const RECEIPT_PATIENCE_MS = 120_000;

/** Records what became of a job whose nonce is used, or whose key the relayer no longer has. */
export async function settle(relayer: Relayer, job: SentJob): Promise<void> {
  const { db, chain, log, steady } = relayer;
  const receipt = await findReceipt(chain, job.signed.hashes);
  if (!receipt) return lookElsewhere(relayer, job);

  const { hash, block, cost } = receipt;
  const succeeded = receipt.succeeded && !job.signed.blanks.includes(hash);
  await db.relays.save({
    ...job,
    state: "mined",
    mined: { hash, block, succeeded },
    cost: cost ?? job.cost,
    refusals: 0,
    problem: succeeded ? null : job.problem,
    missingAt: null,
    endedAt: steady(),
  });
  log.info({ job: job.id, kind: job.kind, hash, succeeded }, "A relayed transaction was mined");
}

async function lookElsewhere(relayer: Relayer, job: SentJob): Promise<void> {
  const { db, log, address, steady } = relayer;
  if (job.signed.sender !== address) return drop(relayer, job, phrase("relayerChanged"));
  if (job.missingAt === null) return void (await db.relays.save({ ...job, missingAt: steady() }));
  if (steady() - job.missingAt < RECEIPT_PATIENCE_MS) return;

  log.warn({ nonce: job.signed.nonce }, "Something else has used the relayer's key. Give Gavel a key of its own.");
  const unsigned = { ...job, signed: null, missingAt: null, refusals: 0 };
  const problem = job.kind === "filler" ? phrase("nonceUsed") : job.problem;
  if (problem !== null) return drop(relayer, unsigned, problem);
  // It is dry-run again before it gets another nonce, so it cannot take effect twice.
  await db.relays.save({ ...unsigned, state: "queued" });
}
