import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { WebSocket } from "ws";
import { type Answer, type Faults, noSuchMethod, overCap, type RpcCall } from "./faults.ts";
import { type Feed, openFeed } from "./feed.ts";
import { addressesOf, type Log, type LogQuery } from "./logs.ts";

/** Hardhat announces neither a revert nor the end of a fault, so feeds are also looked at this often. */
const LOOK_MS = 250;

export interface Subscriptions {
  answer(faults: Faults, call: RpcCall): Promise<Answer>;
}

interface Host {
  faults(): Faults;
  /** The logs to push in place of these. */
  handOver(query: LogQuery, logs: Log[]): Promise<Log[]>;
  onPush(bytes: number): void;
}

/** The `newHeads` and `logs` subscriptions of one socket. They end with it. */
export function createSubscriptions(client: WebSocket, upstream: string, proxy: Host): Subscriptions {
  const heads = new Set<unknown>();
  const feeds = new Map<unknown, Feed>();
  let watching: Promise<unknown> | undefined;
  let looking = false;
  let lookAgain = false;

  function push(subscription: unknown, result: unknown): void {
    if (client.readyState !== WebSocket.OPEN) return;
    const message = JSON.stringify({ jsonrpc: "2.0", method: "eth_subscription", params: { subscription, result } });
    proxy.onPush(Buffer.byteLength(message));
    client.send(message);
  }

  async function pushLogs(): Promise<void> {
    for (const [id, feed] of feeds) {
      // A socket that stayed open through an outage would hide the gap, which is `silentSubscription`'s job.
      if (proxy.faults().down) return client.terminate();
      await feed.catchUp(proxy.faults());
      const logs = feed.take();
      if (logs.length === 0 || proxy.faults().silentSubscription) continue;
      for (const log of await proxy.handOver(feed.query, logs)) if (feeds.has(id)) push(id, log);
    }
  }

  async function look(): Promise<void> {
    lookAgain = true;
    if (looking) return;
    looking = true;
    while (lookAgain) {
      lookAgain = false;
      await pushLogs().catch(() => client.terminate());
    }
    looking = false;
  }

  async function watchUpstream(): Promise<void> {
    if (client.readyState !== WebSocket.OPEN) throw new Error("The client has gone.");
    const source = new WebSocket(upstream.replace("http", "ws"));
    const timer = setInterval(look, LOOK_MS);
    client.on("close", () => {
      clearInterval(timer);
      source.terminate();
    });
    source.on("error", () => client.terminate());
    source.on("message", (data) => {
      const head = JSON.parse(String(data)).params?.result;
      if (!head) return;
      const { silentSubscription, down } = proxy.faults();
      if (!silentSubscription && !down) for (const id of heads) push(id, head);
      void look();
    });
    await once(source, "open");
    source.send(JSON.stringify({ jsonrpc: "2.0", id: 1, method: "eth_subscribe", params: ["newHeads"] }));
    await once(source, "message");
  }

  return {
    async answer(faults, { method, params: [first, second = {}] }) {
      if (faults.noSubscriptions) return noSuchMethod(method);
      if (method === "eth_unsubscribe") {
        const ended = heads.delete(first) || feeds.delete(first);
        return ended ? { result: true } : { failure: { message: "subscription not found" } };
      }
      if (first !== "newHeads" && first !== "logs") {
        return { failure: { code: -32601, message: `no "${first}" subscription in eth namespace` } };
      }
      const query = second as LogQuery;
      if (addressesOf(query).length > (faults.maxAddresses ?? Infinity)) return overCap(faults);
      watching ??= watchUpstream();
      await watching;
      const id = `0x${randomBytes(16).toString("hex")}`;
      if (first === "logs") feeds.set(id, await openFeed(upstream, query, faults));
      else heads.add(id);
      return { result: id };
    },
  };
}
