import { afterAll, expect, it } from "vitest";
import { phrase } from "../governance/effects/phrase.ts";
import { newDatabase } from "../test/support/database.ts";
import { newFolder } from "../test/support/folder.ts";
import { queryOf } from "../test/support/rows.ts";
import { MEMBER, seedDao, seedProposal } from "../test/support/seed-stores.ts";
import { openDatabase } from "./database.ts";

const url = await newDatabase(newFolder(afterAll));
const db = await openDatabase(url);
afterAll(() => db.close());

const NOW = 1_800_000_000_000;
const RELEASED = '["Elders"] is managed by Discord or by an app, so nobody else can give it. Create an ordinary role.';
const stored = async (column, table, guildId) => {
  const query = `select ${column} as text from ${table} where guild_id = '${guildId}'`;
  return (await queryOf({ env: { DATABASE_URL: url } }, query)).map(({ text }) => text);
};

it.each([
  {
    what: "a code with a list",
    problem: phrase("channelLacks", "votes", "Send Messages", "Embed Links"),
    text: '["channelLacks","votes","Send Messages","Embed Links"]',
    words:
      "Gavel lacks the Send Messages and Embed Links permissions in #votes. Allow that under Edit Channel > Permissions.",
  },
  {
    what: "a code with amounts",
    problem: phrase("gasOverCap", 2000n, 1000n),
    text: '["gasOverCap",{"$bigint":"2000"},{"$bigint":"1000"}]',
    words: "This needs 2,000 gas, and Gavel pays for at most 1,000.",
  },
  { what: "a sentence of the first release", problem: RELEASED, text: RELEASED, words: RELEASED },
])("keeps $what as it is, and shows it in words", async ({ what: guildId, problem, text, words }) => {
  const daoId = await seedDao(db, guildId.length, guildId, guildId);
  const proposal = await seedProposal(db, daoId, 1);
  await db.posts.addBlocked({ ...proposal, status: { ...proposal.status, state: "queued" } }, problem, NOW);
  const [notice] = (await db.outbox.due(NOW, [], 100)).filter((post) => post.guildId === guildId);
  expect(notice).toMatchObject({ kind: "blocked:execute", text: words });
  await db.outbox.postpone(notice, problem, NOW);
  expect(await db.posts.problems(guildId, daoId)).toMatchObject([{ problem: words }]);

  await db.roles.addGrant({ ...MEMBER, guildId }, "role");
  await db.roles.checks.mark({ ...MEMBER, guildId }, NOW);
  const check = (await db.roles.checks.due("removal", NOW, [], 100)).find((one) => one.guildId === guildId);
  await db.roles.checks.postpone(check, NOW, problem);
  expect(await db.roles.checks.problems(guildId)).toEqual([{ problem: words, members: 1 }]);

  expect(await stored("text", "posts", guildId)).toEqual([text]);
  expect(await stored("problem", "posts", guildId)).toEqual([text]);
  expect(await stored("problem", "role_checks", guildId)).toEqual([text]);
});
