import { parseEther } from "ethers";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { cardSaying, labelsOf, NOBODY, threadNamed } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { ALICE, attachedTo, BOB, CAROL, openOrchard } from "../support/month.ts";
import { filledIn, preview, someone } from "../support/proposing.ts";
import { queryOf, tablesMentioning } from "../support/rows.ts";
import { ask, linkWallet } from "../support/signing.ts";
import { withSpaces } from "../support/space-stage.ts";
import { startStage } from "../support/stage.ts";

let stage, orchard, channel, member;

beforeAll(async () => {
  stage = await startStage();
  orchard = await openOrchard(stage);
  ({ channel } = orchard);
});
beforeEach(() => {
  member = orchard.guild.createMember(`m${someone().slice(2, 12)}`);
});
afterAll(() => stage.close());

const propose = (...args) => preview({ member, channel }, ...args);

const stampOf = async (url) => /"stamp":"(.*?)"/.exec(await (await fetch(url)).text())[1];

describe("a draft", () => {
  it("comes back with its options and its file, unless the command gives others", async () => {
    const to = someone();
    await propose("transfer", { to, amount: "2", token: "GOV", quorum: "40" }, "Half done");
    const form = await member.command(channel, "propose transfer");
    expect(filledIn(form)).toMatchObject({ title: "Half done", to, amount: "2", token: "GOV" });
    expect((await member.submit(form, {})).text).toMatch(/Send 2 GOV.*Quorum for this proposal\n40%/s);
    expect((await propose("transfer", { to, amount: "3" })).text).toContain("Send 3 ETH");

    await propose("transfer", { file: { name: "pay.csv", data: `${to},1\n${someone()},2` } });
    expect((await member.submit(await member.command(channel, "propose transfer"), {})).text).toContain(
      "2 payments, 3 ETH in all",
    );
  });

  it.each(["text_file", "file"])(
    "takes its title and text from a Markdown file under %s, with no form",
    async (option) => {
      const text = `Déjà ${option}. `.repeat(900).trim();
      const data = Buffer.from(`\ufeff# From a file\r\n\r\n${text}`, "utf16le");
      const reply = await member.command(channel, "propose transfer", {
        to: someone(),
        amount: "1",
        [option]: { name: "plan.md", data },
      });
      await orchard.submit(reply.link);
      expect((await orchard.newest()).text).toContain(`# From a file\n\n${text}\n\n#proposer=`);
    },
  );

  it("is still to be had from the composer's menu after newer ones", async () => {
    await member.command(channel, "propose compose", {
      text_file: { name: "long.md", data: `# The long one\n${"x".repeat(9000)}` },
    });
    await member.command(channel, "propose transfer");
    expect((await member.command(channel, "propose compose")).text).toContain("Go on with your draft **The long one**");
    await propose("transfer", { to: someone(), amount: "1" }, "A short one");
    const picked = await member.select(await member.command(channel, "propose compose"), "The long one");
    expect(picked.text).toContain("Go on with your draft **The long one**");
  });

  it("keeps the composer's text when a form that was opened earlier is submitted", async () => {
    const first = await propose("transfer", { to: someone(), amount: "1" });
    const form = await member.click(first, "Edit");
    const { link } = await member.command(channel, "propose compose");
    const parts = [1, 2].map(() => ({ kind: "transfer", options: { to: someone(), amount: "1" }, file: null }));
    await ask(link, "save", {
      composition: { title: "Two", text: "Written later.", terms: {}, parts },
      stamp: "one",
      bases: [await stampOf(link)],
    });
    expect(Object.keys(filledIn(await member.click(first, "More options")))).toContain("title");
    expect((await member.submit(form, { title: "Renamed" })).text).toContain("Renamed\nWritten later.");
  });

  it("refuses a file past the limit", async () => {
    const reply = await member.command(channel, "propose signal", {
      text_file: { name: "plan.md", data: "x".repeat(100_001) },
    });
    expect(reply.text).toContain("has 100,001 characters, and a proposal takes 100,000");
  });

  it.each([
    ["signal", { quorum: "60" }, "cannot give one proposal its own quorum"],
    ["setting", { name: "voting-delay", value: "2 days" }, "no way to change this DAO's voting delay"],
    ["setting", { name: "quorum", value: "5" }, "no way to change this DAO's quorum"],
  ])("is refused before any text where the governor cannot do it: %s %j", async (kind, options, words) => {
    const alpha = await stage.server((await deployGovernor(stage.chain.url, "alpha")).address);
    const reply = await alpha.member.command(alpha.channel, `propose ${kind}`, options);
    expect([reply.modal, reply.text]).toEqual([undefined, expect.stringContaining(words)]);
  });

  it("is refused before any text where a space has another type of vote", async () => {
    const space = await withSpaces(stage).space({ voting: { type: "approval" } });
    const reply = await space.member.command(space.channel, "propose snapshot", { type: "weighted" });
    expect([reply.modal, reply.text]).toEqual([undefined, expect.stringContaining("of one type, Approval")]);
  });

  it("can be a copy of a past proposal, with the same payments, notes and calls", async () => {
    const token = await orchard.token("TestERC20USDC", 10n ** 12n);
    const rows = [
      `"Ann, ""the elder""",${someone()},ETH,1.1250,Pruning [east] *twice*`,
      `Bo,${someone()},${token.address},1200.5,`,
      `,${someone()},${token.address},7,Fence`,
    ];
    const { link } = await member.command(channel, "propose compose");
    const parts = [
      {
        kind: "transfer",
        options: {},
        file: { name: "pay.csv", text: ["name,address,token,amount,note", ...rows].join("\n") },
      },
      { kind: "setting", options: { name: "quorum", value: "12" }, file: null },
      { kind: "transfer", options: { to: someone(), amount: "0.5", note: "Seeds" }, file: null },
    ];

    await ask(link, "save", {
      composition: { title: "March", text: "As agreed.", terms: {}, parts },
      stamp: "one",
      bases: [await stampOf(link)],
    });
    await orchard.submit((await ask(link, "submit", { stamp: "one" })).url);
    const march = await orchard.newest();
    await cardSaying(channel, "March");

    const copy = await member.click(
      await member.command(channel, "propose copy", { proposal: `${march.id}` }),
      "Preview",
    );
    expect(copy.text).toContain("This is a duplicate");
    await orchard.submit((await member.submit(await member.click(copy, "Edit"), { title: "April" })).link);
    const april = await orchard.newest();
    expect(april.args.slice(0, 3)).toEqual(march.args.slice(0, 3));
    expect(april.text).toBe(march.text.replace("# March", "# April"));
  });
});

