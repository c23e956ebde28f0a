import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { SETTLE_MS } from "../bot/sources/governor/sync/recent-blocks.ts";
import { deployAboveHistory } from "./api.ts";
import { fillRecord } from "./api-record.ts";
import { newcomersProposal } from "./support/crowd.ts";
import { count, median, ms, seconds, times } from "./support/figures.ts";
import { startSite } from "./support/gavel.ts";
import { type Bench, figure, type Row } from "./support/measure.ts";
import { startNode } from "./support/node.ts";
import { cardNumber } from "./support/requests.ts";
import { timed } from "./support/timing.ts";

const ALLOWED_RATIO = 2;
const POLL_MS = 4000;
/** Past 60 in a day, a DAO's cards are folded into one message. */
const CARDS = { warmUp: 3, idle: 20, busy: 35 };
const GAP_MS = 500;

/** Every kind of thing that the dashboard asks for, each time for another proposal, order or address. */
function variedPaths(governor: string, { ids, regulars }: Awaited<ReturnType<typeof fillRecord>>, length: number) {
  const dao = `/daos/${governor}`;
  const api = (path: string) => `/api/v2${path}`;
  return Array.from({ length }, (_, turn) => {
    // One in ten is about the busiest proposal.
    const proposal = `${dao}/proposals/${turn % 10 === 0 ? ids.at(-1) : ids[(turn * 7) % ids.length]}`;
    const user = `/users/${regulars[turn % regulars.length]}`;
    const limit = `limit=${1 + (turn % 200)}`;
    const kinds = [
      dao,
      proposal,
      ...[proposal, `${proposal}/votes?order=largest&${limit}`, `${proposal}/votes?withReason=true&${limit}`].map(api),
      ...[`${dao}/proposals?${limit}`, `${dao}/delegates?${limit}`, `${dao}/stats`, `${dao}/treasury`].map(api),
      ...[user, `${dao}${user}/votes?${limit}`].map(api),
    ];
    return kinds[turn % kinds.length] ?? "/";
  });
}

/** Times cards with nobody on the dashboard, and then while a crowd asks as fast as it is answered. */
export async function measureVisitors(bench: Bench): Promise<Row[]> {
  const sizes = { proposals: bench.size(1000), votes: bench.size(1_000_000) };
  await using node = await startNode();
  const { governor, dao } = await deployAboveHistory(node.url, sizes.proposals);
  await using site = await startSite();
  const server = site.server();
  const gavel = await site.start({ RPC_URL: node.wsUrl, POLL_INTERVAL_MS: `${POLL_MS}` });
  await server.follow(governor);
  await gavel.audited();
  // By then its subscription is trusted, and it has stopped writing to the file that is filled next.
  await sleep(SETTLE_MS + 2 * POLL_MS);
  const record = await fillRecord(site.database, governor, sizes);
  const paths = variedPaths(governor, record, bench.size(4000));
  const isCounted = async () =>
    !(await (await fetch(`${gavel.url}/api/v2/daos/${governor}/stats`)).text()).includes('"loading":true');
  await gavel.waitFor("the voters were counted", isCounted, 500);

  const arrivals: number[] = [];
  site.discord.onRequest((exchange) => cardNumber(exchange) !== null && arrivals.push(performance.now()));
  async function timeCard(): Promise<number> {
    await sleep(GAP_MS);
    const made = arrivals.length;
    const mine = await newcomersProposal(dao, `Number ${made}`);
    const sentAt = performance.now();
    await mine();
    await gavel.waitFor("a card was posted", () => arrivals.length > made);
    return (arrivals[made] ?? Number.NaN) - sentAt;
  }

  const idle: number[] = [];
  while (idle.length < CARDS.warmUp + CARDS.idle) idle.push(await timeCard());

  const crowd = new Worker(new URL("support/ask-dashboard.ts", import.meta.url), {
    workerData: { url: gavel.url, paths },
  });
  await once(crowd, "message");
  async function timeCards(): Promise<number[]> {
    const found: number[] = [];
    while (found.length < CARDS.busy) {
      const time = await timeCard();
      // The crowd has left.
      if (crowd.threadId < 0) break;
      found.push(time);
    }
    return found;
  }
  const [busy, crowdMs] = await Promise.all([timeCards(), timed(() => once(crowd, "exit"))]);

  gavel.stored.requireExecuted(record.executed);

  const [usual, loaded] = [median(idle.slice(CARDS.warmUp)), median(busy)];
  return [
    {
      measure: `A card, while ${count(paths.length)} varied dashboard queries run`,
      target: "Within twice its idle time",
      result: `${ms(loaded)}, ${times(loaded / usual)} its idle ${ms(usual)}; the slowest of ${busy.length} took ${ms(Math.max(...busy))}`,
      holds: loaded <= ALLOWED_RATIO * usual,
    },
    figure("Those queries, 200 at a time", `All answered in ${seconds(crowdMs)}`),
  ];
}
