import type { Address } from "../../governance/hex.ts";
import { attribute, type Sending } from "../../governance/signing/sending.ts";
import type { Attempt, Progress, Release, Signer, Step } from "../../governance/signing/signing.ts";
import { paragraph } from "../../governance/text/format.ts";
import type { Context } from "../runtime/context.ts";
import type { IntentHandler, IntentKind, Link, Tie, Trace } from "./intent.ts";

/** A page can name any account, so only this many are asked about when a link is opened. */
const LATEST_CHECKED = 3;

const HASHES_KEPT = 10;
const TWIN_HELD =
  "Another of your links has given this account the same request. If that still waits in your wallet or Safe, this would be a second.";

const HELD: Progress = {
  state: "waiting",
  held: true,
  title: "Already with your wallet",
  message:
    "This link has given your wallet a request, perhaps in another tab. Answer it there. Nothing is sent from here meanwhile, so that it is not done twice.",
};

const NO_TIE: Tie = {
  proof: null,
  firstTicket: "",
  wasDone: false,
  pick: async () => null,
  hasTwin: async () => false,
};

/** It was not sent this time. An earlier prompt may still be open in a wallet. */
const notSent = ({ handed }: Sending) => ({ state: handed > 1 ? "released" : "void" }) as const;

/** An approval leaves no trace once the deposit has used it. */
const isApproval = ({ outcome, proof }: Sending) => outcome === "continue" && !proof;

const stampOf = (sendings: Sending[]) => sendings.map(({ eventKey, handedAt }) => `${eventKey}@${handedAt}`).join();

