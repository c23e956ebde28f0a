import { setTimeout as sleep } from "node:timers/promises";
import { backOff } from "../../governance/back-off.ts";
import { HistoryPruned, RequestDeclined, RpcRefused, RpcUnavailable } from "../errors.ts";
import type { Purpose } from "../purpose.ts";
import type { ChainBudget } from "./budget.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault, isDefinite } from "./fault.ts";
import type { Gate } from "./gate.ts";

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
  /** How badly each URL would do this work. Among those that are well, the lowest goes first. */
  handicap?(endpoint: Endpoint): number;
  /** Tries no other URL. */
  only?: Endpoint;
}

/** One URL, for one purpose. Each request is charged to the chain's budget. */
export interface Line {
  readonly endpoint: Endpoint;
  send<Result>(method: string, params: unknown[], parse: (result: unknown) => Result): Promise<Result>;
}

/** What the pools of one chain share. */
export interface Shared {
  chainId: number;
  /** In the operator's order. */
  endpoints: Endpoint[];
  gate: Gate;
  budget: ChainBudget | null;
  timeoutMs: number;
  /** Cuts every wait short. */
  closing: AbortSignal;
}

/** All the URLs of one chain, as one, for one purpose. */
export interface Pool {
  readonly endpoints: Endpoint[];
  /** The URLs that are not throttled for long, best first. */
  inOrder(): Endpoint[];
  lineTo(endpoint: Endpoint): Line;
  /** Runs `attempt` on the best URL, then again or on the next, until it gives something other than a `Fault`. */
  run<Result>(attempt: (line: Line) => Promise<Result>, options?: RunOptions): Promise<Result>;
}

/** A time-out counts double, because it has already cost the caller seconds. Throttling passes, so it counts half. */
export function strikesFor(fault: Fault): number {
  if (fault.kind === "throttled") return 0.5;
  return fault.kind === "timeout" ? 2 : 1;
}

export function createPool({ chainId, endpoints, gate, budget, timeoutMs, closing }: Shared, purpose: Purpose): Pool {
  function lineTo(endpoint: Endpoint): Line {
    return {
      endpoint,
      async send(method, params, parse) {
        budget?.spend(purpose);
        return endpoint.send(purpose, method, params, parse);
      },
    };
  }

  function unavailable(): RpcUnavailable {
    const problems = endpoints.map(({ label, problem }) => `${label}: ${problem ?? "no answer"}`);
    return new RpcUnavailable(`Chain ${chainId} is not answering (${problems.join("; ")}).`);
  }

  async function tryEach<Result>(attempt: (line: Line) => Promise<Result>, options: RunOptions) {
    const { background = false, strikes: allowed = STRIKES, refusable = false, writes = false } = options;
    const strikes = new Map((options.only ? [options.only] : endpoints).map((endpoint) => [endpoint, 0]));
    const choose = () => rank(strikes, allowed, options.handicap)[0];
    const faults = new Map<Endpoint, Fault>();
    let mayHaveLanded = false;

    for (let next = choose(); next && !closing.aborted; next = choose()) {
      const taken = strikes.get(next) ?? 0;
      await waitFor(next, taken, background, closing);
      try {
        return await attempt(lineTo(next));
      } catch (fault) {
        if (!(fault instanceof Fault)) throw fault;
        const final = isDefinite(fault) && (refusable || fault.kind === "pruned");
        // "Nonce too low" after a lost reply may be about this very transaction, so it proves nothing.
        if (final && writes && mayHaveLanded) throw new RpcUnavailable(`The reply of ${next.label} was lost.`);
        if (final && writes) throw new RpcRefused(fault.code, fault.message);
        mayHaveLanded ||= fault.kind === "timeout" || fault.kind === "failed";
        strikes.set(next, final ? allowed : taken + strikesFor(fault));
        faults.set(next, fault);
        // A URL that lacks old blocks is as good as ever for new ones.
        if (isDefinite(fault) && !refusable && fault.kind !== "pruned") next.failedAt = performance.now();
      }
    }

    const refusals = [...faults].filter(([, fault]) => isDefinite(fault));
    const [endpoint, refusal] = refusals[0] ?? [];
    if (!endpoint || !refusal) throw unavailable();
    if (refusable) throw new RpcRefused(refusal.code, refusal.message);
    const pruned = endpoints.every((each) => faults.get(each)?.kind === "pruned");
    const message = `Chain ${chainId} refused a request (${endpoint.label}: ${refusal.message}).`;
    throw pruned ? new HistoryPruned(message) : new RequestDeclined(message);
  }

  return {
    endpoints,
    lineTo,
    inOrder: () => rank(new Map(endpoints.map((endpoint) => [endpoint, 0])), 1),
    run(attempt, options = {}) {
      const queuedAt = performance.now();
      return gate(options.background ?? false, () => {
        // Behind a dead node, a long line would otherwise wait out every time-out in turn.
        const hopeless = performance.now() - queuedAt > timeoutMs && endpoints.every(({ problem }) => problem !== null);
        return hopeless ? Promise.reject(unavailable()) : tryEach(attempt, options);
      });
    },
  };
}

/** The least tried URL first; then one that is not throttled, one that is up, one fit for the work, one without failures. */
function rank(strikes: Map<Endpoint, number>, allowed: number, handicap: RunOptions["handicap"] = () => 0): Endpoint[] {
  const now = performance.now();
  const quiet = (endpoint: Endpoint) => Math.max(endpoint.pace.quietUntil - now, 0);
  const failed = (endpoint: Endpoint) => Math.max(endpoint.failedAt - (now - AVOID_MS), 0);
  const down = (endpoint: Endpoint) => Number(endpoint.problem !== null && failed(endpoint) > 0);
  return [...strikes]
    .filter(([endpoint, taken]) => taken < allowed && quiet(endpoint) <= LONGEST_WAIT_MS)
    .sort(
      ([a, aTaken], [b, bTaken]) =>
        aTaken - bTaken ||
        quiet(a) - quiet(b) ||
        down(a) - down(b) ||
        handicap(a) - handicap(b) ||
        failed(a) - failed(b),
    )
    .map(([endpoint]) => endpoint);
}

async function waitFor(endpoint: Endpoint, strikes: number, background: boolean, signal: AbortSignal): Promise<void> {
  const retryMs = strikes === 0 ? 0 : backOff(strikes - 1, FIRST_RETRY_MS, Infinity) * (0.5 + Math.random() / 2);
  const giveWay = background ? endpoint.pace.quietUntil + GIVE_WAY_MS - performance.now() : 0;
  const ms = Math.max(retryMs, giveWay, endpoint.pace.takeTurn());
  if (ms > 0) await sleep(ms, undefined, { signal }).catch(() => {});
}
