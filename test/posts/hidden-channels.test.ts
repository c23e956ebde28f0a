import { afterAll, beforeAll, expect, it } from "vitest";
import { cardSaying, labelsOf } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { newWallet } from "../support/new-wallet.ts";
import { linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const CONFIRM = "Confirm: it has no powers there";
let stage, dao;

beforeAll(async () => {
  stage = await startStage();
  dao = await deployGovernor(stage.chain.url, "oz5");
});
afterAll(() => stage.close());

/** A server with a channel that Gavel cannot see, in which the role may delete messages. */
async function serverWithSecret() {
  const server = await stage.server(dao.address);
  const { guild, channel, moderator } = server;
  const role = guild.createRole("Earned");
  function hide(hidden = guild.createChannel("staff")) {
    hidden.overwrite(guild.bot, { deny: ["ViewChannel"] });
    return hidden;
  }
  const staff = hide();
  staff.overwrite(role, { allow: ["ManageMessages"] });
  return {
    ...{ ...server, role, staff, hide },
    add: (rule = {}, by = moderator) => by.command(channel, "roles add", { role, requires: "linked", ...rule }),
    list: async () => (await moderator.command(channel, "roles list")).text,
  };
}

it("names the channels that it could not check, and gives the role only once a moderator confirms", async () => {
  const { channel, moderator, member, role, staff, add, list } = await serverWithSecret();
  await linkWallet(member, channel, await newWallet(stage));
  const asked = await add();
  expect(asked.text).toContain(`could not check <@&${role.id}> in 1 channel that it cannot see: <#${staff.id}>`);
  expect(await list()).toContain("gives no role");

  await stage.stop();
  await stage.start();
  expect((await moderator.click(asked, CONFIRM)).text).toContain("Gavel now gives");
  await expect.poll(() => member.roles()).toEqual([role.id]);
  expect(await list()).toContain(`cannot look for moderator powers in 1 channel that it cannot see: <#${staff.id}>`);
});

it.each([
  ["holding", "12.5", "holding at least 12.5 GOV"],
  ["power", `1${"0".repeat(59)}`, "having at least 100,000,000"],
])("confirms a rule of %s as it was typed", async (requires, minimum, words) => {
  const { moderator, add } = await serverWithSecret();
  expect((await moderator.click(await add({ requires, minimum }), CONFIRM)).text).toContain(words);
});

it("checks again on confirming, and asks again about a channel that was hidden since", async () => {
  const { guild, moderator, staff, hide, add } = await serverWithSecret();
  const asked = await add();
  const other = hide();
  const again = await moderator.click(asked, CONFIRM);
  expect(again.text).toContain(`2 channels that it cannot see: <#${staff.id}> <#${other.id}>`);
  staff.overwrite(guild.bot, {});
  expect((await moderator.click(again, CONFIRM)).text).toContain("(Manage Messages in #staff)");
});

it("still asks after a command has named the channel", async () => {
  const { channel, moderator, staff, add } = await serverWithSecret();
  await moderator.command(channel, "dao settings", { channel: staff });
  expect((await add()).text).toContain(`<#${staff.id}>`);
});

it("asks within Discord's limits about 200 channels", async () => {
  const { moderator, hide, add, list } = await serverWithSecret();
  for (let count = 1; count < 200; count++) hide();
  const asked = await add();
  expect(asked.text).toMatch(/200 channels .* and 165 more/);
  await moderator.click(asked, CONFIRM);
  expect(await list()).toContain("and 165 more");
});

it("takes the answer as an option from one who has the command without Manage Server", async () => {
  const { guild, add } = await serverWithSecret();
  const keepers = guild.createRole("Keepers", { position: 5 });
  guild.limitCommand("roles", keepers);
  const keeper = guild.createMember("keeper", { roles: [keepers] });
  const asked = await add({}, keeper);
  expect([labelsOf(asked), asked.text]).toEqual([[], expect.stringContaining("confirm:True")]);
  expect((await add({ confirm: true }, keeper)).text).toContain("Gavel now gives");
});

it("shows no false name and believes no false overwrite once a DAO's channel is hidden", async () => {
  const { guild, channel, moderator, role, hide } = await serverWithSecret();
  await dao.openVoting(await dao.propose({ description: "# Unseen" }));
  await cardSaying(channel, "Unseen");
  const lobby = guild.createChannel("lobby");
  hide(channel);
  const run = async (name, options) => (await moderator.command(lobby, name, options)).text;
  expect(await run("announce", { proposal: "Unseen" })).toContain("lacks the View Channel");
  expect(await run("dao settings", { role })).toContain("lacks the View Channel");
  for (const name of ["dao settings", "dao check"]) expect(await run(name)).not.toMatch(/hidden|threads wait/);
  stage.discord.inject({ kind: "no-route", when: ({ route }) => route === "/channels/:channel" });
  expect(await run("dao check")).toContain("View Channel permission in that channel");
});
