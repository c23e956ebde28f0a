import { expect, it } from "vitest";
import { addEvents, HUGE, MEMBER, NOW, openStores, seedProposal, voteOn } from "../test/support/seed-stores.ts";

const { db, fresh } = await openStores();

it("keeps 256-bit amounts, raw bytes and any script exactly", async () => {
  const { daoId } = await fresh();
  const proposal = await seedProposal(db, daoId, 1, "Ünï 🎉 \\ ' \" %");
  expect(proposal).toMatchObject({ title: "Ünï 🎉 \\ ' \" %", description: "0x0080e2", voteEnd: HUGE });
  expect([proposal.actions[0].value, proposal.status.tally.for]).toEqual([HUGE, HUGE]);
  expect(await db.drafts.submittedAs(daoId, "0x0080e2")).toHaveLength(1);
  expect(await db.drafts.submittedAs(daoId, "0x0080")).toEqual([]);
});

it("finds titles whatever their case, and takes wildcards as text", async () => {
  const { daoId } = await fresh();
  for (const [index, title] of ["Raise by 5%", "raise by 50", "a_b"].entries())
    await seedProposal(db, daoId, index, title);
  const titles = async (text) => (await db.proposals.list({ daoIds: [daoId], text }, 10)).map(({ title }) => title);
  expect(await titles("RAISE")).toEqual(["raise by 50", "Raise by 5%"]);
  expect([await titles("5%"), await titles("_\0")]).toEqual([["Raise by 5%"], ["a_b"]]);
  expect([await db.proposals.count({ daoIds: [daoId] }), await db.proposals.count({ daoIds: [] })]).toEqual([3, 0]);
});

it("stores more votes than one statement takes, once however often they come, and rolls them back", async () => {
  const { daoId, chainId } = await fresh();
  const proposal = await seedProposal(db, daoId, 1);
  const votes = Array.from({ length: 7000 }, (_, index) => voteOn(proposal, 200 + (index % 2), index));
  const counted = async () => {
    while (await db.transaction(({ stats }) => stats.countMore(daoId, 5000)));
    return (await db.stats.voters(daoId, 10)).total;
  };
  await Promise.all([addEvents(db, { votes }), addEvents(db, { votes: votes.slice(-50) })]);
  expect(await counted()).toBe(7000);
  await db.transaction(({ events }) => events.rollBack(chainId, 200));
  expect(await counted()).toBe(3500);
  expect(await db.events.voteOf({ dao: { id: daoId }, ref: "1", ballot: {} }, votes[0].vote.voter)).toMatchObject({
    weight: `${HUGE}`,
  });
  expect(await db.events.voteOf({ dao: { id: daoId }, ref: "1", ballot: {} }, votes[1].vote.voter)).toBeUndefined();
});

it("undoes all of a transaction that fails", async () => {
  const { chainId } = await fresh();
  const failing = db.transaction(async ({ cursors }) => {
    await cursors.set(chainId, { block: 5, settled: 5, time: 5 });
    throw new Error("Half way");
  });
  await expect(failing).rejects.toThrow("Half way");
  expect(await db.cursors.get(chainId)).toBeUndefined();
});

it("runs transactions one at a time, so that none loses another's change", async () => {
  const { chainId } = await fresh();
  const increase = () =>
    db.transaction(async ({ cursors }) => {
      const block = ((await cursors.get(chainId))?.block ?? 0) + 1;
      await cursors.set(chainId, { block, settled: 0, time: 0 });
    });
  await Promise.all(Array.from({ length: 30 }, increase));
  expect((await db.cursors.get(chainId)).block).toBe(30);
});

it("plans a post once, sends the card before its notes, and looks again if the proposal moved meanwhile", async () => {
  const { daoId, due } = await fresh();
  const proposal = await seedProposal(db, daoId, 1);
  for (const kind of ["open", "card", "card"]) await db.posts.add(proposal, kind, NOW);
  const [card, ...others] = await due();
  expect([card.kind, others]).toEqual(["card", []]);
  await db.posts.redraw(proposal.key, "state", NOW);
  await db.outbox.settle(card, { messageId: "m", digest: "d" });
  expect((await due()).map(({ kind }) => kind)).toEqual(["open", "card"]);
});

