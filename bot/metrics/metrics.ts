import { Counter, collectDefaultMetrics, Histogram, Registry } from "prom-client";
import type { EndpointOptions } from "../../chain/rpc/endpoint.ts";

const SECONDS = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 3, 10];

let ofProcess: Registry | undefined;

/** Node's own figures. Their collectors cannot be stopped, so they start once, and only if anyone asks. */
function processMetrics(): Registry {
  if (!ofProcess) {
    ofProcess = new Registry();
    collectDefaultMetrics({ register: ofProcess });
  }
  return ofProcess;
}

export type Metrics = ReturnType<typeof createMetrics>;

/** What this process counts and times. No label names a server, a member or a wallet. */
export function createMetrics() {
  const registry = new Registry();
  const registers = [registry];
  const rpc = new Counter({
    name: "gavel_rpc_requests_total",
    help: "Requests to nodes, retries included. A revert counts as ok.",
    labelNames: ["chain", "method", "purpose", "outcome"],
    registers,
  });
  const interactions = new Histogram({
    name: "gavel_interaction_seconds",
    help: "From the arrival of an interaction to Discord's acceptance of the full answer.",
    labelNames: ["name"],
    buckets: SECONDS,
    registers,
  });
  const requests = new Histogram({
    name: "gavel_http_request_seconds",
    help: "The time to answer a request for a page or the API.",
    labelNames: ["route", "status"],
    buckets: SECONDS,
    registers,
  });

  const onRpc: EndpointOptions["onRequest"] = ({ chainId, method, purpose, outcome }) =>
    rpc.inc({ chain: chainId ?? "unknown", method, purpose, outcome });

  return {
    onRpc,
    /** Returns what to call once it is answered. */
    onInteraction: (name: string) => interactions.startTimer({ name }),
    onRequest: (route: string, status: number, seconds: number) => requests.observe({ route, status }, seconds),
    /** In Prometheus's text format, with the gauges of this moment. */
    render: (gauges: Registry) => Registry.merge([gauges, registry, processMetrics()]).metrics(),
  };
}
