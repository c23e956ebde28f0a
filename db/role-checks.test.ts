import { afterAll, expect, it } from "vitest";
import { newDatabase } from "../test/support/database.ts";
import { newFolder } from "../test/support/folder.ts";
import { seedDao } from "../test/support/seed-stores.ts";
import { openDatabase } from "./database.ts";

const db = await openDatabase(await newDatabase(newFolder(afterAll)));
afterAll(() => db.close());

const NOW = 1_800_000_000_000;
const DAY = 86_400_000;
const AT = { chainId: 1, block: 5 };
const { checks } = db.roles;
const guilds = [];

/** A server with a rule and three linked members. Only the last, `z`, has the role. */
async function fresh() {
  const others = [...guilds];
  const guildId = `g${guilds.length}`;
  const daoId = await seedDao(db, guilds.push(guildId), guildId);
  const member = (name) => ({ guildId, userId: `${name}${guildId}` });
  await db.roles.setRule(guildId, { roleId: "r", threshold: { dao: { id: daoId }, measure: "holding", minimum: 1n } });
  for (const name of "abz") await db.wallets.link(member(name), `0x${name}`, NOW);
  await db.roles.addGrant(member("z"), "r");
  const due = (urgency, now = NOW) => checks.due(urgency, now, others, 10);
  return {
    ...{ guildId, daoId, member, due },
    hear: (names, fell, now = NOW) =>
      checks.markOwners(daoId, { accounts: [...names].map((name) => `0x${name}`), fell }, AT, now),
    names: async (urgency, now) => (await due(urgency, now)).map(({ userId }) => userId[0]).join(""),
  };
}

it("puts a holder who sold in the urgency for removals, whatever is heard afterwards", async () => {
  const { daoId, hear, names } = await fresh();
  await hear("az", true);
  await hear("z", false);
  await checks.markHeardSince(0, [daoId], NOW);
  expect([await names("removal"), await names("urgent")]).toEqual(["z", "a"]);
});

it("does the same for a holder whose wallets changed", async () => {
  const { member, names } = await fresh();
  for (const name of "az") await checks.mark(member(name), NOW);
  expect([await names("removal"), await names("urgent")]).toEqual(["z", "a"]);
});

it("does the same for one who sold while being given the role", async () => {
  const { member, hear, due, names } = await fresh();
  await hear("a", false);
  const [check] = await due("urgent");
  await hear("a", true);
  await db.roles.addGrant(member("a"), "r");
  await checks.settle([check], NOW + DAY);
  expect(await names("removal")).toBe("a");
});

it("looks at holders first after a change of rule, and after a reorg", async () => {
  const { guildId, daoId, hear, names } = await fresh();
  for (const time of [NOW, NOW + 1]) {
    await checks.markServer(guildId, time);
    expect(await names("routine")).toMatch(/^z..$/);
  }
  await hear("abz", false);
  await checks.markHeardSince(0, [daoId], NOW);
  expect(await names("urgent")).toMatch(/^z..$/);
});

it("keeps members due, in order, who were marked while the clock was fast", async () => {
  const { guildId, hear, names } = await fresh();
  await checks.markServer(guildId, NOW + DAY);
  await hear("b", false, NOW + DAY);
  await hear("a", false, NOW + DAY + 1);
  expect([await names("urgent"), await names("routine")]).toEqual(["ba", "z"]);
});

it("mends only the times that no right clock could have written", async () => {
  const { member, hear, due, names } = await fresh();
  const mend = () => checks.mendTimes(NOW, { firstRetryMs: 30_000, longestMs: DAY, giveUpMs: 30 * DAY });
  await hear("ab", false);
  await checks.mark(member("z"), NOW);
  await checks.markForgotten(member("z").userId, NOW, NOW + 999 * DAY);
  const [one, other] = await due("urgent");
  await checks.settle([one], NOW + DAY);
  await checks.postpone({ ...other, failures: 2 }, NOW + 120_000, "Down.");
  await mend();
  expect([await names("routine"), await names("urgent")]).toEqual(["", ""]);
  expect(await due("removal")).toMatchObject([{ giveUpAt: NOW + 30 * DAY }]);

  await checks.settle([one], NOW + DAY + 1);
  await checks.postpone({ ...other, failures: 2 }, NOW + 120_001, "Down.");
  await mend();
  expect([await names("routine"), await names("urgent")]).toEqual([one.userId[0], other.userId[0]]);
});