describe("a shared draft", () => {
  it("asks for a sponsor, who submits it from its message", async () => {
    await linkWallet(member, channel, CAROL);
    const held = await propose("transfer", { to: someone(), amount: "1.5" }, "@everyone Dig a pond");
    expect(held.link).toBeUndefined();
    await member.click(held, "Ask for a sponsor");
    const card = await cardSaying(
      channel,
      "Dig a pond",
      `<@${member.id}> asks for a sponsor: someone with at least 100 GOV`,
    );
    expect(card).toMatchObject({ pinged: NOBODY, text: expect.stringContaining("Send 1.5 ETH") });
    expect(card.text).not.toContain(CAROL.address.slice(2, 6));
    await threadNamed(channel, "Dig a pond");

    await member.submit(await member.click(held, "Edit"), { amount: "9" });
    const sponsor = orchard.guild.createMember("sponsor");
    const offer = await sponsor.click(card, "Submit it");
    expect(offer).toMatchObject({ ephemeral: true, text: expect.stringContaining("Send 1.5 ETH") });
    await orchard.dao.propose(ALICE.address, "# @everyone Dig a pond\n\nIt is worth it.", [
      { to: ALICE.address, value: parseEther("9") },
    ]);
    await orchard.submit(offer.link, BOB);
    const done = await cardSaying(channel, "Draft: @", `It has been submitted, as **#${(await orchard.newest()).id}**`);
    expect([done.id, labelsOf(done)]).toEqual([card.id, ["Read in full"]]);
  });

  it("is one message however often it is shared, and goes with /forget", async () => {
    const first = await propose("signal", {}, "Paint the barn");
    await member.click(first, "Share here");
    const card = await cardSaying(channel, "Draft: Paint the barn", "asks for comments");
    await member.click(
      await member.submit(await member.click(first, "Edit"), { text: "Red, not blue." }),
      "Share here",
    );
    expect((await cardSaying(channel, "Draft: Paint the barn", "Red, not blue.")).id).toBe(card.id);
    expect(`${await attachedTo(await orchard.member.click(card, "Read in full"))}`).toBe(
      "# Paint the barn\n\nRed, not blue.",
    );

    await member.command(channel, "forget");
    await expect.poll(() => channel.messages().find(({ id }) => id === card.id).text).toContain("no longer kept");
    expect(await tablesMentioning(stage, member.id)).toEqual([]);
  });

  it("goes nowhere that its author cannot write, and at most five times a day", async () => {
    const closed = orchard.guild.createChannel("notices");
    closed.overwrite(member, { deny: ["SendMessages"] });
    expect((await member.click(await preview({ member, channel: closed }, "signal"), "Share here")).text).toContain(
      "cannot write in this channel",
    );
    const answers = [];
    for (let count = 0; count < 6; count++)
      answers.push((await member.click(await propose("signal"), "Share here")).text);
    expect(answers.map((text) => text.includes("5 drafts a day"))).toEqual([false, false, false, false, false, true]);
  });

  it("is emptied after 30 days", async () => {
    const author = orchard.guild.createMember("author");
    await author.click(await preview({ member: author, channel }, "signal", {}, "Left lying"), "Share here");
    const { id } = await cardSaying(channel, "Draft: Left lying");
    await stage.stop();
    await queryOf(stage, `update shared_drafts set shared_ms = ${Date.now() - 31 * 86_400_000}`);
    await stage.start();
    await expect.poll(() => channel.messages().find((each) => each.id === id).text).toContain("no longer kept");
  });
});
