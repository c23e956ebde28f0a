import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn } from "../support/channel.ts";
import { corpus, NEEDS_CORPUS, readCorpus } from "../support/corpus.ts";
import { deployGovernor } from "../support/governors.ts";
import { checkAgainstOpenApi } from "../support/openapi.ts";
import { startStage } from "../support/stage.ts";

/** Far enough apart for one account's proposals to be no flood. */
const UNHURRIED_SECONDS = 61;
const founder = localAccount(0).address;
let stage, counted, hashed, hashedId, guild, channel, moderator, member;

beforeAll(async () => {
  stage = await startStage();
  counted = await deployLocalDao(stage.chain.url, { name: "Counted", membership: { kind: "token" } });
  hashed = await deployGovernor(stage.chain.url, "oz5");
  ({ guild, channel, moderator, member } = await stage.server(counted.governor));
  await moderator.command(channel, "dao add", { governor: hashed.address, channel });
  ({ id: hashedId } = await hashed.propose({ description: "# Hashed one\n## Why\nBecause.\n- first\n- second" }));
  for (let number = 1; number <= 11; number++) {
    await counted.node.send("evm_increaseTime", [UNHURRIED_SECONDS]);
    await counted.propose(founder, `Item ${number}${number === 9 ? " 50%_off" : ""}`);
  }
  await cardSaying(channel, "Item 11");
});
afterAll(() => stage.close());

const titleOf = async (proposal, dao?) => {
  const { embeds, text } = await member.command(channel, "proposal", { proposal, dao });
  return embeds[0]?.title ?? text;
};
const suggestions = async (proposal) =>
  (await member.autocomplete(channel, "proposal", "proposal", { proposal })).map(({ name }) => name);

it("finds a proposal by its number, its id in any form, a pasted link or a suggestion", async () => {
  const [{ name, value }] = await member.autocomplete(channel, "vote", "proposal", { proposal: "7" });
  const cardLink = `https://discord.com/channels/${guild.id}/${channel.id}/${cardsIn(channel, "Item 7")[0].id}`;
  const elsewhere = `https://votes.example/gov/counted/proposal/7?govId=eip155:31337:${counted.governor}`;
  for (const typed of [
    "7",
    "#7",
    " # 7 ",
    "0x07",
    "Proposal 7",
    "7.",
    "(#7),",
    "ITEM 7",
    name,
    value,
    cardLink,
    elsewhere,
  ]) {
    expect(await titleOf(typed), typed).toBe("#7 Item 7");
  }
  const hex = hashedId.toString(16).padStart(64, "0");
  for (const typed of [
    `${hashedId}`,
    `0x${hex}`,
    `#${hex.slice(0, 6).toUpperCase()}`,
    `https://votes.example/p/${hashedId}/`,
  ]) {
    expect(await titleOf(typed), typed).toBe(`#${hex.slice(0, 6)} Hashed one`);
  }
});

it("finds a proposal by words of its title, but never takes a number for those", async () => {
  expect(await titleOf("hashed?")).toContain("Hashed one");
  expect(await titleOf("item 1")).toBe("#1 Item 1");
  expect(await titleOf("item")).toContain("Several proposals have those words");
  for (const typed of ["50", "50%", "9 50"]) expect(await titleOf(typed)).toContain("No such proposal");
});

it("says what to do when it finds none, and finds nothing of a DAO that the server does not follow", async () => {
  for (const typed of ["99", "-1", "'; drop table proposals; --", "9".repeat(6000)]) {
    expect(await titleOf(typed)).toContain("No such proposal");
  }
  const [{ value }] = await member.autocomplete(channel, "proposal", "proposal", { proposal: "7" });
  const other = await stage.server(hashed.address);
  expect((await other.member.command(other.channel, "proposal", { proposal: value })).text).toContain(
    "No such proposal",
  );
});

it("finds a proposal by its card's link to the dashboard, and no other DAO's of that number", async () => {
  const { url } = cardsIn(channel, "Item 7")[0].buttons.find(({ label }) => label === "Read in full");
  expect(await titleOf(url)).toBe("#7 Item 7");
  expect(await titleOf(url.replace("31337:", "1:"))).toContain("No such proposal");
});

it("asks which DAO only when two have that number", async () => {
  const twin = await deployLocalDao(stage.chain.url, { name: "Twin", membership: { kind: "members" } });
  await moderator.command(channel, "dao add", { governor: twin.governor, channel });
  await twin.propose(founder, "The twin's first");
  await cardSaying(channel, "The twin's first");
  expect(await titleOf("1")).toContain("Say which, with the dao option");
  expect(await titleOf("1", " TWIN ")).toBe("#1 The twin's first");
  expect(await titleOf("2")).toBe("#2 Item 2");
  await moderator.command(channel, "dao remove", { dao: "twin" });
});

