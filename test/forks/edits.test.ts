import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from "vitest";
import { cardSaying, cardsIn, labelsOf, noteSaying, notesIn, threadNamed } from "../support/channel.ts";
import { follow, polls, restart, unescaped } from "../support/followed.ts";
import { edit, payment } from "../support/governors/nouns.ts";
import { deployGovernor } from "../support/governors.ts";
import { someone } from "../support/proposing.ts";
import { carryOut, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage, dao;
beforeAll(async () => {
  stage = await startStage();
});
beforeEach(async () => {
  stage.rpc.faults = {};
  dao = await deployGovernor(stage.chain.url, "nouns-v4");
});
afterAll(() => stage.close());

const detailOf = async ({ id }) => (await fetch(`${stage.url}/api/v2/daos/${dao.address}/proposals/${id}`)).json();

it("redraws and simulates an edited proposal, says what changed, stops older links, and executes the edit", async () => {
  const { channel, member } = await follow(stage, dao.address);
  const [alice] = dao.voters;
  const proposal = await dao.propose({ description: "# Buy a bench\nOak." });
  const card = await cardSaying(channel, "Buy a bench", "would succeed");
  expect(card.text).toMatch(/Open to edits.*Its proposer can edit it until about <t:.*Send 0.1 ETH/s);
  expect(labelsOf(card)).toEqual(["For", "Against", "Abstain"]);
  const { link } = await member.command(channel, "cancel", { proposal: "1" });

  await edit(dao, proposal, { actions: [payment(dao.payee, "50")] }, "Only a typo @everyone");
  const redrawn = await cardSaying(channel, "Buy a bench", "Send 50 ETH");
  expect(redrawn.text).toMatch(/Edited since it was proposed.*would fail/s);
  expect(redrawn.text).not.toContain("0.1 ETH");
  const note = await noteSaying(channel, "action 1 changed");
  expect(unescaped(note)).toMatch(/Its text is the same.*Its proposer says:\n> Only a typo @/s);
  expect(note).toMatchObject({ replyTo: card.id, pinged: { everyone: false } });
  expect((await nextStep(link, alice)).refusal).toContain("has changed since you got this link");

  const other = someone();
  await edit(dao, proposal, {
    actions: [payment(dao.payee, "1"), payment(other, "2")],
    text: "# Buy two benches\nAsh.",
  });
  await cardSaying(channel, "Buy two benches", "would succeed");
  expect(unescaped(await noteSaying(channel, "1 action added"))).toContain('Its title was "Buy a bench"');
  await threadNamed(channel, "Buy two benches");
  expect(await detailOf(proposal)).toMatchObject({
    ...{ state: "pending", phase: "updatable", isEdited: true, description: "# Buy two benches\nAsh." },
    actions: [{ target: dao.payee }, { target: other }],
    events: [{ kind: "edited" }, { kind: "edited" }],
  });

  await dao.node.mine(20);
  expect((await cardSaying(channel, "Buy two benches", "Voting opens soon")).text).not.toContain("can edit it");
  await dao.openVoting(proposal);
  await cardSaying(channel, "Buy two benches", "Voting open\n");
  await carryOut((await member.click(card, "For")).link, alice, stage.chain.url);
  await dao.closeVoting(proposal);
  await dao.queue(proposal);
  await dao.reachEta(proposal);
  await carryOut((await member.command(channel, "execute", { proposal: "1" })).link, alice, stage.chain.url);
  expect(await dao.node.balance(other)).toBe(2n * 10n ** 18n);
  expect(cardsIn(channel)).toHaveLength(1);
});

it("notes every change of actions, and only the first five changes of text", async () => {
  const { channel } = await follow(stage, dao.address);
  const proposal = await dao.propose({ description: "# Draft 0" });
  await cardSaying(channel, "Draft 0");
  for (let draft = 1; draft <= 6; draft++) {
    await edit(dao, proposal, { text: `# Draft ${draft}` });
    await cardSaying(channel, `Draft ${draft}`);
    if (draft <= 5) await expect.poll(() => notesIn(channel, "Its actions are the same")).toHaveLength(draft);
  }
  await edit(dao, proposal, { actions: [payment(someone(), "1")] });
  await noteSaying(channel, "action 1 changed");
  expect(notesIn(channel, "Edited")).toHaveLength(6);
});

it("goes back to what it was when a reorg undoes an edit", async () => {
  const { channel, member } = await follow(stage, dao.address);
  const proposal = await dao.propose({ description: "# First thought" });
  await cardSaying(channel, "First thought");
  const snapshot = await dao.node.rpc("evm_snapshot");
  await edit(dao, proposal, { actions: [payment(dao.payee, "3")], text: "# Second thought" });
  await noteSaying(channel, "action 1 changed");
  const { link } = await member.command(channel, "cancel", { proposal: "1" });

  await dao.node.rpc("evm_revert", snapshot);
  for (const _block of [1, 2, 3]) await dao.node.rpc("evm_mine");
  expect((await cardSaying(channel, "First thought", "Send 0.1 ETH")).text).not.toContain("Edited");
  await noteSaying(channel, "Withdrawn");
  expect(notesIn(channel, "Edited")).toEqual([]);
  expect((await nextStep(link, dao.voters[0])).refusal).toContain("has changed since you got this link");
});

it("shows the contract's own actions when the log of an edit is lost", async () => {
  const { channel } = await follow(stage, dao.address);
  const proposal = await dao.propose({ description: "# Quietly" });
  await cardSaying(channel, "Quietly", "Send 0.1 ETH");
  stage.rpc.faults = { cutAt: 0 };
  await edit(dao, proposal, { actions: [payment(dao.payee, "9")] });
  await polls(stage, 3);
  expect(cardsIn(channel)[0].text).toContain("Send 0.1 ETH");

  await dao.openVoting(proposal);
  await cardSaying(channel, "Quietly", "Send 9 ETH");
  await noteSaying(channel, "action 1 changed");
});

it("reads the last edit of each part from a history, however that is paged", async () => {
  const proposal = await dao.propose({ description: "# One" });
  await edit(dao, proposal, { actions: [payment(dao.payee, "2")], text: "# Two" });
  await edit(dao, proposal, { actions: [payment(dao.payee, "3")] });
  await edit(dao, proposal, { text: "# Four" });
  await dao.cancel(proposal);
  await dao.node.mine(30);
  stage.rpc.faults = { maxBlocks: 2 };
  // The client goes on asking for two blocks at a time.
  onTestFinished(() => restart(stage));
  const { synced, channel } = await follow(stage, dao.address, { from_block: (await dao.node.head()).number - 40 });
  await synced();
  expect(await detailOf(proposal)).toMatchObject({ title: "Four", actions: [{ value: `${3n * 10n ** 18n}` }] });
  expect(notesIn(channel)).toEqual([]);
});
