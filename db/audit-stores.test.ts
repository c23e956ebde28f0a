import * as fc from "fast-check";
import { expect, it } from "vitest";
import { addEvents, openStores, seedProposal, voteOn } from "../test/support/seed-stores.ts";

const { db, fresh } = await openStores();
let chainId = 0;

it("keeps exactly the blocks that were passed over and not read since, in as few gaps as can be", async () => {
  const step = fc.tuple(fc.constantFrom("add", "close"), fc.nat(30), fc.nat(8));
  const property = fc.property(fc.array(step, { maxLength: 8 }), async (steps) => {
    const unread = Array(40).fill(false);
    chainId++;
    for (const [what, from, more] of steps) {
      await db.gaps[what](chainId, { from, to: from + more });
      unread.fill(what === "add", from, from + more + 1);
    }
    const runs = [...unread.map(Number).join("").matchAll(/1+/g)];
    const expected = runs.map(({ 0: run, index }) => ({ from: index, to: index + run.length - 1 }));
    expect(await db.gaps.list(chainId)).toEqual(expected.reverse());
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

it("remembers the recent blocks, and a few ever older ones down to the first", async () => {
  chainId++;
  await db.transaction(async ({ cursors }) => {
    for (let number = 0; number <= 200_000; number += 500) {
      await cursors.remember(chainId, { number, hash: "0x" });
      await cursors.prune(chainId, number);
    }
  });
  const depths = (await db.cursors.blocks(chainId, 200_000)).map(({ number }) => 200_000 - number);
  expect(depths.slice(0, 3)).toEqual([0, 500, 1000]);
  expect(depths.at(-1)).toBe(200_000);
  expect(depths.length).toBeLessThan(15);
  for (const [index, depth] of depths.entries()) expect(depth).toBeLessThanOrEqual(5 * (depths[index - 1] || 1000));
});

it("counts a chain's unread blocks, and its DAOs with a finding that is more than a lead", async () => {
  const [faulty, suspect] = [await fresh(), await fresh()];
  for (const from of [10, 2 ** 40]) await db.gaps.add(faulty.chainId, { from, to: from + 4 });
  await db.findings.add(faulty.daoId, "missing", [1n, 2n]);
  await db.findings.add(suspect.daoId, "lead", [1n]);
  expect(await db.gaps.sizes()).toContainEqual({ chainId: faulty.chainId, count: 10 });
  expect(await db.findings.counts()).toEqual([{ chainId: faulty.chainId, count: 1 }]);
});

it.each([
  ["it is asked to", ({ key }) => db.statuses.markStale(key)],
  ["its chain has moved on", ({ key }) => db.statuses.markOutrun(key, 102)],
  ["logs may have been missed", ({ dao }) => db.statuses.markUnfinished(dao.chainId)],
  [
    "its governor has a new timelock",
    ({ dao }) => db.audits.rewire(dao.id, dao.profile, { ...dao.profile, timelock: "0x2" }),
  ],
])("reads an open proposal again when %s, and no other DAO's", async (_, mark) => {
  const [{ daoId }, other] = [await fresh(), await fresh()];
  const proposal = await seedProposal(db, daoId, 1);
  await seedProposal(db, other.daoId, 1);
  await mark(proposal);
  expect([await db.audits.hasUnread(daoId), await db.audits.hasUnread(other.daoId)]).toEqual([true, false]);
});

it("forgets a proposal's votes up to its status, and what was indexed after a deep reorg", async () => {
  const { chainId, daoId } = await fresh();
  const proposal = await seedProposal(db, daoId, 1);
  await addEvents(db, { votes: [200, 201].map((block) => voteOn(proposal, block)) });
  await db.audits.forgetVotes({ ...proposal, statusBlock: 200 });
  const left = await Array.fromAsync(db.audits.votes({ ...proposal, statusBlock: 300 }));
  expect(left.map(({ blockNumber }) => blockNumber)).toEqual([201]);

  await db.delegates.set(daoId, [{ address: "0xa", power: 1n, block: 1, logIndex: 0 }]);
  await db.transaction(({ events }) => events.rollBack(chainId, 150, { depth: 100_000 }));
  expect(await db.delegates.get(daoId, "0xa")).toBeUndefined();
});

it("moves a shared DAO's start only back, and then takes up a history that was held", async () => {
  const { daoId, guildId } = await fresh();
  const startFrom = async (block, alone) => {
    await db.daos.holdHistory(daoId, 9000);
    await db.daos.startFrom(daoId, block, { guildId, alone });
    const { startBlock, historyCalls } = await db.daos.get(daoId);
    return [startBlock, historyCalls];
  };
  expect([await startFrom(50, true), await startFrom(60, false), await startFrom(40, false)]).toEqual([
    [50, null],
    [50, 9000],
    [40, null],
  ]);
});
