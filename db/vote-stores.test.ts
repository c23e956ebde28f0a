import { expect, it } from "vitest";
import { HIDDEN_CHOICE } from "../governance/ballots/ballot.ts";
import { addEvents, HUGE, NOW, openStores, placeOf, seedProposal, voteOn } from "../test/support/seed-stores.ts";

const { db, fresh } = await openStores();

it("keeps each voter's last vote, and shows a shielded one once it is revealed", async () => {
  const { daoId } = await fresh();
  const proposal = await seedProposal(db, daoId, 1);
  const vote = (voter, time, choice) => ({
    voter,
    time,
    choice,
    position: 200 + time,
    ref: `${voter}${time}`,
    proposalRef: "1",
    weight: HUGE,
    reason: "",
  });
  async function put(...votes) {
    await db.transaction(({ changingVotes }) => changingVotes.put(proposal.dao, votes));
    while (await db.transaction(({ stats }) => stats.countMore(daoId, 100)));
  }
  await put(vote("0xa", 1, "for"), vote("0xb", 1, HIDDEN_CHOICE));
  await put(vote("0xa", 3, "against"), vote("0xb", 1, "for"));
  await put(vote("0xa", 2, "abstain"));
  const votes = await Promise.all(["0xa", "0xb"].map((voter) => db.events.voteOf(proposal, voter)));
  expect(votes.map(({ choice }) => choice)).toEqual(["against", "for"]);
  expect(await db.changingVotes.count(daoId, "1")).toEqual({ all: 2, hidden: 0 });
  expect((await db.stats.voters(daoId, 10)).total).toBe(2);
});

it("drops the envelopes that are dated far from now, either way", async () => {
  const { daoId } = await fresh();
  const dates = [899, 900, 1100, 1101];
  const envelope = {
    daoId,
    id: "0x",
    body: "{}",
    isVerified: true,
    state: "waiting",
    answer: null,
    tries: 0,
    dueAt: NOW,
  };
  for (const signedAt of dates) await db.envelopes.put({ ...envelope, key: `${signedAt}`, signedAt });
  await db.envelopes.sweep(1000, 100);
  expect((await db.envelopes.due(NOW, 10)).map(({ key }) => key).sort()).toEqual(["1100", "900"]);
});

it("stores a module's ballot and actions, and adds up its options to a block", async () => {
  const { daoId } = await fresh();
  const key = `${daoId}-module`;
  const names = { key, handle: "1", title: "Pick", summary: "", description: "0x" };
  const created = { id: 1n, proposer: "0xa", voteStart: 1n, voteEnd: 2n, actions: [], module: { address: "0xm" } };
  await addEvents(db, { proposals: [{ ...placeOf(daoId, 101), ...created, ...names }] });
  const stored = async () => (await db.statuses.whole([key]))[0];
  const options = [{ id: "0", label: "Pears" }];
  const learnt = {
    ballot: { type: "approval", options },
    actions: [{ target: "0x1", value: HUGE, signature: "", calldata: "0x" }],
  };
  await db.contents.fromModule(await stored(), learnt);
  const proposal = await stored();
  expect(proposal).toMatchObject({ ...learnt, original: { actions: [] } });

  const votes = [200, 201, 202].map((block) => voteOn(proposal, block));
  for (const { vote } of votes) vote.options = "[0]";
  await addEvents(db, { votes });
  expect(await db.events.approvals(proposal, 201)).toEqual(new Map([["[0]", 2n * HUGE]]));
  expect((await db.events.voteOf(proposal, votes[0].vote.voter)).choice).toBe("[0]");
});

it("ranks a poll's wallets by size, keeps a weight unless it is replaced, and adds up flows", async () => {
  const { daoId } = await fresh();
  const [poll, { pollWeights }] = [{ key: "poll", daoId }, db];
  const amounts = (byAddress) => new Map(Object.entries(byAddress));
  await pollWeights.put(poll, amounts({ a: 9n, b: 10n, c: 1n }));
  await pollWeights.put(poll, amounts({ a: 99n }));
  await pollWeights.put(poll, amounts({ c: HUGE }), { replace: true });
  expect((await pollWeights.heaviest("poll", 2)).map(({ weight }) => weight)).toEqual([HUGE, 10n]);
  expect(await pollWeights.all("poll")).toContainEqual({ address: "a", weight: 9n, ballotId: null });

  for (const amount of [HUGE, -5n]) await pollWeights.addFlows(poll, amounts({ a: amount }));
  expect(await pollWeights.flowsOf("poll", ["a", "b"])).toEqual(amounts({ a: HUGE - 5n }));
});

it("stores each vote of a page of history in its own columns, and only once", async () => {
  const { daoId } = await fresh();
  const proposal = await seedProposal(db, daoId, 1);
  // A statement of each size, and the largest twice.
  const votes = Array.from({ length: 2 * 256 + 32 + 4 + 1 }, (_, at) =>
    voteOn(proposal, 200 + at, at % 3, `No. ${at}`),
  );
  const add = (some) =>
    db.transaction(({ events }) => events.add({ proposals: [], votes: some, milestones: [] }, "history"));
  expect(await add(votes)).toHaveLength(votes.length);
  expect(await add(votes.slice(100))).toEqual([]);
  for (const { blockNumber, transactionHash, vote } of votes) {
    const { choice, reason } = vote;
    const row = { blockNumber, transactionHash, choice, reason, weight: `${HUGE}`, time: null };
    expect(await db.events.voteOf(proposal, vote.voter)).toMatchObject(row);
  }
});
