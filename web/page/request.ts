import type { Progress } from "../../governance/signing/signing.ts";
import type { LinkError } from "../server/page-data.ts";

const TIMEOUT_MS = 45_000;

/** Why a call gave no result. A `passing` problem may be gone if the same call is made again. */
export interface Problem {
  problem: string;
  passing: boolean;
  /** Set where a link has come to its end. */
  outcome?: Progress;
}

/** Calls Gavel's server: a POST where there is a body. It never throws. */
export async function request<Result>(url: string, body?: object): Promise<Result | Problem> {
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), TIMEOUT_MS);
  try {
    const response = await fetch(url, {
      ...(body && { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) }),
      signal: timeout.signal,
    });
    if (response.ok) return await response.json();
    const { error, outcome }: LinkError = await response.json();
    return { problem: error.message, passing: response.status >= 500 || response.status === 429, outcome };
  } catch {
    return { problem: "Gavel cannot be reached. Check your connection, then try again.", passing: true };
  } finally {
    clearTimeout(timer);
  }
}
