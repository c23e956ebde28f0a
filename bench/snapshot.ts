import { setTimeout as sleep } from "node:timers/promises";
import { savePlace } from "../bot/sources/snapshot/follow/place.ts";
import { spaceField } from "../bot/sources/snapshot/hub/fields.ts";
import { identityOf, spaceProfileOf } from "../bot/sources/snapshot/space.ts";
import { openDatabase } from "../db/database.ts";
import type { SnapshotStandIn } from "../sandbox/snapshot/start-snapshot.ts";
import { startSnapshotStandIn } from "../sandbox/snapshot/start-snapshot.ts";
import { count, ms, percentile, seconds } from "./support/figures.ts";
import type { Server } from "./support/gavel.ts";
import { type Site, startSite } from "./support/gavel.ts";
import { type Bench, figure, type Row } from "./support/measure.ts";
import { timed, until } from "./support/timing.ts";

const MINUTE_MS = 60_000;
const DAY = 86_400;
const PER_SERVER = 25;
const CARDS = 10;

const voterAt = (number: number) => `0x${(number + 1).toString(16).padStart(40, "0")}`;

/** Stores what /dao add-space would, which at one request each would take a quarter of an hour. */
async function seedSpaces(site: Site, snapshot: SnapshotStandIn, size: number) {
  const servers = Array.from({ length: Math.ceil(size / PER_SERVER) }, site.server);
  const db = await openDatabase(site.database);
  const spaces = await db.transaction(async (stores) => {
    const seeded = [];
    for (const [at, { guild, channel }] of servers
      .flatMap((server) => Array<Server>(PER_SERVER).fill(server))
      .slice(0, size)
      .entries()) {
      const { id } = snapshot.setSpace({ id: `space${at}.eth` });
      const space = spaceField(id).shape.parse(snapshot.rows.spaces.get(id));
      if (!space) throw new TypeError("The space was not made.");
      const daoId = await stores.daos.addOther(identityOf(space), spaceProfileOf(space, 0), snapshot.time());
      await stores.follows.set(guild.id, daoId, channel.id, snapshot.time());
      seeded.push({ id, channel });
    }
    await savePlace(stores, { mci: snapshot.rows.messages.length, time: snapshot.time(), heardAt: Date.now() });
    return seeded;
  });
  await db.close();
  return spaces;
}

function busiestMinute({ requests }: SnapshotStandIn, since = 0): number {
  const times = requests.flatMap(({ service, at }) => (service === "hub" && at >= since ? at : []));
  return Math.max(...times.map((start) => times.filter((time) => time >= start && time < start + MINUTE_MS).length));
}

export async function measureSnapshot(bench: Bench): Promise<Row[]> {
  await using cleanUp = new AsyncDisposableStack();
  const snapshot = cleanUp.adopt(await startSnapshotStandIn(), (it) => it.close());
  const site = cleanUp.use(await startSite());
  const spaces = await seedSpaces(site, snapshot, bench.size(1000));
  const hasCard = (channel: Server["channel"], title: string) =>
    channel.messages().some(({ embeds }) => embeds[0]?.title?.endsWith(title));
  const open = spaces.filter((_, at) => at % 2 === 0);
  for (const { id } of open) snapshot.propose(id, { title: `Open in ${id}` });
  const gavel = await site.start(snapshot.settings);
  await until(
    "the open proposals' cards",
    () => open.every(({ id, channel }) => hasCard(channel, `Open in ${id}`)),
    1000,
  );

  const idleSince = performance.now();
  await sleep(2 * MINUTE_MS);
  const idle = busiestMinute(snapshot, idleSince);

  async function timeCard(at: number): Promise<number> {
    const { id, channel } = spaces[(at * 97) % spaces.length] ?? {};
    if (!id || !channel) throw new RangeError("There is no space.");
    await sleep((at * 1700) % 4000);
    snapshot.propose(id, { title: `New ${at}.` });
    return timed(() => until("a card", () => hasCard(channel, `New ${at}.`)));
  }
  const cards = [];
  for (let at = 0; at < CARDS; at++) cards.push(await timeCard(at));

  const votes = bench.size(50_000);
  const { channel, member } = site.server();
  snapshot.setSpace({ id: "crowded.eth" });
  const created = snapshot.time() - DAY;
  const crowded = snapshot.propose("crowded.eth", { created });
  snapshot.vote(
    crowded,
    ...Array.from({ length: votes }, (_, at) => ({
      voter: voterAt(at),
      choice: 1 + (at % 3),
      vp: 1 + (at % 977),
      created: created + (at >> 2),
    })),
  );
  const stored = async () =>
    ((await (await fetch(`${gavel.url}/api/v2/daos/crowded.eth`)).json()) as { voteCount: number }).voteCount;
  const [acknowledged, answered]: [number[], number[]] = [[], []];
  const loading = timed(async () => {
    await member.command(channel, "dao add-space", { space: "crowded.eth", channel });
    while ((await stored()) < votes) {
      for (const [name, options] of [
        ["proposals", {}],
        ["vote", { proposal: crowded, choice: "for" }],
      ] as const) {
        answered.push(
          await timed(async () => acknowledged.push((await member.command(channel, name, options)).acknowledgedInMs)),
        );
      }
      await sleep(500);
    }
  });
  const [loadMs, busyCard] = await Promise.all([loading, sleep(3000).then(() => timeCard(CARDS))]);

  const [busiest, slowestCard] = [busiestMinute(snapshot), Math.max(...cards, busyCard)];
  const throttled = snapshot.requests.filter(({ status }) => status === 429).length;
  const slowestAnswer = Math.max(...acknowledged);
  return [
    {
      measure: `Hub requests in an idle minute, ${count(spaces.length)} spaces with ${count(open.length)} open proposals`,
      target: "Under 30",
      result: `${idle}`,
      holds: idle < 30,
    },
    {
      measure: "Hub requests in the busiest minute",
      target: "Under 100",
      result: `${busiest}, with ${throttled} throttled`,
      holds: busiest < 100 && throttled === 0,
    },
    {
      measure: `From a Snapshot proposal to its card, slowest of ${CARDS + 1}`,
      target: "15 s",
      result: seconds(slowestCard),
      holds: slowestCard <= 15_000,
    },
    figure(`Loading a Snapshot proposal's ${count(votes)} votes`, seconds(loadMs)),
    {
      measure: `Commands meanwhile, ${count(answered.length)} of them`,
      target: "Acknowledged in 3 s",
      result: `Slowest acknowledged in ${ms(slowestAnswer)}; answered in ${ms(percentile(answered, 95))} at the 95th percentile, and ${ms(Math.max(...answered))} at most`,
      holds: slowestAnswer < 3000,
    },
  ];
}