it("lets one of many callers spend a nonce, and gives all of them one secret", async () => {
  await db.links.add("link", MEMBER, "{}", NOW);
  await db.links.addChallenge("link", { nonce: "n" });
  const spent = await Promise.all([1, 2, 3, 4].map(() => db.links.spend("link", "n")));
  expect(spent.filter(Boolean)).toHaveLength(1);
  expect(new Set(await Promise.all(["a", "b", "c"].map((each) => db.settings.keep("secret", each)))).size).toBe(1);
  await db.links.sweep(NOW + 1);
  expect([await db.links.body("link"), await db.links.challenges("link")]).toEqual([undefined, []]);
});

it("ranks voting power by size, past 64 bits, and keeps each address's newest", async () => {
  const { daoId } = await fresh();
  const power = (address, amount, block) => ({ address, power: amount, block, logIndex: 0 });
  await db.delegates.set(daoId, [
    power("0xa", 9n, 2),
    power("0xb", 10n, 2),
    power("0xc", HUGE, 2),
    power("0xd", 0n, 2),
  ]);
  await db.delegates.set(daoId, [power("0xa", 99n, 1)]);
  expect((await db.delegates.ranked(daoId, 10)).map((each) => each.power)).toEqual([HUGE, 10n, 9n]);
});

it("keeps a member's newest twenty drafts, with any character in them", async () => {
  const { member } = await fresh();
  for (let id = 0; id < 22; id++) await db.drafts.save(member, { id: `${id}`, kind: "signal", text: "\0\ud800" }, id);
  expect(await db.drafts.latest(member, "signal")).toMatchObject({ id: "21", text: "\0\ud800" });
  expect([await db.drafts.get(member, "1"), (await db.drafts.get(member, "2")).id]).toEqual([undefined, "2"]);
});

it("pauses a server that left, and erases it without touching another", async () => {
  const [gone, staying] = [await fresh(), await fresh()];
  for (const { daoId, member } of [gone, staying]) {
    await db.posts.add(await seedProposal(db, daoId, 1), "card", NOW);
    await db.wallets.link(member, "0xa", NOW);
  }
  await db.servers.markLeft(gone.guildId, NOW);
  expect([(await gone.due()).length, (await staying.due()).length]).toEqual([0, 1]);
  expect((await db.health.channels()).map(({ guildId }) => guildId)).not.toContain(gone.guildId);
  await db.transaction(async ({ servers, daos }) => {
    await servers.erase(gone.guildId);
    for (const { daoId } of [gone, staying]) await daos.clearIfUnfollowed(daoId);
  });
  expect([await db.wallets.of(gone.member), await db.wallets.of(staying.member)]).toEqual([[], ["0xa"]]);
  expect(await db.proposals.get(`${gone.daoId}-1`)).toBeUndefined();
  expect(await db.proposals.get(`${staying.daoId}-1`)).toBeDefined();
});

it("counts a channel's overdue posts, and those that wait for one that failed", async () => {
  for (const guildId of await db.servers.known()) await db.servers.markLeft(guildId, NOW);
  const { daoId, due } = await fresh();
  const proposal = await seedProposal(db, daoId, 1);
  await db.posts.add(proposal, "card", 5);
  await db.posts.add(proposal, "open", 8);
  expect(await db.health.backlogs(4)).toEqual([]);
  expect(await db.health.backlogs(9)).toEqual([{ posts: 2, failing: false, oldestMs: 5 }]);
  await db.outbox.postpone((await due())[0], "Refused", NOW);
  expect(await db.health.backlogs(9)).toEqual([{ posts: 2, failing: true, oldestMs: 5 }]);
});

it("lets off a debt of calls beyond two days, as a fast clock leaves one", async () => {
  const day = 86_400_000;
  await db.scans.addDebt(77, 1000, NOW + 365 * day);
  expect([await db.scans.debtMs(77, NOW), await db.scans.debtMs(77, NOW + 2 * day)]).toEqual([2 * day, 0]);
});
