import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import type { JsonRpcProvider } from "ethers";
import { buildSchema } from "graphql";
import type { Answer } from "./hub.ts";
import { answerQuery } from "./hub.ts";
import { SCHEMA } from "./schema.ts";
import type { SequencerChain } from "./sequencer.ts";
import { createSequencer, Refused } from "./sequencer.ts";
import type { Rows } from "./world.ts";
import { createSnapshotWorld } from "./world.ts";

const MINUTE_MS = 60_000;

/** The newest block of a chain that is not there. */
export const CHAINLESS_BLOCK = 21_000_000;

export interface SnapshotStandInOptions {
  /** For each of the two services. */
  perMinute?: number;
  apiKey?: string;
  /** In place of the stand-in's own part of it. */
  schema?: string;
  /** The spaces' chain. Without one, only a key can sign. */
  chain?: SequencerChain;
}

export interface SnapshotRequest {
  service: "hub" | "sequencer";
  path: string;
  body: string;
  /** By `performance.now`. */
  at: number;
  /** 0 until it is answered, and if it never is. */
  status: number;
}

/** What to do with a request, in place of answering it. A reply that is `lost` comes after the work is done. */
export type SnapshotFault = "down" | "error" | "throttled" | "lost" | { refusal: string };

const THROTTLED = { status: 429, body: { error: "unauthorized", error_description: "too many requests" } };

export type SnapshotStandIn = Awaited<ReturnType<typeof startSnapshotStandIn>>;

/** A hub and a sequencer on loopback, which share one world. */
export async function startSnapshotStandIn(options: SnapshotStandInOptions = {}) {
  const { perMinute = 100, apiKey, chain = { head: async () => CHAINLESS_BLOCK, call: async () => "0x" } } = options;
  const world = createSnapshotWorld();
  const take = createSequencer(world, chain);
  const schema = buildSchema(options.schema ?? SCHEMA);
  const requests: SnapshotRequest[] = [];
  const controls: {
    fault?: ((request: SnapshotRequest) => SnapshotFault | undefined) | undefined;
    /** The rows that answer a request, in place of the present ones. */
    replica?: ((request: SnapshotRequest) => Rows | undefined) | undefined;
  } = {};

  async function answerHub(request: SnapshotRequest): Promise<Answer & { location?: string }> {
    const id = /^\/api\/scores\/(\w+)$/.exec(request.path)?.[1];
    if (id) return { status: 307, body: {}, location: `${sequencer.url}/scores/${id}` };
    if (request.path !== "/graphql") return { status: 404, body: {} };
    return answerQuery(schema, world, controls.replica?.(request) ?? world.rows, request.body);
  }

  async function answerSequencer({ path, body }: SnapshotRequest): Promise<Answer> {
    const scored = /^\/scores\/(\w+)$/.exec(path)?.[1];
    if (scored) return { status: 200, body: { result: world.countScores(scored) } };
    if (path !== "/") return { status: 404, body: {} };
    try {
      return { status: 200, body: { id: await take(body), ipfs: "", relayer: {} } };
    } catch (error) {
      const [status, kind] = error instanceof Refused ? [400, "client_error"] : [500, "server_error"];
      return { status, body: { error: kind, error_description: error instanceof Error ? error.message : {} } };
    }
  }

  /** `null` for no answer at all. */
  async function answer(
    request: SnapshotRequest,
    { headers }: IncomingMessage,
  ): Promise<(Answer & { location?: string }) | null> {
    const { service, at } = request;
    const key = service === "hub" ? headers["x-api-key"] : undefined;
    if (key && key !== apiKey)
      return { status: 401, body: { error: "unauthorized", error_description: "invalid api key" } };
    const lastMinute = requests.slice(requests.findLastIndex((one) => one.at <= at - MINUTE_MS) + 1);
    if (!key && lastMinute.filter((one) => one.service === service).length > perMinute) return THROTTLED;

    const fault = controls.fault?.(request);
    if (fault === "down") return null;
    if (fault === "throttled") return THROTTLED;
    if (fault === "error") return { status: 500, body: { errors: [{ message: "request failed" }], data: null } };
    if (typeof fault === "object")
      return { status: 400, body: { error: "client_error", error_description: fault.refusal } };
    const reply = await (service === "hub" ? answerHub(request) : answerSequencer(request));
    return fault === "lost" ? null : reply;
  }

  async function listen(service: SnapshotRequest["service"]) {
    const server = createServer(async (incoming, response) => {
      const body = await text(incoming).catch(() => "");
      const request = { service, path: incoming.url ?? "", body, at: performance.now(), status: 0 };
      requests.push(request);
      const reply = await answer(request, incoming);
      if (!reply) return void response.destroy();
      request.status = reply.status;
      response.writeHead(reply.status, {
        "content-type": "application/json",
        date: new Date(world.time() * 1000).toUTCString(),
        ...(reply.location && { location: reply.location }),
        ...(reply.status === 429 && { "retry-after": "1" }),
      });
      response.end(JSON.stringify(reply.body));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
  }

  const [hub, sequencer] = await Promise.all([listen("hub"), listen("sequencer")]);
  return {
    ...world,
    controls,
    /** All so far, oldest first. Whoever runs it for long may empty this. */
    requests,
    settings: { SNAPSHOT_HUB_URL: `${hub.url}/graphql`, SNAPSHOT_SEQUENCER_URL: sequencer.url },

    async close(): Promise<void> {
      for (const { server } of [hub, sequencer]) {
        const closed = once(server.close(), "close");
        server.closeAllConnections();
        await closed;
      }
    },
  };
}

/** A local node, as the sequencer asks it. */
export function chainAt(node: Pick<JsonRpcProvider, "send">): SequencerChain {
  return {
    head: async () => Number(await node.send("eth_blockNumber", [])),
    call: (to, data) => node.send("eth_call", [{ to, data }, "latest"]),
  };
}
