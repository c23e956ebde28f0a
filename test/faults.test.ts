import { afterAll, beforeAll, expect, it } from "vitest";
import { openDatabase } from "../db/database.ts";
import { deployLocalDao } from "../sandbox/local-dao.ts";
import { runOrdeal, VOTERS } from "./support/ordeal.ts";
import { startProcess } from "./support/process.ts";
import { startSurroundings } from "./support/stage.ts";

const seed = Number(process.env.FAULT_SEED ?? 1);
const rounds = Number(process.env.FAULT_ROUNDS ?? 6);
const CANCELLED = 2n;
const DEFEATED = 3n;
/** A post that met several refusals in a row waits a while before its next try. */
const CATCH_UP = { timeout: 180_000 + rounds * 3000, interval: 500 };

let world, dao, servers, ordeal, expected;

beforeAll(
  async () => {
    world = await startSurroundings();
    const allocations = VOTERS.map((address, index) => ({ address, amount: `${100 + 37 * index}` }));
    dao = await deployLocalDao(world.chain.url, { name: "Ordeal", membership: { kind: "token", allocations } });
    const gavel = await startProcess(world);
    servers = [];
    for (const type of ["text", "announcement", "forum"]) {
      const { guild, channel: home, moderator } = await world.server();
      const channel = guild.createChannel(type, { type });
      expect((await moderator.command(home, "dao add", { governor: dao.governor, channel })).text).toContain("Now");
      servers.push({ guild, channel });
    }
    ordeal = await runOrdeal(world, dao, gavel, servers, { seed, rounds });
    expected = [];
    for (const { id, title } of ordeal.proposals) {
      const state = await dao.contract.state(id);
      const [against, inFavour, abstain] = await dao.contract.proposalVotes(id);
      const result = state === CANCELLED ? "Cancelled" : state === DEFEATED ? "Defeated" : "Passed";
      expected.push({ id, title, result, tally: { for: inFavour, against, abstain } });
    }
    const total = Object.values(ordeal.faults).reduce((sum, count) => sum + count);
    console.info(`${total} faults, ${expected.length} proposals, ${ordeal.orphans.length} dropped`, ordeal.faults);
  },
  180_000 + rounds * 30_000,
);
afterAll(async () => {
  await ordeal?.gavel.kill();
  await world.close();
});

const messagesIn = (channel) => [channel, ...channel.threads()].flatMap((place) => place.messages());
const cardsOf = (messages, title) => messages.filter(({ embeds }) => embeds[0]?.title?.endsWith(` ${title}`));
const headlinesOf = (messages, title) =>
  messages
    .filter(({ content }) => content.includes(title))
    .flatMap(({ content }) => /\*\*(\w+)/.exec(content)?.[1] ?? []);
const repeatsIn = (items) => items.filter((item, index) => items.indexOf(item) !== index);

it("gives each proposal exactly one card and its one true result, in each kind of channel", {
  timeout: CATCH_UP.timeout * 3,
}, async () => {
  for (const { channel } of servers) {
    const wrong = () => {
      const messages = messagesIn(channel);
      return expected.flatMap(({ title, result }) => {
        const cards = cardsOf(messages, title).length;
        const results = headlinesOf(messages, title).filter((word) => /Passed|Defeated|Cancelled/.test(word));
        return cards === 1 && results.join() === result ? [] : [{ in: channel.name, title, cards, results, result }];
      });
    };
    await expect.poll(wrong, CATCH_UP).toEqual([]);
  }
});

it("marks the card of each proposal that a reorg dropped", CATCH_UP, async () => {
  const unmarked = () =>
    servers
      .flatMap(({ channel }) => ordeal.orphans.flatMap(({ title }) => cardsOf(messagesIn(channel), title)))
      .filter(({ text }) => !text.includes("Dropped"));
  await expect.poll(unmarked, CATCH_UP).toEqual([]);
});

it("repeats no card, note, thread or reason", () => {
  for (const { channel } of servers) {
    const messages = messagesIn(channel);
    const posts = [...ordeal.proposals, ...ordeal.orphans].flatMap(({ title }) =>
      [...cardsOf(messages, title).map(() => "Card"), ...headlinesOf(messages, title)]
        .filter((word) => word !== "Withdrawn")
        .map((word) => `${title} ${word}`),
    );
    const reasons = messages.flatMap(({ text }) => text.match(/Reason \d+/g) ?? []);
    expect(reasons).not.toEqual([]);
    expect(repeatsIn([...posts, ...reasons, ...channel.threads().map(({ name }) => name)])).toEqual([]);
  }
});

it("stores the contract's tally for each proposal, and votes that add up to it", async () => {
  await ordeal.gavel.kill("SIGTERM");
  const db = await openDatabase(world.env.DATABASE_URL);
  const [{ id: daoId }] = await db.daos.watched(31337);
  const stored = [];
  for (const proposal of await db.proposals.list({ daoIds: [daoId] }, expected.length + 1)) {
    const summed = { for: 0n, against: 0n, abstain: 0n };
    for (const { choice, weight } of await db.records.votes(proposal, { order: "newest" }, { limit: 100 })) {
      summed[choice] += weight;
    }
    stored.unshift({ id: proposal.id, tally: proposal.status.tally, summed });
  }
  await db.close();
  expect(stored).toEqual(expected.map(({ id, tally }) => ({ id, tally, summed: tally })));
});
