import { parseEther } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { sendAs } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn, labelsOf, noteSaying, notesIn } from "../support/channel.ts";
import { unescaped } from "../support/followed.ts";
import { ALICE, BOB, CAROL, openOrchard } from "../support/month.ts";
import { queryOf, tablesMentioning } from "../support/rows.ts";
import { ask, linkWallet, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage, orchard, dao, channel, member, moderator, token;

beforeAll(async () => {
  stage = await startStage();
  orchard = await openOrchard(stage);
  ({ dao, channel, member, moderator } = orchard);
  token = orchard.node.at(dao.token, await loadArtifact("GavelToken"));
});
afterAll(() => stage.close());

async function signStatement(wallet, fields, signer = wallet) {
  const { link, text } = await member.submit(await member.command(channel, "statement"), fields);
  if (!link) return text;
  const { message, ticket, refusal } = await nextStep(link, wallet.address);
  const outcome = refusal
    ? {}
    : await ask(link, "progress", { account: wallet.address, ticket, signature: await signer.signMessage(message) });
  return refusal ?? outcome.error?.message ?? outcome.message;
}

const suggested = async (to) => (await member.autocomplete(channel, "delegate", "to", { to })).map(({ name }) => name);
const statementOf = async ({ address }) =>
  (await orchard.api("/delegates")).items.find((each) => each.address === address.toLowerCase()).statement;

describe("a delegate's statement", () => {
  it("counts once its wallet has signed it, and leads to no member", async () => {
    const fields = { name: "Bob \u202ethe **grafter**", text: "Pears first.\nThen plums." };
    expect(await signStatement(BOB, fields, ALICE)).toContain("not this account's");
    expect(await signStatement(localAccount(9), fields)).toContain("has none of the DAO's tokens");
    expect(await signStatement(BOB, fields)).toContain("now goes by Bob the **grafter**");
    await expect.poll(() => statementOf(BOB)).toMatchObject({ name: "Bob the **grafter**", text: fields.text });
    expect(await tablesMentioning(stage, member.id)).toEqual(["links"]);
    expect(await tablesMentioning(stage, BOB.address)).not.toContain("links");
  });

  it("is suggested by /delegate with its address, and the dashboard's link delegates to it", async () => {
    const labels = await suggested("GRAFT");
    expect(labels).toEqual([`Bob the **grafter** · ${BOB.address}`]);
    expect(unescaped(await member.command(channel, "delegate", { to: labels[0] }))).toMatch(
      new RegExp(`${BOB.address}.*It calls itself.*Pears first`, "s"),
    );
    const { url } = await ask(orchard.url, `delegates/${BOB.address}/delegate-link`, {});
    await orchard.submit(url, localAccount(8));
    expect((await token.read("delegates", localAccount(8).address))[0]).toBe(BOB.address);
  });

  it.each([
    "vitalik.eth",
    "0x70997970",
    "@alice",
    "https://x",
    "🌳",
    "vitalik.\u200deth",
    "0\u200dx71C7",
    "Al 0\ufe0fx71C7",
    "0\u044571C7",
    "Ox71C7",
    "71C7…976F",
  ])("cannot have the name %s", async (name) => {
    expect(await signStatement(ALICE, { name, text: "Kept." })).toMatch(/name.*Your statement, to copy: Kept/s);
  });

  it("is hidden by a moderator whatever it signs next, and can be withdrawn", async () => {
    await signStatement(CAROL, { name: "Official Support", text: "" });
    await moderator.command(channel, "dao hide", { delegate: CAROL.address });
    await signStatement(CAROL, { name: "Official Help", text: "" });
    expect([await suggested("official"), await statementOf(CAROL)]).toEqual([[], null]);
    await moderator.command(channel, "dao unhide", { delegate: CAROL.address });
    expect(await statementOf(CAROL)).toMatchObject({ name: "Official Help" });
    await signStatement(CAROL, { name: "", text: "" });
    expect(await statementOf(CAROL)).toBeNull();
  });
});

describe("those who have yet to vote", () => {
  it("are listed by their power at the snapshot, with how many would reach quorum", async () => {
    await sendAs(
      dao.node,
      ALICE.address,
      dao.contract,
      "proposeWithQuorum",
      [ALICE.address],
      [0],
      ["0x"],
      "# High bar",
      80,
    );
    const proposal = await orchard.newest();
    await dao.openVoting(proposal);
    await token.send(ALICE.address, "transfer", CAROL.address, parseEther("600"));
    await token.send(BOB.address, "transfer", CAROL.address, 1n);
    await linkWallet(orchard.guild.createMember("secret"), channel, ALICE);
    await dao.vote(proposal, CAROL.address, "for");
    await cardSaying(channel, "High bar", "**For** 5 GOV");

    const asksPower = ({ method, params }) =>
      method === "eth_call" && params[0].data.startsWith(dao.contract.interface.getFunction("getVotes").selector);
    stage.rpc.faults = {
      intercept: (call) => (asksPower(call) ? { message: "internal error", code: -32603 } : undefined),
    };

    stage.rpc.calls.length = 0;
    expect((await member.command(channel, "turnout", { proposal: `${proposal.id}` })).text).toContain("are left out");
    expect(new Set(stage.rpc.calls.filter(asksPower).map(({ params }) => params[0].data)).size).toBe(1);
    stage.rpc.faults = {};

    const { text } = await member.command(channel, "turnout", { proposal: `${proposal.id}` });
    expect(text).toContain("Quorum lacks 719 GOV. The largest 2 together would reach it.");
    expect(unescaped({ text })).toContain(
      "1. `0x7099…79C8` · 600 GOV\n2. Bob the **grafter** `0x3C44…93BC` · 300 GOV\nVoting power at",
    );
    expect(text).not.toMatch(/secret|<@/);
    await dao.vote(proposal, ALICE.address, "abstain");
    await expect
      .poll(() => orchard.api(`/proposals/${proposal.id}/non-voters`))
      .toMatchObject({ lacking: "119", voters: 1, items: [{ address: BOB.address.toLowerCase(), power: "300" }] });
    await dao.closeVoting(proposal);
    await expect
      .poll(async () => (await orchard.api(`/proposals/${proposal.id}/non-voters`)).error?.message)
      .toContain("is not open");
    await token.send(CAROL.address, "transfer", ALICE.address, parseEther("600"));
    await token.send(CAROL.address, "transfer", BOB.address, 1n);
  });
});

describe("reminders", () => {
  it("are offered with a link, which pressing the offer leaves in place", async () => {
    const newcomer = orchard.guild.createMember("newcomer");
    const reply = await newcomer.command(channel, "link");
    expect((await newcomer.click(reply, "Remind me before votes close")).text).toMatch(
      /Reminders are on.*calendar\.ics/s,
    );
    expect(newcomer.sees(channel).find(({ id }) => id === reply.message.id).buttons[0].url).toBe(reply.link);
    expect(labelsOf(await newcomer.command(channel, "link"))).toEqual([]);
  });

  it("that fall together are one message in the channel and one DM, even if Discord's reply is lost", async () => {
    const server = await stage.server(dao.governor);
    const role = server.guild.createRole("Voters", { mentionable: true });
    await server.moderator.command(server.channel, "dao settings", { role });
    await linkWallet(server.member, server.channel, BOB);
    await server.member.command(server.channel, "remind");
    const proposals = [];
    for (let at = 0; at < 12; at++) {
      proposals.push(await dao.propose([ALICE, BOB][at % 2].address, `# Matter ${at}`));
      await orchard.node.reachTime((await orchard.node.head()).timestamp + 600);
    }
    await dao.openVoting(proposals.at(-1));
    // A flood is kept quiet, but for what could pass.
    for (const proposal of proposals) await dao.vote(proposal, ALICE.address, "for");
    await dao.vote(proposals[3], BOB.address, "for");
    await expect
      .poll(() => cardsIn(server.channel, "Matter").filter(({ text }) => text.includes("Voting open\n")).length)
      .toBe(12);
    await expect.poll(async () => (await orchard.api(`/proposals/${proposals[3].id}`)).voteCount).toBe(2);

    const losses = ["Reminder to vote on", "Reminder to vote**"].map((words) =>
      stage.discord.inject({ kind: "lost-reply", when: ({ body }) => body?.content?.includes(words) }),
    );
    await orchard.node.reachTime(Number(await dao.contract.proposalDeadline(proposals[0].id)) - 86_400);
    const note = await noteSaying(server.channel, "Reminder to vote on 12 proposals");
    expect(note.content.match(/Matter \d+/g)).toEqual(proposals.map((_, at) => `Matter ${at}`));
    expect(note.pinged.roles).toEqual([role.id]);
    await expect
      .poll(() =>
        server.member
          .dm()
          .messages()
          .map(({ content }) => content),
      )
      .toEqual([expect.stringContaining("on 11 proposals")]);

    await orchard.node.reachTime(Number(await dao.contract.proposalDeadline(proposals[0].id)) - 3600);
    await expect.poll(() => queryOf(stage, "select * from alarms")).toEqual([]);
    await expect.poll(() => queryOf(stage, "select * from direct_messages where state = 'unsent'")).toEqual([]);
    await expect
      .poll(() => queryOf(stage, "select * from posts where kind = 'reminder' and state = 'unsent'"))
      .toEqual([]);
    expect([notesIn(server.channel, "Reminder").length, server.member.dm().messages().length]).toEqual([1, 1]);
    expect(losses.map(({ hits }) => hits)).toEqual([1, 1]);
  });
});

describe("a DAO's deadlines", () => {
  let open;
  beforeAll(async () => {
    await orchard.node.reachTime((await orchard.node.head()).timestamp + 3 * 86_400);
    open = await dao.propose(ALICE.address, `# Trees; shrubs, and ${"é".repeat(80)}\\nEND:VEVENT`);
    await dao.openVoting(open);
    await cardSaying(channel, "Trees; shrubs", "Voting open\n");
  });

  it("are a calendar that a stranger's title cannot break", async () => {
    const response = await fetch(`${orchard.url}/calendar.ics`);
    expect(response.headers.get("content-type")).toBe("text/calendar; charset=utf-8");
    const text = await response.text();
    expect(Math.max(...text.split("\r\n").map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
    const events = text.replaceAll("\r\n ", "").split("BEGIN:VEVENT\r\n");
    const closes = new Date(Number(await dao.contract.proposalDeadline(open.id)) * 1000)
      .toISOString()
      .replace(/[-:]|\.000/g, "");
    expect(events.filter((event) => event.includes("shrubs"))).toEqual([
      expect.stringContaining(`DTSTART:${closes}\r\nSUMMARY:Voting closes: #${open.id} Trees\\; shrubs\\, and éé`),
    ]);
    expect(text.match(/^END:VEVENT/gm)).toHaveLength(events.length - 1);
  });

  it("are in a digest, once a week for a server that asks", async () => {
    const digests = () => cardsIn(channel, "The week of");
    for (const _twice of [1, 2]) await moderator.command(channel, "dao settings", { digest: true });
    expect((await cardSaying(channel, "The week of")).text).toMatch(
      /Vote now\n#\d+ Trees; shrubs.*short of quorum\nPassed, and still to be carried out\n#\d+ Matter 0/s,
    );
    expect(digests()).toHaveLength(1);
    stage.wait(7 * 86_400_000);
    await expect.poll(() => digests().length).toBe(2);
    expect(await queryOf(stage, "select id from posts where kind = 'week'")).toHaveLength(2);
  });

  it("are in a digest when it is turned on again in a week that had nothing to tell", async () => {
    const quiet = await openOrchard(stage);
    const turnOn = () => quiet.moderator.command(quiet.channel, "dao settings", { digest: true });
    await turnOn();
    await expect
      .poll(() => queryOf(stage, "select id from posts where kind = 'week' and state = 'skipped'"))
      .toHaveLength(1);
    await quiet.dao.openVoting(await quiet.dao.propose(ALICE.address, "# At last"));
    await cardSaying(quiet.channel, "At last", "Voting open\n");
    await turnOn();
    await cardSaying(quiet.channel, "The week of", "At last");
  });
});