/** Keeps a record of what one link gives to wallets, so that nothing is sent twice and no outcome is another's. */
export function sendingsOf<Kind extends IntentKind>(
  { db, now }: Context,
  link: Link<Kind>,
  handler: IntentHandler<Kind>,
) {
  const isLive = ({ state }: Sending) => state !== "void";

  /** Only the member's own links count. Anyone else could name this account on theirs, and so claim its events. */
  async function twinsOf(account: Address, eventKey: string): Promise<Sending[]> {
    const all = await db.sendings.to(account);
    return all.filter((it) => it.eventKey === eventKey && it.linkId !== link.id && it.userId === link.member?.userId);
  }

  function tieOf(own: Sending): Tie {
    const twins = () => twinsOf(own.account, own.eventKey);
    return {
      proof: own.proof,
      firstTicket: own.ticket,
      wasDone: own.outcome !== null,
      hasTwin: async () => (await twins()).some((it) => it.outcome && (it.proof?.block ?? Infinity) > own.afterBlock),
      async pick(seen) {
        if (seen.length === 0) return null;
        // Its own proof is no bar: a reorg may have moved the event.
        const mine = { ...own, proof: seen.some(({ hash }) => hash === own.proof?.hash) ? own.proof : null };
        const owners = attribute([mine, ...(await twins())], seen);
        for (const [owner, proof] of owners)
          if (owner.proof?.hash !== proof.hash) await db.sendings.update(owner, { proof });
        return owners.get(mine) ?? null;
      },
    };
  }

  async function follow(sending: Sending, attempt?: Attempt): Promise<Progress> {
    const { account, ticket, outcome } = sending;
    // One that failed must not hide what an earlier prompt may have sent.
    const hash = sending.state === "released" ? null : sending.hash;
    const progress = await handler.progress(
      link,
      attempt ?? { account, ticket, ...(hash && { hash }) },
      tieOf(sending),
    );
    const { state } = progress;
    if (state === "continue" || state === "confirmed") {
      if (state !== outcome) await db.sendings.update(sending, { outcome: state });
    } else if (state === "failed" && sending.state === "held") {
      await db.sendings.update(sending, { ...notSent(sending), outcome: null });
    }
    return progress;
  }

  /** The record of a step as it is handed out. One that may have been sent before goes on looking from then. */
  function handedOut(earlier: Sending[], account: Address, ticket: string, trace: Trace): Sending {
    const last = earlier.find(({ eventKey }) => eventKey === trace.eventKey);
    const open = last && isLive(last) && last.outcome === null ? last : undefined;
    return {
      linkId: link.id,
      account,
      eventKey: trace.eventKey,
      ticket: open?.ticket || (trace.isRelayed ? "" : ticket),
      afterBlock: open?.afterBlock ?? trace.afterBlock ?? -1,
      state: "offered",
      turn: open?.turn ?? null,
      handed: open?.handed ?? 0,
      handedAt: Math.max(now(), (earlier[0]?.handedAt ?? 0) + 1),
      hash: null,
      pastHashes: last ? [last.hash ?? [], last.pastHashes].flat().slice(0, HASHES_KEPT) : [],
      proof: null,
      outcome: null,
    };
  }

  /** False if another page has taken a step since `earlier` was read. */
  async function hand(earlier: Sending[], { account, turn }: Signer, ticket: string, trace: Trace): Promise<boolean> {
    const sending = handedOut(earlier, account, ticket, trace);
    const taken = turn && ({ turn, handed: sending.handed + 1, state: trace.isFree ? "offered" : "held" } as const);
    return db.transaction(async ({ sendings }) => {
      const present = await sendings.of(link.id, account);
      if (stampOf(present) !== stampOf(earlier) && present.some(({ state }) => state === "held")) return false;
      await sendings.put({ ...sending, ...taken });
      return true;
    });
  }

  function usedUp(progress: Progress): Progress {
    const message = paragraph(progress.message, "This link is used up, and sent nothing more.", handler.again ?? null);
    return { ...progress, title: "Already done", message };
  }

  /** What the account's earlier steps leave to say. Otherwise, the tickets of those that are done. */
  async function review(earlier: Sending[], turn: string | undefined): Promise<Progress | string[]> {
    const done: string[] = [];
    for (const sending of earlier.filter(isLive)) {
      const progress = isApproval(sending) ? null : await follow(sending);
      if (progress?.state === "confirmed" && !(await handler.reopens?.(link, sending.ticket))) return usedUp(progress);
      if (progress?.state === "waiting") {
        const isOwnRetry = sending.turn === turn && sending.hash === null;
        if ((sending.state === "held" && !isOwnRetry) || (sending.outcome && sending.state !== "released")) {
          return sending.hash ? { ...progress, held: true } : HELD;
        }
      } else if (progress?.state !== "failed") done.push(sending.ticket);
    }
    return done;
  }

  return {
    /** `onCheck` is called before the work of finding a new step. */
    async next(signer: Signer, onCheck: () => void): Promise<Step | Progress> {
      const { account, turn, take } = signer;
      // First, so that a transaction is either still in the node's queue or found by the review.
      const wait = await handler.waitFor?.(link, account);
      if (wait) return wait;
      const earlier = await db.sendings.of(link.id, account);
      const done = await review(earlier, turn);
      if (!Array.isArray(done)) return done;

      onCheck();
      const step = await handler.next(link, signer, done);
      if (!("kind" in step)) return step;
      const trace = handler.traceOf(link, step.ticket);
      if (!trace) return step;
      if (!link.isTracked && trace.afterBlock !== undefined) {
        const progress = await follow(handedOut(earlier, account, step.ticket, trace));
        if (progress.state === "confirmed") return usedUp(progress);
      }
      if ((take || !turn) && !(await hand(earlier, signer, step.ticket, trace))) return HELD;
      const twins = await twinsOf(account, trace.eventKey);
      const isHeld = twins.some(({ state, proof, outcome }) => state === "held" && !proof && !outcome);
      return isHeld ? { ...step, note: paragraph(TWIN_HELD, step.note) } : step;
    },

    /** Records what the wallet answered, the first time that it is told. */
    async progress(attempt: Attempt, onCheck: () => void): Promise<Progress> {
      const { account, ticket, hash = null, signature } = attempt;
      const trace = handler.traceOf(link, ticket);
      if (!trace) return handler.progress(link, attempt, NO_TIE);
      const earlier = await db.sendings.of(link.id, account);
      const known = earlier.find(({ eventKey }) => eventKey === trace.eventKey);
      if (hash && known?.pastHashes.includes(hash) && isLive(known)) return follow(known);
      const isNews = !known || (hash ? hash !== known.hash && !known.proof : known.turn === null && known.handed === 0);
      if (!isNews) return follow(known, attempt);

      // A signature that nobody was asked for has to be checked as a new step is.
      if (!known && signature) onCheck();
      const base = known ?? handedOut(earlier, account, ticket, trace);
      const state = trace.isFree || signature ? "offered" : "held";
      const sending: Sending = { ...base, state, handed: base.handed || 1, hash: hash ?? base.hash };
      await db.transaction(({ sendings }) => sendings.put(sending));
      return follow(sending, attempt);
    },

    async release({ account, declined }: Release): Promise<void> {
      for (const sending of await db.sendings.of(link.id, account)) {
        if (!isLive(sending)) continue;
        if (declined === undefined) await db.sendings.update(sending, { state: "released" });
        else if (sending.turn === declined && !sending.outcome) await db.sendings.update(sending, notSent(sending));
      }
    },

    /**
     * What the link was used to do, and whether that `isDone` or still with a wallet. `askChain` also finds what was
     * sent by a page that was then closed. A link that `hasExpired` has no further step to offer.
     */
    async use(askChain: boolean, hasExpired: boolean): Promise<{ deed: string; isDone: boolean } | null> {
      for (const sending of (await db.sendings.of(link.id)).filter(isLive).slice(0, LATEST_CHECKED)) {
        const state = askChain && !isApproval(sending) ? (await follow(sending)).state : (sending.outcome ?? "waiting");
        const isDone = hasExpired
          ? state === "confirmed" || (state === "continue" && sending.proof !== null)
          : state === "confirmed" && !(await handler.reopens?.(link, sending.ticket));
        if (isDone || (hasExpired && state === "waiting" && sending.state === "held")) {
          return { deed: await handler.usedTo(link, sending.ticket), isDone };
        }
      }
      return null;
    },
  };
}
