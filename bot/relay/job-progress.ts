import type { Job } from "../../db/stores/relays.ts";
import { inWords } from "../../governance/effects/phrase.ts";
import type { Progress } from "../../governance/signing/signing.ts";
import { progressOf } from "../links/transaction.ts";

/** After this long a member is offered the paid way, since a deadline may be near. */
const LATE_MS = 600_000;

/** How a member's free vote or delegation stands, until the chain's own word confirms it. */
export function jobProgress({ chainId, kind, mined, problem, signed, createdAt }: Job, now: number): Progress {
  const say = (state: Progress["state"], message: string) =>
    progressOf(chainId, state, message, mined?.hash ?? signed?.hashes[0]);
  if (mined?.succeeded) return say("waiting", `Your ${kind} is in a block. Waiting for it to be confirmed.`);
  if (problem !== null) return notSent(kind, inWords(problem));
  if (mined) return say("failed", `Your free ${kind} failed on the chain, and changed nothing.`);
  if (now - createdAt < LATE_MS) return say("waiting", `Gavel is sending your ${kind}. You can leave this page.`);
  return say("failed", `Your free ${kind} is held up. It may still go through, but paying the gas yourself is surer.`);
}

export function notSent(kind: Job["kind"], why: string): Progress {
  return { state: "failed", message: `Your free ${kind} did not go through. ${why}` };
}
