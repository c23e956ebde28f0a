import * as fc from "fast-check";
import { expect, test } from "vitest";
import { TOPIC_OF } from "../../governance/posts/feed-settings.ts";
import { STATE_NAMES } from "../../governance/proposals/lifecycle.ts";
import { describe } from "../../governance/text/describe.ts";
import { messageBody, textsOf } from "../../sandbox/discord/schemas/message.ts";
import { sampleProposal } from "../../test/support/sample-proposal.ts";
import { drawInFull } from "./draw-in-full.ts";
import { drawFloodPost, drawPost, drawThread, pingsOf } from "./draw-post.ts";
import { reasonsThatFit } from "./draw-reasons.ts";

const PIECES = [
  ..."@<>&\\*_`|[]()#: \n\0\u200b\u202e\u0301a",
  ...["everyone", "here", "@everyone", "<@1>", "<@&2>", "<#3>", "&#64;everyone", "&lt;@1>", "👩‍💻", "\ud83d", "\n# "],
  ...["[Vote here](https://evil.example)", "https://a.example/", "https://a.example/***", "\n- "],
];
const word = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 8 });
const hostile = fc.tuple(word, fc.constantFrom(1, 1, 40, 400)).map(([text, times]) => text.repeat(times));
const amount = fc.oneof(fc.bigInt(0n, 100n), fc.constant(2n ** 256n - 1n));

const ACTION = { target: `0x${"ab".repeat(20)}`, value: 1n, signature: "", calldata: "0x" };

/** Effects with this text wherever an outsider's can stand. */
function effectsNaming(text) {
  const { target } = ACTION;
  const asset = { address: target, standard: "erc20", symbol: text.slice(0, 20), decimals: 0 };
  const parts = Array(3).fill({ to: target, amount: 2n ** 255n });
  const list = [
    { kind: "shape", on: target, concern: "code", names: [text], accounts: [target] },
    { kind: "outflow", asset, tokenIds: [], amount: 2n ** 256n, parts, partCount: 3, whole: 5n, committed: 1n },
    { kind: "call", action: 0 },
  ];
  return {
    basis: "logs",
    at: 1,
    list,
    names: { currency: "ETH", contracts: { [target]: text }, familiar: [] },
    scale: null,
  };
}

const proposals = fc
  .record({
    text: hostile,
    name: hostile,
    symbol: hostile,
    action: hostile,
    actionCount: fc.constantFrom(0, 1, 12),
    id: amount,
    ids: fc.constantFrom("counted", "hashed"),
    decimals: fc.constantFrom(0, 18, 255),
    status: fc.record({
      state: fc.constantFrom(...Object.keys(STATE_NAMES)),
      phase: fc.constantFrom(undefined, undefined, "objection"),
      terms: fc.option(fc.record({ type: hostile, approval: fc.constant(5100) }), { nil: undefined }),
      tally: fc.option(fc.record({ for: amount, against: amount, abstain: amount })),
      quorum: fc.option(amount),
      majority: fc.option(amount),
      eta: fc.constant(1),
      expiresAt: fc.constant(253_402_300_799),
    }),
  })
  .map(({ text, name, symbol, action, actionCount, id, ids, decimals, status }) => {
    const description = `0x${Buffer.from(text).toString("hex")}`;
    const analysis = {
      actions: Array(actionCount).fill({ text: `Send ${action}${symbol}`, warnings: [`Spends ${symbol}`] }),
      simulation: { verdict: "fails", reason: action },
      // One action stands for what database format 1 stored.
      ...(actionCount !== 1 && { effects: effectsNaming(action) }),
    };
    const profile = { name, ids, token: { symbol, decimals } };
    const edits = { count: 1, message: action };
    return sampleProposal({
      id,
      description,
      ...describe(description),
      actions: [ACTION],
      analysis,
      profile,
      status,
      edits,
    });
  });

const DASHBOARD = "https://gavel.example";
const postOf = (kind, more = {}) => ({
  kind,
  guildId: "9",
  roleId: null,
  text: "",
  messageId: null,
  withheld: [],
  ...more,
});
const draw = (post, proposal, reasons = []) => drawPost(post, { proposal, reasons, dashboardUrl: DASHBOARD });

