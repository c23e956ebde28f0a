import { afterAll, expect, it } from "vitest";
import { planOpenCards, planPosts } from "../../bot/sources/sink/plan-posts.ts";
import { openDatabase } from "../../db/database.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { newDatabase } from "../support/database.ts";
import { newFolder } from "../support/folder.ts";
import { queryOf } from "../support/rows.ts";
import { sampleProposal } from "../support/sample-proposal.ts";
import { placeOf } from "../support/seed-stores.ts";

const env = { DATABASE_URL: await newDatabase(newFolder(afterAll)) };
const db = await openDatabase(env.DATABASE_URL);
afterAll(() => db.close());

const NOW = 1_800_000_000_000;
const PASSING = { tally: { for: 40n, against: 0n, abstain: 0n } };
let chains = 0;

/** A DAO whose proposals are stored and planned as the follower does, with no chain behind them. */
async function newDao(guildId = `g${chains}`) {
  const chainId = 1000 + ++chains;
  const daoId = await db.daos.add({ ...sampleProposal().dao.profile, chainId }, 0);
  await db.follows.set(guildId, daoId, `c${guildId}`);
  let made = 0;

  async function read(stores, at, status) {
    const [oldest] = await stores.statuses.stale(daoId, "live", {});
    for (const before of await stores.statuses.whole([oldest.key])) {
      const after = { ...before, created: { at, timepoint: at }, status: sampleProposal({ status }).status };
      await stores.statuses.save(after, "live", made, null);
      await planPosts(stores, { before, after, time: at, mode: "live" }, NOW);
    }
  }

  const propose = (count, { proposer = () => "0xa", at = () => 0, status = { state: "pending" } } = {}) =>
    db.transaction(async (stores) => {
      for (let index = 0; index < count; index++) {
        const place = placeOf(daoId, ++made);
        const proposal = {
          ...sampleProposal(),
          ...place,
          key: `${daoId}-${made}`,
          id: BigInt(made),
          handle: `${made}`,
        };
        const proposals = [{ ...proposal, proposer: proposer(index) }];
        await stores.events.add({ proposals, votes: [], milestones: [] }, "live");
        await read(stores, at(index), status);
      }
      return `${daoId}-${made}`;
    });

  async function planned(guild = guildId) {
    const kinds = await queryOf({ env }, `select kind from posts where dao_id = ${daoId} and guild_id = '${guild}'`);
    const count = (start) => kinds.filter(({ kind }) => kind.startsWith(start)).length;
    return { cards: count("card"), digests: count("flood") };
  }
  return { daoId, guildId, propose, planned, read };
}

/** The keys of the next posts that a server would be sent, each taken as sent. */
async function sendNext(guildId, count) {
  const others = (await db.health.channels()).filter((one) => one.guildId !== guildId);
  const sent = [];
  while (sent.length < count) {
    const busy = others.map(({ channelId }) => channelId);
    const [post] = await db.outbox.due(NOW, busy, 1);
    await db.outbox.settle(post, { messageId: `m${post.id}`, digest: "d" });
    sent.push(post.proposalKey);
  }
  return sent;
}

it("folds a slow drip once twenty of its cards are open", async () => {
  const dao = await newDao();
  await dao.propose(30, { at: (index) => index * 3 * 3600 });
  expect(await dao.planned()).toEqual({ cards: 20, digests: 1 });
});

it("gives an account cards again once its flood has stopped", async () => {
  const dao = await newDao();
  await dao.propose(15, { at: (index) => index * 50 });
  expect(await dao.planned()).toEqual({ cards: 10, digests: 1 });
  await dao.propose(1, { at: () => 700 + 601 });
  expect(await dao.planned()).toEqual({ cards: 11, digests: 1 });
});

it("folds a flood from many accounts into one digest, for a server that comes later too", async () => {
  const dao = await newDao();
  await dao.propose(70, { proposer: (index) => `0xb${index}` });
  await db.follows.set("late", dao.daoId, "clate");
  await db.transaction((stores) => planOpenCards(stores, { guildId: "late", dao: { id: dao.daoId } }, 0, NOW));
  expect([await dao.planned(), await dao.planned("late")]).toEqual(Array(2).fill({ cards: 60, digests: 1 }));
});

it("gives a folded proposal its card once its proposer is read, and is not the flooder", async () => {
  const dao = await newDao();
  const key = await dao.propose(12, { proposer: () => ZERO_ADDRESS });
  expect(await dao.planned()).toEqual({ cards: 10, digests: 1 });
  await queryOf({ env }, `update proposals set proposer = '0xc', stale = 'live' where key = '${key}'`);
  await db.transaction((stores) => dao.read(stores, 0, { state: "pending" }));
  expect(await dao.planned()).toEqual({ cards: 11, digests: 1 });
});

it("posts no digest of proposals that an earlier release gave cards, and no note of those past ten", async () => {
  const dao = await newDao();
  for (let made = 0; made < 12; made++) {
    await dao.propose(1);
    await queryOf({ env }, `delete from folds where dao_id = ${dao.daoId}`);
  }
  await queryOf({ env }, `update proposals set stale = 'live' where dao_id = ${dao.daoId}`);
  for (let read = 0; read < 12; read++) await db.transaction((stores) => dao.read(stores, 0, { state: "active" }));
  expect(await dao.planned()).toEqual({ cards: 12, digests: 0 });
  expect(await queryOf({ env }, `select id from posts where dao_id = ${dao.daoId} and kind = 'open'`)).toHaveLength(10);
});

it("sends another proposer's card, and another DAO's threat, ahead of a flood that all has the votes", async () => {
  const [hostile, neighbour] = [await newDao("shared"), await newDao("shared")];
  await hostile.propose(40, { status: PASSING });
  expect((await hostile.planned()).cards).toBe(40);
  const honest = await hostile.propose(1, { proposer: () => "0xb" });
  expect(await sendNext("shared", 1)).toEqual([honest]);

  await neighbour.propose(10);
  await sendNext("shared", 10);
  const threat = await neighbour.propose(1, { status: PASSING });
  expect(await sendNext("shared", 5)).toContain(threat);
});

it("lets DAOs that share a channel take turns, each in its own order", async () => {
  const [busy, calm] = [await newDao("turns"), await newDao("turns")];
  await busy.propose(30, { proposer: (index) => `0xb${index}` });
  const card = await calm.propose(1);
  const inOrder = [1, 2, 3, 4, 5, 6].map((number) => `${busy.daoId}-${number}`);
  expect(await sendNext("turns", 7)).toEqual(inOrder.toSpliced(4, 0, card));
});
