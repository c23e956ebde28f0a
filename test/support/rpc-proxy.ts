import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { WebSocketServer } from "ws";
import {
  type Answer,
  createDice,
  type Failure,
  type Faults,
  isLogLie,
  LOG_LIES,
  type RandomFault,
  type RpcCall,
} from "./rpc-proxy/faults.ts";
import { answerAs } from "./rpc-proxy/faulty-node.ts";
import { createFilters, FILTER_METHODS } from "./rpc-proxy/filters.ts";
import { lieAbout } from "./rpc-proxy/lies.ts";
import type { Log, LogQuery } from "./rpc-proxy/logs.ts";
import { createSubscriptions, type Subscriptions } from "./rpc-proxy/subscriptions.ts";

export type Way = "subscription" | "filter" | "ranges";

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
  /** The same, by kind. */
  dealtByKind: Record<string, number>;
  /** How many bytes subscriptions have delivered, which is what providers charge them by. */
  pushedBytes: number;
  /** Told of the logs in each answer and push. */
  onLogs?(way: Way, logs: Log[]): void;
  /** Forgets every filter, as a node that restarts does. */
  dropFilters(): void;
  /** Closes every open WebSocket. */
  dropSockets(): void;
  close(): Promise<void>;
}

type Request = RpcCall & { id: unknown };
type Outgoing = { status: number; body: unknown; retryAfter?: string } | "hang" | "cut";

/** A loopback HTTP and WebSocket proxy for the node at `upstream`, which counts calls and makes it as bad as asked. */
export async function startRpcProxy(upstream: string, faults: Faults = {}): Promise<RpcProxy> {
  const roll = createDice();
  const filters = createFilters(upstream);
  let served: number[] = [];

  function deal(fault: RandomFault): void {
    const kind = typeof fault === "string" ? fault : fault.message;
    proxy.dealt++;
    proxy.dealtByKind[kind] = (proxy.dealtByKind[kind] ?? 0) + 1;
  }

  async function handOver(way: Way, query: LogQuery, logs: Log[], drawn?: RandomFault): Promise<Log[]> {
    const { random } = proxy.faults;
    const lies =
      random?.lieRate && logs.length > 0 ? { ...random, rate: random.lieRate, faults: [...LOG_LIES] } : undefined;
    const fault = drawn ?? roll(lies);
    const wrong = isLogLie(fault) ? await lieAbout(fault, logs, query, proxy.faults, upstream) : null;
    if (fault && wrong) deal(fault);
    proxy.onLogs?.(way, wrong ?? logs);
    return wrong ?? logs;
  }

  function route(standing: Faults, call: RpcCall, socket?: Subscriptions): Promise<Answer> | Answer {
    if (FILTER_METHODS.includes(call.method)) return filters.answer(standing, call);
    if (!/^eth_(un)?subscribe$/.test(call.method)) return answerAs(standing, upstream, call);
    return socket?.answer(standing, call) ?? { failure: { code: -32601, message: "notifications not supported" } };
  }

  async function answerWith(fault: RandomFault | undefined, call: RpcCall, socket?: Subscriptions): Promise<Answer> {
    const { method, params } = call;
    let standing = proxy.faults;
    if (fault === "empty-call") {
      if (method === "eth_call") {
        deal(fault);
        return { result: "0x" };
      }
    } else if (fault === "lost-filter") {
      if (method === "eth_getFilterChanges" && filters.drop(params[0])) deal(fault);
    } else if (fault === "lagging" || fault === "hidden-logs") {
      deal(fault);
      standing = { ...standing, [fault === "lagging" ? "lagBlocks" : "hiddenLogBlocks"]: 1 };
    } else if (fault && !isLogLie(fault)) {
      deal(fault);
      return fail(fault, call, socket);
    }

    const answer = await route(standing, call, socket);
    if (!("result" in answer) || !Array.isArray(answer.result)) return answer;
    if (method === "eth_getFilterChanges") {
      return { result: await handOver("filter", filters.queryOf(params[0]), answer.result, fault) };
    }
    if (method !== "eth_getLogs") return answer;
    // A filter must know of every log that the node has shown, to take it back if a reorg comes before the next poll.
    if (answer.result.length > 0) await filters.catchUp(standing);
    return { result: await handOver("ranges", params[0] as LogQuery, answer.result, fault) };
  }

  async function fail(failure: Failure, call: RpcCall, socket?: Subscriptions): Promise<Answer> {
    if (failure === "lost-reply") await route(proxy.faults, call, socket);
    return { failure };
  }

  async function answer(call: RpcCall, socket?: Subscriptions): Promise<Answer> {
    if (proxy.faults.down) return { failure: "cut" };
    served = served.filter((at) => at > Date.now() - 1000);
    if (served.length >= (proxy.faults.perSecond ?? Infinity)) return { failure: "429" };
    if (proxy.faults.perSecond) served.push(Date.now());
    const intercepted = await proxy.faults.intercept?.(call);
    return intercepted ? fail(intercepted, call, socket) : answerWith(roll(proxy.faults.random), call, socket);
  }

  async function reply(request: Request, headers: IncomingHttpHeaders, socket?: Subscriptions): Promise<Outgoing> {
    const { id, method, params = [] } = request;
    proxy.calls.push({ method, params, headers });
    return toOutgoing(id, await answer({ method, params }, socket).catch(() => ({ failure: "cut" as const })));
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

  const server = createServer((request, response) => serve(request, response).catch(() => response.destroy()));
  const sockets = new WebSocketServer({ server, verifyClient: () => !proxy.faults.down });
  sockets.on("connection", (client, { headers }) => {
    const subscriptions = createSubscriptions(client, upstream, {
      faults: () => proxy.faults,
      handOver: (query, logs) => handOver("subscription", query, logs, roll(proxy.faults.random)),
      onPush: (bytes) => (proxy.pushedBytes += bytes),
    });
    client.on("error", () => client.terminate());
    client.on("message", async (data) => {
      const request: Request = JSON.parse(String(data));
      const outgoing = await reply(request, headers, subscriptions);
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
    dealtByKind: {},
    pushedBytes: 0,
    dropFilters: filters.dropAll,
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
