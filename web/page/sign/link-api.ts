import type { Attempt, Progress, Signer, Step } from "../../../governance/signing.ts";
import type { ErrorBody } from "../../server/page-data.ts";

const TIMEOUT_MS = 45_000;

/** Why a call gave no result. A `passing` problem may be gone if the same call is made again. */
export interface Problem {
  problem: string;
  passing: boolean;
}

/** This page's link, without whatever a chat app or wallet appended to it. */
export const LINK = location.origin + location.pathname.replace(/\/+$/, "");

/** Asks what this signer should do next. */
export function askNext(signer: Signer): Promise<Step | Progress | Problem> {
  return post("next", signer);
}

/** Asks how an attempt stands. */
export function askProgress(attempt: Attempt): Promise<Progress | Problem> {
  return post("progress", attempt);
}

async function post<Result>(call: string, body: object): Promise<Result | Problem> {
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), TIMEOUT_MS);
  try {
    const response = await fetch(`${LINK}/${call}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(body),
      signal: timeout.signal,
    });
    if (response.ok) return await response.json();
    const { error }: ErrorBody = await response.json();
    return { problem: error.message, passing: response.status >= 500 || response.status === 429 };
  } catch {
    return { problem: "Gavel cannot be reached. Check your connection, then try again.", passing: true };
  } finally {
    clearTimeout(timer);
  }
}
