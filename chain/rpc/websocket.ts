import { WebSocket } from "ws";
import { Fault, networkFault, timedOut } from "./fault.ts";
import { field, MAX_REPLY_BYTES, parseJson, type Reply, splitCredentials, type Transport } from "./transport.ts";

const NO_SUCH_METHOD = -32601;
const PING_MS = 30_000;
const FIRST_RECONNECT_MS = 250;
const LAST_RECONNECT_MS = 30_000;

interface Connection {
  send(method: string, params: unknown[]): Promise<Reply>;
  close(): void;
}

/** JSON-RPC over a WebSocket. A lost socket is reopened by the next request, or at once while heads are watched. */
export function webSocketTransport(url: URL, timeoutMs: number): Transport {
  let connection: Connection | null = null;
  let listener: (() => void) | null = null;
  let subscribed: Connection | null = null;
  let retry: NodeJS.Timeout | undefined;
  let retryMs = FIRST_RECONNECT_MS;

  function connect(): Connection {
    connection ??= openConnection(url, timeoutMs, {
      onHead() {
        retryMs = FIRST_RECONNECT_MS;
        listener?.();
      },
      onClose() {
        connection = null;
        subscribeLater();
      },
    });
    return connection;
  }

  async function subscribe(): Promise<void> {
    if (!listener || subscribed === connect()) return;
    subscribed = connect();
    const reply = await subscribed.send("eth_subscribe", ["newHeads"]).catch(() => null);
    // Blocks may have come while nobody was subscribed.
    if (field(reply?.body, "result")) return listener?.();
    if (field(field(reply?.body, "error"), "code") === NO_SUCH_METHOD) return;
    subscribed = null;
    subscribeLater();
  }

  function subscribeLater(): void {
    if (!listener || retry) return;
    retry = setTimeout(() => {
      retry = undefined;
      void subscribe();
    }, retryMs);
    retryMs = Math.min(retryMs * 2, LAST_RECONNECT_MS);
  }

  return {
    send: (method, params) => connect().send(method, params),
    watchHeads(next) {
      listener = next;
      void subscribe();
    },
    close() {
      listener = null;
      clearTimeout(retry);
      connection?.close();
    },
  };
}

function openConnection(url: URL, timeoutMs: number, events: { onHead(): void; onClose(): void }): Connection {
  const { href, headers } = splitCredentials(url);
  const socket = new WebSocket(href, { headers, maxPayload: MAX_REPLY_BYTES, handshakeTimeout: timeoutMs });
  const opened = new Promise((resolve) => socket.once("open", resolve));
  const pending = new Map<unknown, (outcome: Reply | Fault) => void>();
  let lastId = 0;
  let heard = 0;
  let heardAtPing = -1;
  let ended = false;

  function settleAll(outcome: Reply | Fault): void {
    for (const settle of pending.values()) settle(outcome);
  }

  function end(outcome: Reply | Fault = new Fault("failed", "the connection was closed")): void {
    if (ended) return;
    ended = true;
    clearInterval(pinger);
    socket.terminate();
    events.onClose();
    settleAll(outcome);
  }

  // A socket can die without a word, and one that only listens would never find out.
  const pinger = setInterval(() => {
    if (heard === heardAtPing) return end();
    heardAtPing = heard;
    if (socket.readyState === WebSocket.OPEN) socket.ping();
  }, PING_MS);

  socket.on("pong", () => heard++);
  socket.on("close", () => end());
  socket.on("error", (error) => end(networkFault(error)));
  socket.on("unexpected-response", (_, { statusCode = 500 }) => {
    end({ body: undefined, status: statusCode, retryAfterMs: null });
  });
  socket.on("message", (data: Buffer) => {
    heard++;
    const body = parseJson(data);
    if (field(body, "method") === "eth_subscription") return events.onHead();
    pending.get(field(body, "id"))?.({ body, status: 200, retryAfterMs: null });
  });

  return {
    send(method, params) {
      const id = ++lastId;
      const request = JSON.stringify({ jsonrpc: "2.0", id, method, params });
      const heardBefore = heard;
      return new Promise((resolve, reject) => {
        const timer = setTimeout(() => {
          pending.get(id)?.(timedOut(timeoutMs));
          if (heard === heardBefore) end(timedOut(timeoutMs));
        }, timeoutMs);
        pending.set(id, (outcome) => {
          clearTimeout(timer);
          pending.delete(id);
          if (outcome instanceof Fault) reject(outcome);
          else resolve(outcome);
        });
        void opened.then(() => pending.has(id) && socket.send(request));
      });
    },
    close: () => end(),
  };
}
