import type { Attempt, Progress, Release, Signer, Step } from "../../../governance/signing/signing.ts";
import { type Problem, request } from "../request.ts";

/** This page's link, without whatever a chat app or wallet appended to it. */
export const LINK = location.origin + location.pathname.replace(/\/+$/, "");

/** A link that has come to its end answers with an error, which is news like any other. */
async function ask<Answer extends object>(route: string, body: object): Promise<Answer | Progress | Problem> {
  const answer = await request<Answer>(`${LINK}/${route}`, body);
  return ("problem" in answer && answer.outcome) || answer;
}

/** Asks what this signer should do next. */
export const askNext = (signer: Signer) => ask<Step>("next", signer);

/** Asks how an attempt stands. */
export const askProgress = (attempt: Attempt) => ask<Progress>("progress", attempt);

/** Says that a step was not sent. If this is lost, the step stays held, and the page offers to release it. */
export const release = (body: Release) => ask("release", body);

/** Hands in a ballot, and gets the link on which to sign it. */
export const fill = (vote: { choice: string; reason: string }) => request<{ url: string }>(`${LINK}/ballot`, vote);

/** An id for the page's next turn at the wallet. */
export const newTurn = () => crypto.getRandomValues(new Uint32Array(3)).join("-");