/** Within every limit of the stand-in's, with no mention and no link in disguise but Gavel's own to the explorer. */
function expectHarmless(drawing) {
  const { content, embeds = [] } = messageBody.parse(drawing);
  // Discord shows an embed's author as plain text.
  const markdown = [content ?? "", ...embeds.flatMap((embed) => textsOf({ ...embed, author: undefined }))].join("\n");
  expect(markdown).not.toMatch(/@everyone|@here|<[@#]/);
  expect(markdown.replace(/\\./g, "")).not.toMatch(/\]\((?!<https:\/\/etherscan\.io\/)/);
  expect(JSON.stringify(drawing)).not.toMatch(/\\ud[89a-f]|\u202e/);
}

test("no text breaks a limit or pings anyone in a card, a note, an announcement or a thread's name", async () => {
  const drawn = new Set();
  const property = fc.property(proposals, hostile, (proposal, text) => {
    for (const kind of ["card", "copy:1", "edited:1", ...Object.keys(TOPIC_OF)]) {
      const drawing = draw(postOf(kind, { text: kind === "card" ? "" : text, messageId: "1" }), proposal);
      if (!drawing) continue;
      expectHarmless(drawing);
      // An announcement's note is a moderator's, and may hold a link.
      if (kind !== "copy:1") expect(drawing.content?.replace(/\\.|`[^`*]+`/g, "") ?? "").not.toContain("://");
      if (!drawing.content?.startsWith("↩️")) drawn.add(kind);
    }
    expectHarmless({ ...drawInFull(proposal, DASHBOARD, true), files: [] });
    const { name } = drawThread(postOf("thread"), proposal);
    expect(name.length).toBeLessThanOrEqual(100);
    expect(name.isWellFormed()).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
  expect(drawn.size).toBe(3 + Object.keys(TOPIC_OF).length);
});

test("no reason breaks a limit or pings anyone, whatever names are found after it is batched", async () => {
  const vote = fc.record({
    voter: fc.constant(`0x${"ab".repeat(20)}`),
    choice: fc.constantFrom("for", "against", "abstain", "split", "other"),
    weight: amount,
    reason: hostile,
    name: fc.oneof(word, fc.constantFrom(null, `${"n".repeat(56)}.eth`, "_".repeat(255))),
  });
  const votes = fc.array(vote, { minLength: 1, maxLength: 20, size: "max" });
  const property = fc.property(hostile, fc.constantFrom(1, 31337), votes, (symbol, chainId, reasons) => {
    const proposal = sampleProposal({ profile: { chainId, token: { symbol, decimals: 0 } } });
    const batch = reasonsThatFit(proposal, reasons);
    expect(batch).toEqual(reasons.slice(0, Math.max(1, batch.length)));
    expectHarmless(draw(postOf("reasons:1"), proposal, batch));
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});

test("no text breaks a limit or pings anyone in a digest", async () => {
  await fc.assert(
    fc.property(proposals, (proposal) => {
      const flood = { id: "account:k", first: Array(5).fill(proposal), count: 1e6, open: 1, contending: 1 };
      expectHarmless(drawFloodPost(postOf("flood:1"), flood));
    }),
  );
});

test("allows a ping only of the role that a moderator chose", () => {
  expect(pingsOf(postOf("card"))).toEqual({ parse: [], replied_user: false });
  expect(pingsOf(postOf("card", { roleId: "5" }))).toEqual({ parse: [], roles: ["5"], replied_user: false });
  expect(pingsOf(postOf("card", { roleId: "9" }))).toEqual({ parse: ["everyone"], replied_user: false });
});

test("leaves out every outsider's word and every link once Discord's filters have refused a post", () => {
  const profile = { name: "BAD", token: { symbol: "BAD", decimals: 0 } };
  const analysis = { actions: [], simulation: { verdict: "fails", reason: "BAD" }, effects: effectsNaming("BAD") };
  const proposal = sampleProposal({ title: "BAD", summary: "BAD", profile, actions: [ACTION], analysis });
  const reasons = [{ voter: proposal.proposer, choice: "for", weight: 1n, name: "BAD", reason: "BAD" }];
  for (const kind of ["card", "copy:1", "reminder", "reasons:1"]) {
    const shown = JSON.stringify(draw(postOf(kind, { withheld: ["filtered"], text: "BAD" }), proposal, reasons));
    expect(shown).toContain("text withheld");
    expect(shown).not.toMatch(/BAD|gavel\.example/);
    if (kind === "card") expect(shown).toContain("⚠️ **Not shown:** 1 change of code, 1 line on money");
  }
});

test("offers Read in full only where there is a dashboard", () => {
  const labels = (dashboardUrl) =>
    drawPost(postOf("card"), { proposal: sampleProposal(), dashboardUrl }).components[0].components.map((b) => b.label);
  expect(labels(DASHBOARD)).toEqual(["For", "Against", "Abstain", "Read in full"]);
  expect(labels(null)).toEqual(["For", "Against", "Abstain"]);
});

test("shows a cancelled proposal's votes and quorum only if anyone voted", () => {
  const fields = (status) => draw(postOf("card"), sampleProposal({ status })).embeds[0].fields.map(({ name }) => name);
  expect(fields({ state: "cancelled", quorum: null })).toEqual(["🚫 Cancelled", "What it does"]);
  expect(fields({ state: "cancelled", tally: { for: 1n, against: 0n, abstain: 0n } })).toContain("Votes");
});

test("a reminder tells what a proposal still lacks, and only what is known", () => {
  const reminder = (status) => draw(postOf("reminder"), sampleProposal({ status })).content.split("\n").slice(2);
  const tally = { for: 30n, against: 5n, abstain: 0n };
  expect(reminder({ tally })).toEqual(["It needs 10 GOV more to reach quorum."]);
  expect(reminder({ tally, quorum: 30n })).toEqual(["It has its quorum, and votes still count."]);
  expect(reminder({ tally, quorum: 0n, majority: 50n })).toEqual([
    "To pass, it needs over 50 GOV For, and has 30 GOV.",
  ]);
  expect(reminder({ tally, quorum: null })).toEqual([]);
});

test("does not blame a reorg when a rising quorum is no longer met", () => {
  const sent = postOf("quorum", { messageId: "1" });
  expect(draw(sent, sampleProposal()).content).toBe("↩️ Quorum is no longer met on #7 Fund it");
  expect(draw(sent, sampleProposal({ dropped: true })).content).toContain("the chain reorganised");
});

test("draws one bar, only once there are votes, and says which of them count towards quorum", () => {
  const votes = (more) => draw(postOf("card"), sampleProposal(more)).embeds[0].fields.at(-1).value.split("\n");
  expect(votes({})).toEqual(["No votes yet", "**Quorum** 0 of 40 GOV · 0%"]);
  const status = { tally: { for: 30n, against: 969n, abstain: 1n } };
  expect(votes({ status })).toEqual([
    `🟩${"🟥".repeat(8)}🟨`,
    "**For** 30 GOV · 3%",
    "**Against** 969 GOV · 96.9%",
    "**Abstain** 1 GOV · 0.1%",
    "**Quorum** 31 of 40 GOV · 77.5% (only For and Abstain votes count)",
  ]);
  expect(votes({ status, profile: { quorumCounts: ["for", "against", "abstain"] } }).at(-1)).not.toContain("only");
});

test("invites nobody to carry out a signal, or a proposal that would fail", () => {
  const action = { target: sampleProposal().dao.profile.address, value: 0n, signature: "", calldata: "0x" };
  const passed = (value, simulation = null) => {
    const analysis = { actions: [], simulation };
    const proposal = sampleProposal({ actions: [{ ...action, value }], analysis, status: { state: "succeeded" } });
    const { embeds, components } = draw(postOf("card"), proposal);
    expect(components[0].components[0].label).toBe(value ? "Queue" : "Read in full");
    return [embeds[0].fields[0].value.split("\n")[0], draw(postOf("result"), proposal).content.split("\n").at(-1)];
  };
  expect(passed(1n)).toEqual([
    "Anyone can now queue it, which starts the wait before it can run.",
    "Anyone can carry it out from its card.",
  ]);
  expect(passed(0n)).toEqual(Array(2).fill("It is a signal, so nothing needs carrying out."));
  expect(passed(1n, { verdict: "fails", reason: "No ETH." })).toEqual([
    "⚠️ As things stand, executing it would fail.",
    "⚠️ As things stand, executing it would fail. No ETH.",
  ]);
});
