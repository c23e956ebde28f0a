import { deployCrowdedDao, PROPOSER } from "./support/crowd.ts";
import { count, median, ms, percentile, seconds } from "./support/figures.ts";
import { type Server, startSite } from "./support/gavel.ts";
import { type Bench, figure, type Row } from "./support/measure.ts";
import { useCommand } from "./support/members.ts";
import { ticks } from "./support/timing.ts";

const PER_SECOND = 200;
const TARGET_MS = 100;
/** On a machine that cannot keep up, commands without end would keep history from ever finishing. */
const LONGEST_SECONDS = 20;

/** Runs commands at a steady rate, without waiting for their answers, for as long as `goOn` says. */
async function load(server: Server, goOn: (sent: number) => boolean, perSecond = PER_SECOND) {
  const began = performance.now();
  const replies = [];
  for await (const turn of ticks(1000 / perSecond)) {
    if (!goOn(turn)) break;
    const sentAt = performance.now();
    const reply = useCommand(server, turn).then(({ acknowledgedInMs }) => ({
      acknowledged: acknowledgedInMs,
      answered: performance.now() - sentAt,
    }));
    // It is awaited below. Until then, a failure must not count as unhandled.
    reply.catch(() => {});
    replies.push(reply);
  }
  const lasted = performance.now() - began;
  const times = await Promise.all(replies);
  return { lasted, acknowledged: times.map((it) => it.acknowledged), answered: times.map((it) => it.answered) };
}

function rowsOf(when: string, { lasted, acknowledged, answered }: Awaited<ReturnType<typeof load>>): Row[] {
  const summary = (times: number[]) => `${ms(percentile(times, 99))} (median ${ms(median(times))})`;
  return [
    {
      measure: `Interaction acknowledged, ${PER_SECOND} a second${when}`,
      target: `99th percentile within ${TARGET_MS} ms`,
      result: `${summary(acknowledged)}, of ${count(acknowledged.length)} in ${seconds(lasted)}`,
      holds: percentile(acknowledged, 99) <= TARGET_MS,
    },
    figure(`Interaction answered in full${when}`, `99th percentile ${summary(answered)}`),
  ];
}

export async function measureAcknowledging(bench: Bench): Promise<Row[]> {
  const { node, dao: large, votes } = await bench.votedDao(bench.size(200_000));
  const small = await deployCrowdedDao(node.url, 1);
  await small.openVoting(await small.propose(PROPOSER, "Open for votes"));
  await using site = await startSite();
  const [busy, newcomer] = [site.server(), site.server()];
  const gavel = await site.start({ RPC_URL: node.url });
  await busy.follow(small.governor);
  await gavel.historyLoaded();
  // A process that has just started has compiled nothing and opened no connections.
  await load(busy, (sent) => sent < 300, PER_SECOND / 2);

  const alone = await load(busy, (sent) => sent < bench.size(10 * PER_SECOND));
  let loading = true;
  const history = newcomer.follow(large.governor).then(() => gavel.historyLoaded(100));
  const commands = load(busy, (sent) => loading && sent < bench.size(LONGEST_SECONDS * PER_SECOND));
  const [meanwhile] = await Promise.all([commands, history.finally(() => (loading = false))]);
  gavel.stored.requireVotes(votes);
  return [...rowsOf("", alone), ...rowsOf(`, while ${count(votes)} votes load`, meanwhile)];
}
