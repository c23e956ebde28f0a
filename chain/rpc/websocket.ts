import { WebSocket } from "ws";
import { Fault, networkFault, timedOut } from "./fault.ts";
import {
  field,
  type Listener,
  MAX_REPLY_BYTES,
  parseJson,
  type Reply,
  splitCredentials,
  type Transport,
} from "./transport.ts";

const PING_MS = 30_000;

/** JSON-RPC over a WebSocket. A lost socket is reopened by the next request. */
export function webSocketTransport(url: URL, timeoutMs: number): Transport {
  let connection: Transport | null = null;
  const listeners = new Map<unknown, Listener>();

  function onClose(): void {
    connection = null;
    const ended = [...listeners.values()];
    listeners.clear();
    for (const listener of ended) listener.onEnd();
  }

  function onNotice(params: unknown): void {
    listeners.get(field(params, "subscription"))?.onNotice(field(params, "result"));
  }

  return {
    send(method, params) {
      connection ??= openConnection(url, timeoutMs, { onNotice, onClose });
      return connection.send(method, params);
    },
    listen(subscription, listener) {
      if (connection) listeners.set(subscription, listener);
      else listener.onEnd();
      // A later socket may use the same id for another subscription.
      return () => listeners.get(subscription) === listener && listeners.delete(subscription);
    },
    close: () => connection?.close(),
  };
}

function openConnection(
  url: URL,
  timeoutMs: number,
  events: { onNotice(params: unknown): void; onClose(): void },
): Transport {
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
    if (field(body, "method") === "eth_subscription") return events.onNotice(field(body, "params"));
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
