import { setTimeout as sleep } from "node:timers/promises";
import { startTripCounter } from "../test/support/round-trips.ts";
import { startRpcRelay } from "../test/support/rpc-relay.ts";
import { count, seconds } from "./support/figures.ts";
import { startSite } from "./support/gavel.ts";
import { type Bench, figure, type Row } from "./support/measure.ts";
import { ofKind, recordFeed } from "./support/requests.ts";
import { timed } from "./support/timing.ts";
import type { Voted } from "./support/voted-daos.ts";

/** What a provider adds to each request. */
const DELAY_MS = 100;
/** Longer than Gavel works between an answer and the request that follows from it. */
const QUIET_MS = 400;

/** A Gavel that has just started, with the steps of adding a DAO to it. */
async function startAdding(cleanUp: AsyncDisposableStack, { dao }: Voted, rpcUrl: string) {
  const site = cleanUp.use(await startSite());
  const server = site.server();
  const feed = recordFeed(site);
  const gavel = await site.start({ RPC_URL: rpcUrl });
  const add = () => server.follow(dao.governor);
  const firstCard = () => gavel.waitFor("the first card", () => ofKind(feed, "card").length > 0);
  return { gavel, add, firstCard };
}

async function inARow(voted: Voted): Promise<Row> {
  await using cleanUp = new AsyncDisposableStack();
  const counter = cleanUp.use(await startTripCounter(voted.url, QUIET_MS));
  const { add, firstCard } = await startAdding(cleanUp, voted, counter.url);
  const { trips, calls } = await counter.count(() => add().then(firstCard));
  return figure("Round trips in a row from `/dao add` to the first card", `${trips}, of ${count(calls)} calls`);
}

async function withDelay(voted: Voted): Promise<Row> {
  await using cleanUp = new AsyncDisposableStack();
  const slow = cleanUp.use(await startRpcRelay(voted.url, (_, forward) => sleep(DELAY_MS).then(forward)));
  const { gavel, add, firstCard } = await startAdding(cleanUp, voted, slow.url);
  const answered = await timed(add);
  const card = answered + (await timed(firstCard));
  const all = card + (await timed(() => gavel.historyLoaded()));
  await gavel.audited();
  gavel.stored.requireVotes(voted.votes);
  return figure(
    `\`/dao add\` with ${DELAY_MS} ms added to each request`,
    `Answered in ${seconds(answered)}, first card in ${seconds(card)}, ${count(voted.votes)} votes in ${seconds(all)}`,
  );
}

export async function measureTrips(bench: Bench): Promise<Row[]> {
  const voted = await bench.votedDao(bench.size(20_000));
  return [await inARow(voted), await withDelay(voted)];
}
