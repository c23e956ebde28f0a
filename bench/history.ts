import { Contract, JsonRpcProvider, toQuantity } from "ethers";
import { VOTES_PER_BLOCK } from "./support/crowd.ts";
import { count, median, megabytes, seconds, times } from "./support/figures.ts";
import { startSite } from "./support/gavel.ts";
import { type Bench, figure, type Row } from "./support/measure.ts";
import type { LocalNode } from "./support/node.ts";
import { installPonder, startPonder } from "./support/ponder.ts";
import { timed } from "./support/timing.ts";
import { type Voted, type VotedDao, votedOnAnvil } from "./support/voted-daos.ts";

const ROUNDS = 3;
/** Peak memory is flat if ten times the logs take no more than this many times as much. */
const FLAT = 1.25;
/** Each proposal's status takes a few calls, and there is one for every hundred blocks. */
const MOST_CALLS_A_BLOCK = 0.2;

function requireAll(who: string, found: number, { votes }: Voted): void {
  if (found !== votes) throw new Error(`${who} found ${found} votes of ${votes}.`);
}

/** The floor: one request, parsed and dropped. */
function rawLogs(voted: Voted): Promise<number> {
  const { url, dao } = voted;
  const topics = [dao.contract.getEvent("VoteCast").fragment.topicHash];
  const params = [{ address: dao.governor, topics, fromBlock: toQuantity(dao.firstBlock), toBlock: "latest" }];
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "eth_getLogs", params });
  return timed(async () => {
    const reply = await fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body });
    requireAll("eth_getLogs", ((await reply.json()) as { result: unknown[] }).result.length, voted);
  });
}

function queryFilter(voted: Voted): Promise<number> {
  const { url, dao } = voted;
  const governor = new Contract(dao.governor, dao.contract.interface, new JsonRpcProvider(url));
  return timed(async () => {
    requireAll("queryFilter", (await governor.queryFilter("VoteCast", dao.firstBlock)).length, voted);
  });
}

async function ponder(voted: VotedDao) {
  const { node, dao } = voted;
  await node.usage();
  await using peer = await startPonder({ rpcUrl: node.url, governor: dao.governor, firstBlock: dao.firstBlock });
  requireAll("Ponder", await peer.votes(), voted);
  return { ms: peer.historyMs, peak: (await peer.usage()).peakRss, calls: (await node.usage()).httpRequests };
}

/** From `/dao add` in a Gavel that has just started, until the last vote and status are in its database. */
async function gavel({ url, dao, votes }: Voted, node?: LocalNode) {
  await using site = await startSite();
  const server = site.server();
  const running = await site.start({ RPC_URL: url });
  await Promise.all([node?.usage(), running.usage()]);
  const ms = await timed(async () => {
    await server.follow(dao.governor);
    await running.historyLoaded(5);
  });
  const [ofNode, own] = await Promise.all([node?.usage(), running.usage()]);
  await running.audited();
  running.stored.requireVotes(votes);
  const cpu = `${seconds(own.cpuMs)} of CPU${ofNode ? `, and the node ${seconds(ofNode.cpuMs)}` : ""}`;
  return { ms, peak: own.peakRss, calls: ofNode?.httpRequests ?? Number.NaN, cpu };
}

export async function measureAnvil(bench: Bench): Promise<Row[]> {
  await using cleanUp = new AsyncDisposableStack();
  const voted = await votedOnAnvil(cleanUp, bench.size(5000));
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++)
    rounds.push({ ethers: await queryFilter(voted), ...(await gavel(voted)) });
  const [ethers, ms] = [median(rounds.map((round) => round.ethers)), median(rounds.map((round) => round.ms))];
  return [
    {
      measure: `\`/dao add\` to ${count(voted.votes)} stored votes on anvil`,
      target: "At least 3× faster than ethers' `queryFilter`",
      result: `${seconds(ms)}, ${times(ethers / ms)} faster than its ${seconds(ethers)}`,
      holds: ethers >= 3 * ms,
    },
  ];
}

export async function measureHistory(bench: Bench): Promise<Row[]> {
  installPonder();
  const voted = await bench.votedDao(bench.size(20_000));
  // In turns, so that a busy moment on the machine falls on all alike.
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++)
    rounds.push({ raw: await rawLogs(voted), ...(await gavel(voted, voted.node)) });
  const [raw, ms, peak, calls] = [
    median(rounds.map((round) => round.raw)),
    median(rounds.map((round) => round.ms)),
    median(rounds.map((round) => round.peak)),
    median(rounds.map((round) => round.calls)),
  ];
  const ethers = await queryFilter(voted);
  const peer = await ponder(voted);
  const tenfold = await bench.votedDao(bench.size(200_000));
  const larger = await gavel(tenfold, tenfold.node);
  const blocks = voted.votes / VOTES_PER_BLOCK;

  return [
    {
      measure: `History: ${count(voted.votes)} votes fetched and stored`,
      target: "At most 2× one raw `eth_getLogs`",
      result: `${seconds(ms)}, ${times(ms / raw)} its ${seconds(raw)}`,
      holds: ms <= 2 * raw,
    },
    {
      measure: "History: against ethers' `queryFilter`, which stores nothing",
      target: "At least 5× faster",
      result: `${times(ethers / ms)} faster than its ${seconds(ethers)}`,
      holds: ethers >= 5 * ms,
    },
    figure(
      "History: against Ponder",
      `${times(peer.ms / ms)} faster than its ${seconds(peer.ms)}, ${count(peer.calls)} calls and ${megabytes(peer.peak)}`,
    ),
    {
      measure: "History: RPC calls, probing the governor included",
      target: "None per block or vote",
      result: `${count(calls)} for ${count(blocks)} blocks of votes, ${count(larger.calls)} for ten times that`,
      holds: larger.calls <= 10 * blocks * MOST_CALLS_A_BLOCK,
    },
    {
      measure: "History: time for ten times the votes",
      target: "At most 12×",
      result: `${seconds(larger.ms)}, ${times(larger.ms / ms)}; ${larger.cpu}`,
      holds: larger.ms <= 12 * ms,
    },
    {
      measure: "History: peak memory for ten times the votes",
      target: `Flat (at most ${FLAT}×)`,
      result: `${megabytes(larger.peak)} against ${megabytes(peak)}`,
      holds: larger.peak <= FLAT * peak,
    },
  ];
}