it("suggests by number or by words of the title", async () => {
  expect(await suggestions("")).toHaveLength(12);
  expect((await suggestions("#1"))[0]).toMatch(/^#1 Item 1 /);
  expect(await suggestions("HASHED o")).toEqual([expect.stringContaining("Hashed one")]);
  expect(await suggestions("%_")).toEqual([expect.stringContaining("50%_off")]);
});

it("lists proposals a page at a time, in place", async () => {
  const first = await member.command(channel, "proposals", { dao: "Counted" });
  expect(first.text).toMatch(/#11 Item 11.*#4 Item 4.*Page 1 of 2 · 11 proposals/s);
  const second = await member.click(first, "Next");
  expect(second.message.id).toBe(first.message.id);
  expect(second.text.match(/#\d+/g)).toEqual(["#3", "#2", "#1"]);
  await expect(member.click(second, "Next")).rejects.toThrow("disabled");
});

it("shows a proposal's whole text, and attaches one that is too long for Discord", async () => {
  const short = await member.command(channel, "proposal", { proposal: `${hashedId}` });
  expect(short.embeds[0].description).toBe("**Why**\nBecause.\n• first\n• second");

  const description = `# ${"T".repeat(249)}🎉\n${"Long words here. ".repeat(1530)}`;
  const { id } = await hashed.propose({ description, from: hashed.voters[1] });
  await cardSaying(channel, "TTTT");
  const { message } = await member.command(channel, "proposal", { proposal: `${id}` });
  expect(await (await fetch(message.attachments[0].url)).text()).toBe(description);

  const bare = guild.createChannel("no-files");
  bare.overwrite(guild.everyone, { deny: ["AttachFiles"] });
  const without = await member.command(bare, "proposal", { proposal: `${id}` });
  expect(without.text).toMatch(/lacks Attach Files.*Long words here/s);
  expect(without.message.attachments).toEqual([]);
  expect((await member.command(bare, "stats", { dao: "Counted" })).text).toContain("Statistics of Counted");
});

it("leaves nobody waiting when Discord refuses a reply", async () => {
  stage.discord.inject({
    kind: "no-route",
    when: ({ method, path }) => method === "PATCH" && path.includes("/webhooks/"),
  });
  expect((await member.command(channel, "help")).text).toContain("Discord would not take Gavel's reply");
});

it("makes moderators of a role that is let in to /dao, but not of one that is let in to /treasury", async () => {
  const { guild, channel } = await stage.server(counted.governor);
  const role = guild.createRole("Stewards");
  const steward = guild.createMember("steward", { roles: [role] });
  for (const name of ["dao", "treasury"]) guild.limitCommand(name, role);
  expect((await steward.command(channel, "dao list")).text).toContain("Counted");
  expect((await steward.command(channel, "treasury", { list: counted.token })).text).toContain("Manage Server");
});

it("lists every command in /help", async () => {
  const { text } = await member.command(channel, "help");
  const names = moderator.commands(channel).map(({ name }) => name);
  for (const name of names.filter((one) => one !== "help")) expect(text).toContain(`\`/${name}\``);
});

describe.skipIf(!corpus)(`real proposals (${NEEDS_CORPUS})`, () => {
  it("each post as a readable card, in requests that Discord's OpenAPI document allows", async () => {
    const dao = await deployGovernor(stage.chain.url, "oz5");
    const server = await stage.server(dao.address);
    const real = readCorpus("proposals.json");
    for (const { description, targets, values, calldatas } of real) {
      const actions = targets.map((target, at) => ({
        target,
        value: BigInt(values[at]),
        signature: "",
        calldata: calldatas[at],
      }));
      await counted.node.send("evm_increaseTime", [UNHURRIED_SECONDS]);
      await dao.propose({ description, actions });
    }
    await expect.poll(() => cardsIn(server.channel).length).toBe(real.length);

    for (const {
      embeds: [{ title, description, fields }],
    } of cardsIn(server.channel)) {
      expect(title).toMatch(/^#[0-9a-f]{6} .{10,}/);
      expect(description.length).toBeGreaterThan(40);
      expect(`${title} ${description}`).not.toMatch(/Untitled|withheld|\\[*#]|\]\(|<\w+>|&nbsp;|\n/);
      expect(fields.find(({ name }) => name === "What it does").value).not.toContain("could not read");
      await server.member.command(server.channel, "proposal", { proposal: title.slice(0, 7) });
    }
    expect(checkAgainstOpenApi(stage.discord.requests)).toEqual([]);
  });
});
