import { Fault, networkFault, timedOut } from "./fault.ts";
import { type Posting, postJson } from "./post.ts";
import { MAX_REPLY_BYTES, parseJson, splitCredentials, type Transport } from "./transport.ts";

/** JSON-RPC over HTTP, one call a request: batches are capped differently by every provider and save no quota. */
export function httpTransport(url: URL, timeoutMs: number): Transport {
  const { href, headers } = splitCredentials(url);
  const bare = new URL(href);
  const inFlight = new Set<Posting>();
  let lastId = 0;

  return {
    async send(method, params) {
      const request = JSON.stringify({ jsonrpc: "2.0", id: ++lastId, method, params });
      const posting = postJson(bare, headers, request, MAX_REPLY_BYTES);
      const timer = setTimeout(() => posting.cancel(timedOut(timeoutMs)), timeoutMs);
      inFlight.add(posting);
      try {
        const { bytes, status, retryAfter } = await posting.answer;
        if (!bytes) throw new Fault("oversized", "the reply was too large to read");
        return { body: parseJson(bytes), status, retryAfterMs: msUntil(retryAfter) };
      } catch (error) {
        throw error instanceof Fault ? error : networkFault(error);
      } finally {
        clearTimeout(timer);
        inFlight.delete(posting);
      }
    },
    close() {
      for (const posting of inFlight) posting.cancel(new Error("Closed"));
    },
  };
}

function msUntil(header: string | undefined): number | null {
  if (!header) return null;
  const ms = /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return ms >= 0 ? ms : null;
}
