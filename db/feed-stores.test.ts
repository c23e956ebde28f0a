import { expect, it } from "vitest";
import { PARTS } from "../governance/posts/post.ts";
import { NOW, openStores, seedProposal } from "../test/support/seed-stores.ts";

const { db, fresh } = await openStores();

it("counts a flood, names its first proposals and finds who makes it", async () => {
  const { daoId } = await fresh();
  for (const number of [1, 2, 3]) {
    const { key } = await seedProposal(db, daoId, number);
    await db.folds.set(
      daoId,
      { key, account: "0xa", at: number },
      { flood: "account:0xa", quiet: true, contends: number === 2 },
    );
  }
  const { first, ...counts } = await db.folds.flood(daoId, "account:0xa");
  expect(counts).toEqual({ id: "account:0xa", count: 3, contending: 1, open: 2 });
  expect(first.map(({ title }) => title)).toEqual(["Proposal 1", "Proposal 2", "Proposal 3"]);
  expect(await db.folds.busiest(daoId, "0xa", 5)).toEqual([{ proposer: "0xa", count: 3 }]);
  expect(await db.folds.busiest(daoId, "0x_", 5)).toEqual([]);
});

it("unmutes a proposer once", async () => {
  const { daoId, guildId } = await fresh();
  for (const proposer of ["0xa", "0xb"]) await db.mutes.add(guildId, daoId, proposer);
  expect([await db.mutes.remove(guildId, daoId, "0xa"), await db.mutes.remove(guildId, daoId, "0xa")]).toEqual([
    true,
    false,
  ]);
  expect(await db.mutes.list(guildId, daoId)).toEqual(["0xb"]);
});

it("remembers what a post must go without, and owes nothing for one that was deleted", async () => {
  const { daoId, due } = await fresh();
  for (const number of [1, 2]) await db.posts.add(await seedProposal(db, daoId, number), "card", NOW);
  const [deleted, threaded] = await due();
  await db.outbox.markDeleted(deleted);
  await db.outbox.withhold(threaded, [PARTS[1]]);
  await db.outbox.settle({ ...threaded, threadId: "t" }, { messageId: "m", digest: null });
  expect(await due()).toMatchObject([{ id: threaded.id, withheld: [PARTS[1]] }]);
  await db.outbox.markThreadDeleted(threaded, "t");
  expect(await due()).toEqual([]);
});

it("puts a DM off, counts its bounces, and forgets those when the member unsubscribes", async () => {
  const { daoId, member } = await fresh();
  const { key, dao } = await seedProposal(db, daoId, 1);
  const { reminders } = db;
  const owed = (now) => reminders.messages.due("reminder", now, 10, member);
  await reminders.subscribe(member);
  await reminders.messages.addReminders({ key, dao: { ...dao, own: {} } }, 3, NOW);
  const [message] = await owed(NOW);
  await reminders.messages.postpone(message, NOW + 1000);
  await reminders.messages.touch(message);
  expect([await owed(NOW), await owed(NOW + 999)]).toMatchObject([[], [{ failures: 1 }]]);

  for (const _ of [1, 2]) await reminders.noteBounce(member);
  expect(await reminders.subscription(member)).toEqual({ wants: "all", bounces: 2 });
  await reminders.unsubscribe(member);
  expect(await reminders.subscription(member)).toEqual({ wants: "confirmations", bounces: 0 });
});
