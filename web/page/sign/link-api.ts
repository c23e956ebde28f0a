import type { Attempt, Progress, Signer, Step } from "../../../governance/signing.ts";
import { type Problem, request } from "../request.ts";

/** This page's link, without whatever a chat app or wallet appended to it. */
export const LINK = location.origin + location.pathname.replace(/\/+$/, "");

/** Asks what this signer should do next. */
export function askNext(signer: Signer): Promise<Step | Progress | Problem> {
  return request(`${LINK}/next`, signer);
}

/** Asks how an attempt stands. */
export function askProgress(attempt: Attempt): Promise<Progress | Problem> {
  return request(`${LINK}/progress`, attempt);
}
