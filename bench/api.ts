import { toQuantity } from "ethers";
import { localAccount, localProvider } from "../sandbox/local-chain.ts";
import { deployLocalDao } from "../sandbox/local-dao.ts";
import { BLOCKS_EACH, fillRecord } from "./api-record.ts";
import { count, median, ms, percentile } from "./support/figures.ts";
import { startSite } from "./support/gavel.ts";
import { type Bench, figure, type Row } from "./support/measure.ts";
import { startNode } from "./support/node.ts";
import { timed } from "./support/timing.ts";

const ALLOWED_MS = 50;
const REQUESTS = 100;

/** The path of an endpoint's nth request, and its body if it is a POST. */
type Endpoint = (turn: number) => [path: string, body?: object];

/** A real DAO with an open proposal, above enough empty blocks to hold the made-up history. */
export async function deployAboveHistory(url: string, proposals: number) {
  await localProvider(url).send("hardhat_mine", [toQuantity((proposals + 1) * BLOCKS_EACH)]);
  const [proposer = "", voter = ""] = [1, 2].map((index) => localAccount(index).address);
  const allocations = [proposer, voter].map((address) => ({ address, amount: "1000000" }));
  const dao = await deployLocalDao(url, {
    name: "Bench",
    membership: { kind: "token", symbol: "B", allocations },
    voting: { threshold: "0" },
  });
  const open = await dao.propose(proposer, "# Still open");
  await dao.openVoting(open);
  await dao.vote(open, proposer, "for");
  return { governor: dao.governor, openId: open.id, voter, dao };
}

/** Times each endpoint over HTTP, with 1,000 proposals and 1,000,000 votes stored. */
export async function measureApi(bench: Pick<Bench, "size">): Promise<Row[]> {
  const sizes = { proposals: bench.size(1000), votes: bench.size(1_000_000) };
  await using node = await startNode();
  const { governor, openId, voter } = await deployAboveHistory(node.url, sizes.proposals);
  await using site = await startSite();
  const server = site.server();
  const gavel = await site.start({ RPC_URL: node.url });
  await server.follow(governor);
  await gavel.historyLoaded();
  const { ids, executed, busiest, regulars } = await fillRecord(site.database, governor, sizes);

  let sent = 0;
  async function ask(path: string, body?: object): Promise<string> {
    // Each request comes as a proxy would pass on another visitor's, so that no rate limit is met.
    const headers = { "content-type": "application/json", "x-forwarded-for": `192.0.2.${sent++ % 250}` };
    const method = body ? "POST" : "GET";
    const response = await fetch(`${gavel.url}/api/v1${path}`, { method, headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${path} answered ${await response.text()}`);
    return response.text();
  }

  const dao = `/daos/${governor}`;
  const read = async (path: string) => JSON.parse(await ask(dao + path));
  for (const path of ["/stats", "/treasury"]) {
    await gavel.waitFor(`${path} was read`, async () => !(await read(path)).loading, 500);
  }
  const stored = await read("/stats");
  if (stored.votes <= sizes.votes || !stored.spread) throw new Error(`The record is not whole: ${stored.missing}`);

  const cursors = [""];
  for (
    let page = await read("/proposals");
    page.nextCursor;
    page = await read(`/proposals?cursor=${page.nextCursor}`)
  ) {
    cursors.push(page.nextCursor);
  }
  // A different proposal each time, so that no answer comes from a cache.
  const proposal = (turn: number) => `${dao}/proposals/${ids[(turn * 7) % (ids.length - 1)]}`;
  const user = (turn: number) => `/users/${regulars[turn % regulars.length]}`;
  const endpoints: Record<string, Endpoint> = {
    "GET /daos": () => ["/daos"],
    "GET /daos/:dao": () => [dao],
    "GET …/proposals": (turn) => [`${dao}/proposals?cursor=${cursors[turn % cursors.length]}`],
    "GET …/proposals/:id": (turn) => [proposal(turn)],
    "GET …/votes": (turn) => [`${proposal(turn)}/votes`],
    "GET …/votes?order=largest": (turn) => [`${proposal(turn)}/votes?order=largest`],
    "GET …/votes.csv": (turn) => [`${proposal(turn)}/votes.csv`],
    "GET …/treasury": () => [`${dao}/treasury`],
    "GET …/delegates": () => [`${dao}/delegates`],
    "GET …/stats": () => [`${dao}/stats`],
    "GET /users/:address": (turn) => [user(turn)],
    "GET …/users/:address/votes": (turn) => [`${dao}${user(turn)}/votes`],
    "POST …/proposals": (turn) => [`${dao}/proposals`, { proposer: voter, title: `Number ${turn}` }],
    "POST …/vote": () => [`${dao}/proposals/${openId}/vote`, { voter, choice: "for" }],
  };

  async function timesOf(endpoint: Endpoint, requests = REQUESTS) {
    const times: number[] = [];
    for (let turn = 0; turn < requests; turn++) times.push(await timed(() => ask(...endpoint(turn))));
    const p95 = percentile(times, 95);
    return { p95, result: `${ms(p95)} at p95, median ${ms(median(times))}, slowest ${ms(Math.max(...times))}` };
  }

  const rows: Row[] = [];
  const target = `${ALLOWED_MS} ms at p95, with ${count(sizes.votes)} votes`;
  for (const [name, endpoint] of Object.entries(endpoints)) {
    const { p95, result } = await timesOf(endpoint);
    rows.push({ measure: `API: \`${name}\``, target, result, holds: p95 <= ALLOWED_MS });
  }
  for (const ending of ["", "/votes?order=largest"]) {
    const { result } = await timesOf(() => [`${dao}/proposals/${ids.at(-1)}${ending}`], 40);
    rows.push(figure(`API: \`GET …/proposals/:id${ending}\` for one proposal with ${count(busiest)} votes`, result));
  }
  gavel.stored.requireExecuted(executed);
  return rows;
}
