import { getBytes } from "ethers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { DIALECTS } from "../../chain/dialects/dialects.ts";
import { cardSaying, cardsIn, headlinesIn, labelsOf } from "../support/channel.ts";
import { follow as followUntilDone } from "../support/followed.ts";
import { deployGovernor, l1BlockNumber, PAYMENT_WEI, VARIANTS } from "../support/governors.ts";
import { carryOut, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage;
beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());

const NOT_UTF8 = getBytes("0x2320476f80e2");

async function follow(variant) {
  stage.rpc.faults = variant === "arbitrum" ? { l1BlockNumber } : {};
  const dao = await deployGovernor(stage.chain.url, variant);
  const server = await stage.server();
  const { channel, moderator } = server;
  const added = await moderator.command(channel, "dao add", { governor: dao.address, channel });
  expect(added.text).toContain(DIALECTS[dao.dialect].title);
  return { dao, ...server, leave: () => moderator.command(channel, "dao remove") };
}

it.each(VARIANTS)("follows, votes on, queues and executes a proposal that is not UTF-8 on %s", async (variant) => {
  const { dao, channel, member, leave } = await follow(variant);
  const [alice, bob] = dao.voters;
  const run = async (label, account) => carryOut((await member.click(card, label)).link, account, stage.chain.url);

  const proposal = await dao.propose({ description: NOT_UTF8 });
  let card = await cardSaying(channel, "Go\ufffd\ufffd");
  expect(card.embeds[0].title).toMatch(
    proposal.id < 1000n ? `#${proposal.id} ` : `#${proposal.id.toString(16).padStart(64, "0").slice(0, 6)} `,
  );
  expect(labelsOf(card)).toEqual(variant === "alpha" ? ["For", "Against"] : ["For", "Against", "Abstain"]);

  await dao.openVoting(proposal);
  await expect.poll(() => headlinesIn(channel, "Go")).toEqual(["Voting is open"]);
  expect((await run("For", alice)).message).toContain("You voted For");
  expect((await run("Against", bob)).message).toContain("You voted Against");
  expect((await nextStep((await member.click(card, "For")).link, alice)).refusal).toContain("already voted For");

  await dao.closeVoting(proposal);
  card = await cardSaying(channel, "Go", "Passed");
  expect(card.text).toMatch(/For\*\* .* · 62.5%.*Against\*\* .* · 37.5%/s);
  if (dao.timelock) {
    await run("Queue", dao.stranger);
    card = await cardSaying(channel, "Go", "Queued");
    await dao.reachEta(proposal);
  }
  await run("Execute", dao.stranger);
  expect(await dao.node.balance(dao.payee)).toBe(PAYMENT_WEI);
  const queued = dao.timelock ? ["Queued"] : [];
  await expect.poll(() => headlinesIn(channel, "Go")).toEqual(["Voting is open", "Passed", ...queued, "Executed"]);
  expect(cardsIn(channel)).toHaveLength(1);
  await leave();
});

it("follows a governor with custom counting to a result, and says that it cannot count its votes", async () => {
  stage.rpc.faults = {};
  const dao = await deployGovernor(stage.chain.url, "custom-counting");
  const { channel, added } = await followUntilDone(stage, dao.address);
  expect(added).toContain("This governor has its own kinds of vote, so Gavel can neither cast nor count them.");

  const proposal = await dao.propose({ description: "Five ways" });
  await cardSaying(channel, "Five ways");
  await dao.openVoting(proposal);
  await dao.contracts.governor.send(dao.voters[0], "castVote", proposal.id, 3);
  await dao.closeVoting(proposal);
  await expect.poll(() => headlinesIn(channel, "Five ways").at(-1)).toBe("Passed");
});

it("tells of an expiry that no event marks", async () => {
  const { dao, channel, leave } = await follow("bravo");
  const proposal = await dao.propose({ description: "Left too long" });
  await dao.openVoting(proposal);
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.closeVoting(proposal);
  await dao.queue(proposal);
  await cardSaying(channel, "Left too long", "Expires <t:");
  await dao.expire(proposal);
  await expect.poll(() => headlinesIn(channel, "Left too long").at(-1)).toBe("Expired");
  expect(labelsOf(await cardSaying(channel, "Left too long", "Expired"))).toEqual([]);
  await leave();
});

it("keeps voting open when a late quorum extends the deadline", async () => {
  const { dao, channel, leave } = await follow("oz5-fractional");
  const proposal = await dao.propose({ description: "Late quorum" });
  await dao.openVoting({ ...proposal, voteStart: proposal.voteEnd - 3n });
  await dao.vote(proposal, dao.voters[0], "for");
  await dao.openVoting({ ...proposal, voteStart: proposal.voteEnd });
  await cardSaying(channel, "Late quorum", "Reached");
  expect(await dao.contracts.governor.read("state", proposal.id)).toEqual(expect.arrayContaining([1n]));
  expect(headlinesIn(channel, "Late quorum")).not.toContain("Passed");
  await dao.closeVoting(proposal);
  await expect.poll(() => headlinesIn(channel, "Late quorum")).toEqual(["Voting is open", "Passed"]);
  await leave();
});

it("dates a deadline by the governor's own clock when that is 20 million and the head is not", async () => {
  const { dao, channel } = await follow("arbitrum");
  const proposal = await dao.propose({ description: "Two clocks" });
  await dao.openVoting(proposal);
  const card = await cardSaying(channel, "Two clocks", "Voting open\n");
  const shown = Number(/Closes about <t:(\d+):f>/.exec(card.text)[1]);
  const { timestamp } = await dao.node.head();
  expect(proposal.voteEnd).toBeGreaterThan(20_000_000n);
  expect(shown).toBeGreaterThan(timestamp);
  expect(shown).toBeLessThan(timestamp + 30 * 86_400);
});
