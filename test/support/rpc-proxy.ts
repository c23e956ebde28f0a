import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { WebSocket, WebSocketServer } from "ws";
import { createDice, type Faults, type RpcCall } from "./rpc-proxy/faults.ts";
import { type Answer, answerAs } from "./rpc-proxy/faulty-node.ts";

export interface RpcProxy {
  url: string;
  wsUrl: string;
  /** Change its fields, or assign a new object, at any time. */
  faults: Faults;
  /** Every call that arrived, spoilt or not. Empty it to count afresh. */
  calls: (RpcCall & { headers: IncomingHttpHeaders })[];
  /** How many of `calls` are of this method, or of any. */
  count(method?: string): number;
  /** How many random faults were dealt. */
  dealt: number;
  /** Closes every open WebSocket. */
  dropSockets(): void;
  close(): Promise<void>;
}

type Request = RpcCall & { id: unknown };
type Outgoing = { status: number; body: unknown; retryAfter?: string } | "hang" | "cut";

/** A loopback HTTP and WebSocket proxy for the node at `upstream`, which counts calls and makes it as bad as asked. */
export async function startRpcProxy(upstream: string, faults: Faults = {}): Promise<RpcProxy> {
  const roll = createDice();
  let served: number[] = [];

  async function answer(call: RpcCall): Promise<Answer> {
    if (proxy.faults.down) return { failure: "cut" };
    served = served.filter((at) => at > Date.now() - 1000);
    if (served.length >= (proxy.faults.perSecond ?? Infinity)) return { failure: "429" };
    if (proxy.faults.perSecond) served.push(Date.now());
    const intercepted = await proxy.faults.intercept?.(call);
    const fault = intercepted ?? roll(proxy.faults.random);
    if (fault && !intercepted) proxy.dealt++;
    if (fault === "lagging") return answerAs({ ...proxy.faults, lagBlocks: 1 }, upstream, call);
    if (fault === "hidden-logs") return answerAs({ ...proxy.faults, hiddenLogBlocks: 1 }, upstream, call);
    if (fault === "lost-reply") await answerAs(proxy.faults, upstream, call);
    return fault ? { failure: fault } : answerAs(proxy.faults, upstream, call);
  }

  async function reply({ id, method, params = [] }: Request, headers: IncomingHttpHeaders): Promise<Outgoing> {
    proxy.calls.push({ method, params, headers });
    return toOutgoing(id, await answer({ method, params }).catch(() => ({ failure: "cut" as const })));
  }

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = (await json(request)) as Request | Request[];
    const replies = await Promise.all([body].flat().map((each) => reply(each, request.headers)));
    const outgoing = Array.isArray(body) ? asBatch(replies) : (replies[0] ?? "cut");
    if (outgoing === "hang") return;
    if (outgoing === "cut") return void response.destroy();
    if (outgoing.retryAfter) response.setHeader("retry-after", outgoing.retryAfter);
    response.writeHead(outgoing.status, { "content-type": "application/json" });
    response.end(typeof outgoing.body === "string" ? outgoing.body : JSON.stringify(outgoing.body));
  }

  function subscribe(client: WebSocket, request: Request, headers: IncomingHttpHeaders): void {
    proxy.calls.push({ method: request.method, params: request.params, headers });
    const source = new WebSocket(upstream.replace("http", "ws"));
    source.on("open", () => source.send(JSON.stringify(request)));
    source.on("error", () => client.terminate());
    source.on("message", (data) => {
      const muted = proxy.faults.silentSubscription || proxy.faults.down;
      if (!muted || !String(data).includes("eth_subscription")) client.send(String(data));
    });
    client.on("close", () => source.terminate());
  }

  const server = createServer((request, response) => serve(request, response).catch(() => response.destroy()));
  const sockets = new WebSocketServer({ server, verifyClient: () => !proxy.faults.down });
  sockets.on("connection", (client, { headers }) => {
    client.on("error", () => client.terminate());
    client.on("message", async (data) => {
      const request: Request = JSON.parse(String(data));
      if (request.method === "eth_subscribe") return subscribe(client, request, headers);
      const outgoing = await reply(request, headers);
      if (outgoing === "hang") return;
      if (outgoing === "cut") return client.terminate();
      const { status, body } = outgoing;
      const error = { code: status, message: status === 429 ? "Too Many Requests" : "Service Unavailable" };
      client.send(JSON.stringify(typeof body === "string" ? { jsonrpc: "2.0", id: request.id, error } : body));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;

  const proxy: RpcProxy = {
    url: `http://${host}`,
    wsUrl: `ws://${host}`,
    faults,
    calls: [],
    dealt: 0,
    count: (method) => proxy.calls.filter((call) => method === undefined || call.method === method).length,
    dropSockets() {
      for (const client of sockets.clients) client.terminate();
    },
    async close() {
      proxy.dropSockets();
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
  return proxy;
}

function toOutgoing(id: unknown, answer: Answer): Outgoing {
  if (!("failure" in answer)) return { status: 200, body: { jsonrpc: "2.0", id, ...answer } };
  const { failure } = answer;
  if (failure === "hang") return "hang";
  if (failure === "cut" || failure === "lost-reply") return "cut";
  if (failure === "garbage") return { status: 200, body: "<html>Checking your browser</html>" };
  if (typeof failure === "string") return { status: Number(failure), body: `<html>${failure}</html>` };
  const { status = 200, retryAfter, code = -32000, ...error } = failure;
  return { status, retryAfter, body: { jsonrpc: "2.0", id, error: { code, ...error } } };
}

/** A batch fails as a whole when any call in it does. */
function asBatch(replies: Outgoing[]): Outgoing {
  const bodies: unknown[] = [];
  for (const each of replies) {
    if (typeof each === "string" || typeof each.body === "string") return each;
    bodies.push(each.body);
  }
  return { status: 200, body: bodies };
}
