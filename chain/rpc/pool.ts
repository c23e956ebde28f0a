import { setTimeout as sleep } from "node:timers/promises";
import { HistoryPruned, RpcRefused, RpcUnavailable } from "../errors.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault, isDefinite } from "./fault.ts";
import { createGate } from "./gate.ts";

const STRIKES = 4;
const FIRST_RETRY_MS = 100;
/** A URL that failed goes to the back of the line for this long. */
const AVOID_MS = 60_000;
/** A throttled URL is waited for only this long. */
const LONGEST_WAIT_MS = 5_000;
/** After throttling, history stays back this much longer, which leaves the first of the new quota to others. */
const GIVE_WAY_MS = 500;

export interface RunOptions {
  background?: boolean;
  /** How many strikes one URL may take before the request gives it up. */
  strikes?: number;
  /** Whether a JSON-RPC error is an answer, thrown as `RpcRefused`, rather than one more failure to retry. */
  refusable?: boolean;
  /** Whether an attempt whose reply was lost may still have had its effect. */
  writes?: boolean;
}

/** All the URLs of one chain, as one. */
export interface Pool {
  /** In the operator's order. */
  readonly endpoints: Endpoint[];
  /** Runs `attempt` on the best URL, then again or on the next, until it gives something other than a `Fault`. */
  run<Result>(attempt: (endpoint: Endpoint) => Promise<Result>, options?: RunOptions): Promise<Result>;
}

/** A time-out counts double, because it has already cost the caller seconds. Throttling passes, so it counts half. */
export function strikesFor(fault: Fault): number {
  if (fault.kind === "throttled") return 0.5;
  return fault.kind === "timeout" ? 2 : 1;
}

/** `closing` cuts every wait short. */
export function createPool(chainId: number, timeoutMs: number, closing: AbortSignal): Pool {
  const endpoints: Endpoint[] = [];
  const gate = createGate();

  function unavailable(): RpcUnavailable {
    const problems = endpoints.map(({ label, problem }) => `${label}: ${problem ?? "no answer"}`);
    return new RpcUnavailable(`Chain ${chainId} is not answering (${problems.join("; ")}).`);
  }

  async function tryEach<Result>(attempt: (endpoint: Endpoint) => Promise<Result>, options: RunOptions) {
    const { background = false, strikes: allowed = STRIKES, refusable = false, writes = false } = options;
    const strikes = new Map(endpoints.map((endpoint) => [endpoint, 0]));
    const faults = new Map<Endpoint, Fault>();
    let mayHaveLanded = false;

    for (let next = choose(strikes, allowed); next && !closing.aborted; next = choose(strikes, allowed)) {
      const taken = strikes.get(next) ?? 0;
      await waitFor(next, taken, background, closing);
      try {
        return await attempt(next);
      } catch (fault) {
        if (!(fault instanceof Fault)) throw fault;
        const final = isDefinite(fault) && (refusable || fault.kind === "pruned");
        // "Nonce too low" after a lost reply may be about this very transaction, so it proves nothing.
        if (final && writes && mayHaveLanded) throw new RpcUnavailable(`The reply of ${next.label} was lost.`);
        if (final && writes) throw new RpcRefused(fault.code, fault.message);
        mayHaveLanded ||= fault.kind === "timeout" || fault.kind === "failed";
        strikes.set(next, final ? allowed : taken + strikesFor(fault));
        faults.set(next, fault);
        if (isDefinite(fault) && !refusable) next.failedAt = Date.now();
      }
    }

    const refusals = [...faults].filter(([, fault]) => isDefinite(fault));
    const [endpoint, refusal] = refusals[0] ?? [];
    if (!endpoint || !refusal) throw unavailable();
    if (refusable) throw new RpcRefused(refusal.code, refusal.message);
    const pruned = endpoints.every((each) => faults.get(each)?.kind === "pruned");
    const message = `Chain ${chainId} refused a request (${endpoint.label}: ${refusal.message}).`;
    throw pruned ? new HistoryPruned(message) : new RpcUnavailable(message);
  }

  return {
    endpoints,
    run(attempt, options = {}) {
      const queuedAt = Date.now();
      return gate(options.background ?? false, () => {
        // Behind a dead node, a long line would otherwise wait out every time-out in turn.
        const hopeless = Date.now() - queuedAt > timeoutMs && endpoints.every(({ problem }) => problem !== null);
        return hopeless ? Promise.reject(unavailable()) : tryEach(attempt, options);
      });
    },
  };
}

/** The least tried URL; among equals one that is not throttled, then one that has not failed lately, then the first. */
function choose(strikes: Map<Endpoint, number>, allowed: number): Endpoint | undefined {
  const now = Date.now();
  const quiet = (endpoint: Endpoint) => Math.max(endpoint.pace.quietUntil - now, 0);
  const failed = (endpoint: Endpoint) => Math.max(endpoint.failedAt, now - AVOID_MS);
  return [...strikes]
    .filter(([endpoint, taken]) => taken < allowed && quiet(endpoint) <= LONGEST_WAIT_MS)
    .sort(([a, aTaken], [b, bTaken]) => aTaken - bTaken || quiet(a) - quiet(b) || failed(a) - failed(b))[0]?.[0];
}

async function waitFor(endpoint: Endpoint, strikes: number, background: boolean, signal: AbortSignal): Promise<void> {
  const backOff = strikes === 0 ? 0 : FIRST_RETRY_MS * 2 ** (strikes - 1) * (0.5 + Math.random() / 2);
  const giveWay = background ? endpoint.pace.quietUntil + GIVE_WAY_MS - Date.now() : 0;
  const ms = Math.max(backOff, giveWay, endpoint.pace.takeTurn());
  if (ms > 0) await sleep(ms, undefined, { signal }).catch(() => {});
}
