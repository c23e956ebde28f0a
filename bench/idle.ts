import { SETTLE_MS } from "../bot/sources/governor/sync/recent-blocks.ts";
import type { Address } from "../governance/hex.ts";
import { startRpcProxy } from "../test/support/rpc-proxy.ts";
import { type CrowdedDao, deployCrowdedDao, deployGovernors, mineBlocks } from "./support/crowd.ts";
import { count } from "./support/figures.ts";
import { seedFollows } from "./support/follows.ts";
import { DRIVEN_CLOCK, startSite } from "./support/gavel.ts";
import { type Bench, figure, type Row } from "./support/measure.ts";
import { startNode } from "./support/node.ts";

const POLL_MS = 200;
/** Two stretches of these hold a round of the audit. */
const POLLS = 35;
/** For 30 s, a new filter is not yet trusted, and a block is read again in case the node was late with its logs. */
const SETTLING_POLLS = (SETTLE_MS + 1000) / POLL_MS;
const METRICS_TOKEN = "only-for-the-benchmark";
const WAYS = { "by a filter": {}, "by ranges": { noFilters: true } };

/** A Gavel that polls once each time that it is told to. */
async function startPoller(url: string, dao: CrowdedDao, governors: Address[], faults: object) {
  await using cleanUp = new AsyncDisposableStack();
  const proxy = cleanUp.adopt(await startRpcProxy(url, faults), (it) => it.close());
  const site = cleanUp.use(await startSite());
  await seedFollows(site, { rpcUrl: url, dao, governors });
  const settings = { RPC_URL: proxy.url, POLL_INTERVAL_MS: `${POLL_MS}`, METRICS_TOKEN };
  const gavel = await site.start({ ...settings, CLOCK_EPOCH_MS: `${Date.now()}` }, DRIVEN_CLOCK);
  let elapsedMs = 0;

  async function pass(polls: number): Promise<void> {
    for (let poll = 0; poll < polls; poll++) {
      elapsedMs += POLL_MS;
      await gavel.ask({ elapsedMs });
    }
  }

  /** The node cannot tell the audit's calls from a poll's. */
  async function auditCalls(): Promise<number> {
    const reply = await fetch(`${gavel.url}/metrics`, { headers: { authorization: `Bearer ${METRICS_TOKEN}` } });
    if (!reply.ok) throw new Error(`/metrics answered ${reply.status}.`);
    const samples = (await reply.text()).matchAll(/^gavel_rpc_requests_total\{.*purpose="audit".* (\d+)$/gm);
    return samples.reduce((sum, [, calls]) => sum + Number(calls), 0);
  }

  /** The calls that arrive in that many polls: the audit's, and all the others. */
  async function callsIn(polls: number) {
    const [before, auditBefore] = [proxy.count(), await auditCalls()];
    await pass(polls);
    const audit = (await auditCalls()) - auditBefore;
    const others = proxy.count() - before - audit;
    if (others < polls) throw new Error("Gavel did not poll.");
    return { audit, others };
  }

  await gavel.waitFor("history was audited", () => pass(1).then(gavel.stored.isAudited), 1);
  await pass(SETTLING_POLLS);
  const running = cleanUp.move();
  return { callsIn, [Symbol.asyncDispose]: () => running.disposeAsync() };
}

async function measureWay(url: string, dao: CrowdedDao, governors: Address[], faults: object) {
  await using poller = await startPoller(url, dao, governors, faults);
  let audit = 0;

  /** The most calls in any poll, with this many blocks mined before each. */
  async function mostWith(blocks: number): Promise<number> {
    let most = 0;
    for (let poll = 0; poll < POLLS; poll++) {
      await mineBlocks(dao, blocks);
      const calls = await poller.callsIn(1);
      most = Math.max(most, calls.others);
      audit = Math.max(audit, calls.audit);
    }
    return most;
  }

  const [one, several] = [await mostWith(1), await mostWith(3)];
  const secondLooks = (await poller.callsIn(SETTLING_POLLS)).others - SETTLING_POLLS;
  return { one, several, secondLooks, none: await mostWith(0), audit };
}

export async function measureIdle(bench: Bench): Promise<Row[]> {
  await using node = await startNode();
  const dao = await deployCrowdedDao(node.url, 1);
  const many = await deployGovernors(dao, bench.size(1000));
  const rows: Row[] = [];

  for (const [way, faults] of Object.entries(WAYS)) {
    const alone = await measureWay(node.url, dao, [dao.governor], faults);
    const all = await measureWay(node.url, dao, many, faults);
    const both = (part: keyof typeof all) => `${alone[part]} for 1 DAO, ${all[part]} for ${count(many.length)}`;
    const rowOf = (when: string, allowed: number, part: keyof typeof all, note = ""): Row => ({
      measure: `RPC calls in an idle poll ${way}, ${when}`,
      target: allowed === 1 ? "1" : `At most ${allowed}`,
      result: both(part) + note,
      holds: Math.max(alone[part], all[part]) <= allowed,
    });
    const secondLooks = Math.max(alone.secondLooks, all.secondLooks);
    rows.push(
      rowOf("no new block", 1, "none", `, after ${secondLooks} more in all in the 30 s after the last block`),
      rowOf("one new block", 3, "one"),
      rowOf("several new blocks", 3, "several"),
      figure(`RPC calls in a round of the audit, ${way}`, both("audit")),
    );
  }
  return rows;
}
