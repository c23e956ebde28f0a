import { randomBytes } from "node:crypto";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { type Measured, repriced } from "../../governance/launch/slot-gas.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import type { Attempt, Progress, Step } from "../../governance/signing/signing.ts";
import { paragraph } from "../../governance/text/format.ts";
import type { IntentHandler, IntentKind, Link } from "../links/intent.ts";
import { ASK_AGAIN } from "../links/token.ts";
import { asRefusal } from "../runtime/explain-error.ts";
import type { BotContext } from "../sources/source.ts";
import type { Allowance } from "../visitors/allowance.ts";
import { admit, checkFunds } from "./budget.ts";
import type { FreeAct } from "./free-acts.ts";
import { jobProgress, notSent } from "./job-progress.ts";
import { gasFor, quote } from "./quote.ts";
import type { Relayer } from "./relayer.ts";

/** The signature's expiry, and a random part. Nothing in it leads to the link, and so to a Discord account. */
const TICKET = /^free:(\d{1,12}):[\da-f]{16}$/;
const SIGNATURE_SECONDS = 86_400;
/** For a member who was still reading their wallet's prompt when the link expired. */
const GRACE_SECONDS = 600;
/** About what checking a signature and counting its nonce add to a call. */
const SIGNATURE_GAS: Measured = [40_000n, 1n];

export interface FreeParts {
  /** `null` for a DAO that the operator does not pay for. */
  relayerFor(dao: Dao): Promise<Relayer | null>;
  allowance: Allowance;
}

/** Puts a free step in place of a handler's transaction wherever the guards allow, and says why where they do not. */
export function withFreeStep<Kind extends IntentKind>(
  context: BotContext,
  { relayerFor, allowance }: FreeParts,
  handler: IntentHandler<Kind>,
  actOf: (context: BotContext, link: Link<Kind>, account: Address) => Promise<FreeAct>,
): IntentHandler<Kind> {
  const { db, now, steady } = context;

  async function requireRelayer({ dao }: FreeAct): Promise<Relayer> {
    const relayer = await relayerFor(dao);
    if (relayer) return relayer;
    throw new Refusal("Gavel does not pay network fees for this DAO.");
  }

  /** Checks all that can be checked with no signature, so that nobody signs in vain. */
  async function freeStep(
    act: FreeAct,
    account: Address,
    paid: Step & { kind: "transaction"; to: Address },
  ): Promise<Step> {
    const relayer = await requireRelayer(act);
    refuseIf(act.objection(await db.relays.about(act.actKey)));
    // A local chain's clock can be far ahead of ours.
    const chainTime = (await db.cursors.get(relayer.chain.id))?.time ?? 0;
    const expiry = Math.max(chainTime, Math.floor(now() / 1000)) + SIGNATURE_SECONDS;
    const { signable, note, share } = await act.prepare(relayer.options, expiry);
    const gas = (await gasFor(relayer, account, paid)) + repriced(SIGNATURE_GAS, await relayer.slotGas());
    await checkFunds(relayer, share, await quote(relayer, paid, gas, act.kind));
    return {
      kind: "typed-data",
      typedData: signable.typedData,
      label: `${act.label} (free)`,
      note: paragraph(note, "You only sign: Gavel pays the network fee."),
      ticket: `free:${expiry}:${randomBytes(8).toString("hex")}`,
    };
  }

  async function submit(link: Link<Kind>, act: FreeAct, { ticket, signature }: Attempt, expiry: number): Promise<void> {
    if (!signature) throw new Refusal("Your wallet gave no signature. Sign again.");
    if (now() / 1000 > link.expiresAt + GRACE_SECONDS) throw new Refusal(`This link has expired. ${ASK_AGAIN}`);
    const relayer = await requireRelayer(act);
    const { kind, actKey, conflictKey, objection } = act;
    const { signable, share } = await act.prepare(relayer.options, expiry);
    const { to, data } = signable.withSignature(signature);
    await admit(relayer, { kind, share, actKey, conflictKey, objection, ticket, call: { to, data } });
  }

  /** How the job for this ticket stands, or else the one that it has to wait for. */
  async function jobProgressOf(act: FreeAct, ticket: string): Promise<Progress | undefined> {
    const open = await db.relays.openIn(act.conflictKey);
    const jobs = await db.relays.about(act.actKey);
    // A vote is cast once, so one that landed from another tab answers for this one.
    const cast = act.kind === "vote" ? jobs.find(({ mined }) => mined?.succeeded) : undefined;
    const job = cast ?? jobs.find((each) => each.ticket === ticket) ?? open;
    return job && jobProgress(job, steady());
  }

  return {
    ...handler,

    traceOf(link, ticket) {
      const trace = handler.traceOf(link, ticket);
      return trace && (TICKET.test(ticket) ? { ...trace, isFree: true, isRelayed: true } : trace);
    },

    async next(link, signer, done) {
      const act = await actOf(context, link, signer.account);
      const open = await db.relays.openIn(act.conflictKey);
      const earlier = open && jobProgress(open, steady());
      if (earlier?.state === "waiting") {
        const message = `A free ${act.kind} from this account is on its way. This page goes on once it has landed.`;
        return { ...earlier, message };
      }
      const paid = await handler.next(link, signer, done);
      if (signer.paid || !("kind" in paid) || paid.kind !== "transaction" || !paid.to) return paid;
      try {
        if (open) throw new Refusal(`An earlier free ${act.kind} from this account is held up.`);
        return await freeStep(act, signer.account, { ...paid, to: paid.to });
      } catch (error) {
        const refusal = asRefusal(error);
        if (!refusal) throw error;
        return { ...paid, note: paragraph(`This ${act.kind} is not free.`, refusal.message, paid.note) };
      }
    },

    async progress(link, attempt, tie) {
      const { account, ticket } = attempt;
      const expiry = TICKET.exec(ticket)?.[1];
      if (!expiry) return handler.progress(link, attempt, tie);
      const seen = await handler.progress(link, { account, ticket }, tie);
      if (seen.state !== "waiting") return seen;

      const act = await actOf(context, link, account);
      const known = await jobProgressOf(act, ticket);
      if (known) return known;
      allowance("check", link);
      try {
        await submit(link, act, attempt, Number(expiry));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        // A repeat of this very request may have got there first.
        return (await jobProgressOf(act, ticket)) ?? notSent(act.kind, error.message);
      }
      return (await jobProgressOf(act, ticket)) ?? seen;
    },
  };
}
