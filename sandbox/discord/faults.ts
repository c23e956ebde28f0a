import { createHash } from "node:crypto";
import type { ApiRequest } from "./request.ts";

/**
 * - `drop-reply`, `reset-reply`, `hang-reply`: the request takes effect, then the socket is closed, reset or left silent.
 * - `error-before`, `error-after`: a 5xx without, or after, taking effect.
 * - `rate-limit`: a 429 that asks for a second's wait.
 * - `no-route`: a bare 404, as from a proxy that does not know the route.
 * - `gateway-*`: the request is served, and the gateway does what its control of the same name does.
 */
export type FaultKind =
  | "drop-reply"
  | "reset-reply"
  | "hang-reply"
  | "error-before"
  | "error-after"
  | "rate-limit"
  | "no-route"
  | "gateway-reconnect"
  | "gateway-disconnect"
  | "gateway-invalidate";

export interface Fault {
  kind: FaultKind;
  /** Which requests it may strike. By default, all. */
  when?(request: ApiRequest): boolean;
  /** The share of those that it strikes, from 0 to 1. The same `seed` strikes the same ones. */
  rate?: number;
  seed?: number;
  /** How often at most. By default once, or without end if it has a `rate`. */
  times?: number;
}

export interface InjectedFault {
  /** How many requests it has struck. */
  readonly hits: number;
  remove(): void;
}

/** The faults in force. A request suffers at most one: the earliest injected that strikes it. */
export function createFaults() {
  const active = new Set<Fault & { seen: number; hits: number }>();
  return {
    inject(fault: Fault): InjectedFault {
      const entry = { ...fault, seen: 0, hits: 0 };
      active.add(entry);
      return {
        get hits() {
          return entry.hits;
        },
        remove: () => void active.delete(entry),
      };
    },
    clear: () => active.clear(),
    strike(request: ApiRequest): FaultKind | undefined {
      for (const fault of active) {
        const { kind, when, rate, seed = 0, times = rate === undefined ? 1 : Number.POSITIVE_INFINITY } = fault;
        if (fault.hits >= times || (when && !when(request))) continue;
        if (rate !== undefined && draw(`${kind} ${seed} ${fault.seen++}`) >= rate) continue;
        fault.hits++;
        return kind;
      }
      return undefined;
    },
  };
}

const draw = (key: string) => createHash("sha256").update(key).digest().readUInt32BE() / 2 ** 32;
