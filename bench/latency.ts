import { setTimeout as sleep } from "node:timers/promises";
import { Contract, JsonRpcProvider, WebSocketProvider } from "ethers";
import { SETTLE_MS } from "../bot/sources/governor/sync/recent-blocks.ts";
import { type CrowdedDao, deployCrowdedDao, newcomersProposal } from "./support/crowd.ts";
import { median, ms, percentile } from "./support/figures.ts";
import { startSite } from "./support/gavel.ts";
import type { Bench, Row } from "./support/measure.ts";
import { type LocalNode, startNode } from "./support/node.ts";
import { installPonder, startPonder } from "./support/ponder.ts";
import { cardNumber } from "./support/requests.ts";
import { ticks, until } from "./support/timing.ts";

const ALLOWED_MS = 100;
const EQUAL_POLL_MS = 500;
/** Ethers' default. Gavel's own is slower, to fit a free plan, and `plans` times the cards at that. */
const USUAL_POLL_MS = 4000;
const WARM_UP = 3;
/** Gaps in this ratio to a poll's interval spread the blocks evenly over it. */
const GOLDEN = 1.618;

interface Course {
  node: LocalNode;
  dao: CrowdedDao;
  transport: "WebSocket" | "HTTP";
  /** Absent: each peer's default. */
  pollMs?: number;
}

/** Starts listening, and calls `heard` with each new proposal's number. */
type Listener = (course: Course, heard: (id: bigint) => void) => Promise<AsyncDisposable>;

const gavel: Listener = async ({ node, dao, transport, pollMs = USUAL_POLL_MS }, heard) => {
  const site = await startSite();
  site.discord.onRequest((exchange) => {
    const id = cardNumber(exchange);
    if (id !== null) heard(id);
  });
  const server = site.server();
  const RPC_URL = transport === "HTTP" ? node.url : node.wsUrl;
  const running = await site.start({ RPC_URL, POLL_INTERVAL_MS: `${pollMs}` });
  await server.follow(dao.governor);
  await running.audited();
  // Until then a new subscription or filter is not trusted, and logs are read by ranges.
  await sleep(SETTLE_MS + 2 * pollMs);
  return site;
};

const ethers: Listener = async ({ node, dao, transport, pollMs }, heard) => {
  const provider =
    transport === "HTTP"
      ? new JsonRpcProvider(node.url, undefined, pollMs ? { pollingInterval: pollMs } : {})
      : new WebSocketProvider(node.wsUrl);
  const governor = await new Contract(dao.governor, dao.contract.interface, provider).on("ProposalCreated", heard);
  // Nothing tells when the node has the filter.
  await sleep(500);
  return {
    async [Symbol.asyncDispose]() {
      await governor.removeAllListeners();
      // Its request to unsubscribe would be rejected, with no one to catch that.
      await sleep(500);
      await provider.destroy();
    },
  };
};

const ponder: Listener = ({ node, dao: { governor, firstBlock }, transport, pollMs }, onProposal) => {
  const wsUrl = transport === "HTTP" ? undefined : node.wsUrl;
  return startPonder({ rpcUrl: node.url, wsUrl, governor, firstBlock, pollMs, onProposal });
};

/** For each listener, how long each proposal took to reach it from the moment that it was sent to be mined. */
async function race(way: Omit<Course, "dao">, listeners: Listener[], samples: number, gapMs: number) {
  await using cleanUp = new AsyncDisposableStack();
  const dao = await deployCrowdedDao(way.node.url, 1, { threshold: "0" });
  const arrivals: Map<number, number>[] = [];
  for (const listen of listeners) {
    const heard = new Map<number, number>();
    const note = (id: bigint) => heard.has(Number(id)) || heard.set(Number(id), performance.now());
    cleanUp.use(await listen({ ...way, dao }, note));
    arrivals.push(heard);
  }
  const sent: number[] = [];
  for (const proposals of [WARM_UP, samples]) {
    for await (const _ of ticks(gapMs, proposals)) {
      const mine = await newcomersProposal(dao, `Proposal ${sent.length + 1}`);
      sent.push(performance.now());
      await mine();
    }
    for (const heard of arrivals) await until("every proposal to be heard of", () => heard.size === sent.length);
  }
  return arrivals.map((heard) => sent.map((at, index) => (heard.get(index + 1) ?? Number.NaN) - at).slice(WARM_UP));
}

function rowOf(way: string, allowedMs: number, [own = [], byEthers = [], byPonder = []]: number[][]): Row {
  const p95 = (times: number[]) => ms(percentile(times, 95));
  return {
    measure: `Block mined to card received, ${way}`,
    target: `95th percentile within ${ms(allowedMs)}`,
    result: `${p95(own)} (median ${ms(median(own))}). To the handler alone: \`contract.on\` ${p95(byEthers)}, Ponder ${p95(byPonder)}`,
    holds: percentile(own, 95) <= allowedMs,
  };
}

export async function measureLatency(bench: Bench): Promise<Row[]> {
  installPonder();
  await using node = await startNode();
  const all = [gavel, ethers, ponder];
  const samples = bench.size(40);

  // One at a time: a pushed block would set all three to work at the same instant.
  const pushed = [];
  for (const one of all) pushed.push(...(await race({ node, transport: "WebSocket" }, [one], samples, 200)));
  const equal = await race({ node, transport: "HTTP", pollMs: EQUAL_POLL_MS }, all, samples, EQUAL_POLL_MS * GOLDEN);
  const defaults = await race({ node, transport: "HTTP" }, all, samples, 1000 / GOLDEN);
  return [
    rowOf("WebSocket", ALLOWED_MS, pushed),
    rowOf(`HTTP, all polling every ${ms(EQUAL_POLL_MS)}`, EQUAL_POLL_MS + ALLOWED_MS, equal),
    rowOf("HTTP, polling every 4 s, 4 s and 1 s", USUAL_POLL_MS + ALLOWED_MS, defaults),
  ];
}
