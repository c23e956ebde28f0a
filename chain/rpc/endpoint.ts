import { Refusal } from "../../governance/refusal.ts";
import type { Purpose } from "../purpose.ts";
import { type Abilities, unknownAbilities } from "./abilities.ts";
import { Fault, isDefinite } from "./fault.ts";
import { httpTransport } from "./http.ts";
import { createPace, type Pace } from "./pace.ts";
import { readReply } from "./read-reply.ts";
import { scrubberFor } from "./scrub.ts";
import type { Transport } from "./transport.ts";
import { webSocketTransport } from "./websocket.ts";

export interface EndpointOptions {
  /** Called for every request that is sent, retries too. A revert is an answer, so it counts as `ok`. */
  onRequest?(event: { chainId: number | null; method: string; purpose: Purpose; outcome: "ok" | "error" }): void;
  /** Called when a URL that was well stops answering, not again for each failure that follows. */
  onProblem?(label: string, problem: string): void;
  /** For one attempt on one URL. */
  timeoutMs: number;
}

/** One of the operator's URLs and how it has been doing. The URL itself cannot be read back. */
export interface Endpoint extends Required<Pick<Transport, "listen" | "close">> {
  readonly label: string;
  chainId: number | null;
  problem: string | null;
  failedAt: number;
  /** Whether it is a WebSocket, which can take a subscription. */
  readonly pushes: boolean;
  readonly pace: Pace;
  readonly abilities: Abilities;
  /** One attempt. `parse` throws on a result of the wrong shape, which then counts as the node's failure. */
  send<Result>(
    purpose: Purpose,
    method: string,
    params: unknown[],
    parse: (result: unknown) => Result,
  ): Promise<Result>;
}

/** Opens nothing yet: the first request does. */
export function openEndpoint(label: string, address: string, options: EndpointOptions): Endpoint {
  const url = URL.parse(address.trim());
  if (!url || !/^(http|ws)s?:$/.test(url.protocol)) {
    throw new Refusal(`${label} is not a URL that starts with https://, http://, wss:// or ws://. Check RPC_URL.`);
  }
  const transport = (url.protocol.startsWith("ws") ? webSocketTransport : httpTransport)(url, options.timeoutMs);
  const scrub = scrubberFor(url);
  const pace = createPace();
  let closed = false;

  function record(purpose: Purpose, method: string, fault: Fault | null): void {
    if (closed) return;
    options.onRequest?.({ chainId: endpoint.chainId, method, purpose, outcome: fault ? "error" : "ok" });
    // A refusal is about the request, unless the URL will not even say which chain it is.
    if (!fault || (isDefinite(fault) && endpoint.chainId !== null)) {
      endpoint.problem = null;
      pace.answered();
      return;
    }
    endpoint.failedAt = performance.now();
    if (fault.kind === "throttled" || fault.kind === "limited") pace.throttled(fault.retryAfterMs);
    if (endpoint.problem === null) options.onProblem?.(label, fault.message);
    endpoint.problem = fault.message;
  }

  const endpoint: Endpoint = {
    label,
    chainId: null,
    problem: null,
    failedAt: Number.NEGATIVE_INFINITY,
    pushes: transport.listen !== undefined,
    pace,
    abilities: unknownAbilities(),
    async send(purpose, method, params, parse) {
      if (closed) throw new Fault("unreachable", "the connection was closed");
      let fault: Fault | null = null;
      try {
        return parseResult(method, readReply(method, await transport.send(method, params), scrub), parse);
      } catch (error) {
        if (error instanceof Fault) fault = error;
        throw error;
      } finally {
        record(purpose, method, fault);
      }
    },
    listen: transport.listen ?? (() => () => false),
    close() {
      closed = true;
      transport.close();
    },
  };
  return endpoint;
}

function parseResult<Result>(method: string, result: unknown, parse: (result: unknown) => Result): Result {
  try {
    return parse(result);
  } catch {
    throw new Fault("failed", `the reply to ${method} was malformed`);
  }
}
