import { field } from "./transport.ts";

/**
 * Why one attempt on one URL gave no result.
 * - `unreachable`: no connection, or the key was turned down. The request itself is not to blame.
 * - `timeout`, `failed`: no answer in time; a 5xx, a cut connection or nonsense. The request may have been too heavy.
 * - `throttled`: told to slow down. `limited` is the same in words that may also mean "ask for less".
 * - `behind`: the node has not reached that block. `pruned`: it has thrown that block or its state away.
 * - `oversized`: the reply was more than we read. `refused`: any other JSON-RPC error.
 */
export type FaultKind =
  "unreachable" | "timeout" | "failed" | "throttled" | "limited" | "behind" | "pruned" | "oversized" | "refused";

/** Never leaves `chain/rpc/`. Its message is already free of URLs and keys. */
export class Fault extends Error {
  override name = "Fault";
  readonly kind: FaultKind;
  readonly code: number;
  readonly retryAfterMs: number | null;

  constructor(kind: FaultKind, message: string, { code = 0, retryAfterMs = null as number | null } = {}) {
    super(message);
    this.kind = kind;
    this.code = code;
    this.retryAfterMs = retryAfterMs;
  }
}

/** Whether the node would give the same request the same answer again. */
export function isDefinite(fault: Fault): boolean {
  return fault.kind === "refused" || fault.kind === "pruned" || fault.kind === "oversized";
}

/** The fault of a request that got no answer in time. */
export function timedOut(timeoutMs: number): Fault {
  return new Fault("timeout", `no answer within ${timeoutMs / 1000} s`);
}

const NEVER_CONNECTED = /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UNREACH|CONNECT_TIMEOUT|CERT|TLS|SSL/;

/** Keeps only a network error's code, because its message names the host. */
export function networkFault(error: unknown): Fault {
  const code = field(field(error, "cause"), "code") ?? field(error, "code");
  if (typeof code !== "string") return new Fault("failed", "the connection failed");
  if (NEVER_CONNECTED.test(code)) return new Fault("unreachable", `cannot connect (${code})`);
  return new Fault("failed", `the connection failed (${code})`);
}
