import { readBody } from "../read-body.ts";
import { Fault, networkFault, timedOut } from "./fault.ts";
import { MAX_REPLY_BYTES, parseJson, splitCredentials, type Transport } from "./transport.ts";

/** JSON-RPC over HTTP, one call a request: batches are capped differently by every provider and save no quota. */
export function httpTransport(url: URL, timeoutMs: number): Transport {
  const { href, headers } = splitCredentials(url);
  const inFlight = new Set<AbortController>();
  let lastId = 0;

  return {
    async send(method, params) {
      const request = JSON.stringify({ jsonrpc: "2.0", id: ++lastId, method, params });
      const controller = new AbortController();
      const timer = setTimeout(() => controller.abort(timedOut(timeoutMs)), timeoutMs);
      inFlight.add(controller);
      try {
        const response = await fetch(href, {
          method: "POST",
          headers: { ...headers, "content-type": "application/json" },
          body: request,
          signal: controller.signal,
        });
        const bytes = await readBody(response, MAX_REPLY_BYTES);
        if (!bytes) throw new Fault("oversized", "the reply was too large to read");
        const body = parseJson(bytes);
        return { body, status: response.status, retryAfterMs: retryAfter(response.headers.get("retry-after")) };
      } catch (error) {
        throw error instanceof Fault ? error : networkFault(error);
      } finally {
        clearTimeout(timer);
        inFlight.delete(controller);
      }
    },
    close() {
      for (const controller of inFlight) controller.abort();
    },
  };
}

function retryAfter(header: string | null): number | null {
  if (!header) return null;
  const ms = /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return ms >= 0 ? ms : null;
}
