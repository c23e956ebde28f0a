import { afterAll, beforeAll, expect, it } from "vitest";
import { cardSaying, cardsIn } from "../support/channel.ts";
import { askPostgres, newDatabase } from "../support/database.ts";
import { deployGovernor } from "../support/governors.ts";
import { healthOf, METRICS_TOKEN } from "../support/health.ts";
import { startStage } from "../support/stage.ts";
import { startTcpProxy } from "../support/tcp-proxy.ts";

const WORDS = "Gavel cannot reach its PostgreSQL database";
let url, proxy, stage, dao, channel, member, problems, metrics;

beforeAll(async () => {
  url = await newDatabase();
  proxy = await startTcpProxy(url);
  stage = await startStage({ METRICS_TOKEN, DATABASE_URL: proxy.url });
  ({ problems, metrics } = healthOf(stage));
  dao = await deployGovernor(stage.chain.url, "oz5");
  ({ channel, member } = await stage.server(dao.address));
});
afterAll(async () => {
  await stage.close();
  proxy.close();
});

it("names an outage everywhere, blames no node, says each thing once, and catches up", async () => {
  const leaving = await stage.server(dao.address);
  const { link } = await member.command(channel, "link");
  await expect.poll(problems).toEqual([]);
  stage.logged.length = 0;

  proxy.refuse();
  await expect.poll(problems).toEqual([expect.stringContaining(WORDS)]);
  leaving.guild.removeBot();
  await dao.propose({ description: "# Made in an outage" });
  expect(await metrics()).toContain('gavel_database_fault{cause="unreachable"} 1');
  expect((await member.command(channel, "proposals")).text).toContain(WORDS);
  const page = await fetch(link);
  expect([page.status, await page.text()]).toEqual([503, expect.stringContaining(WORDS)]);
  await expect.poll(() => stage.logged.join()).toContain('"cause":"unreachable"');
  await expect.poll(() => stage.logged.join()).toContain("Could not record a change in a server");
  const complaints = stage.logged.filter((line) => /"level":"(warn|error)"/.test(line));
  expect(complaints.filter((line) => !line.includes(WORDS))).toEqual([]);
  expect(new Set(complaints.map((line) => JSON.parse(line).msg)).size).toBe(complaints.length);

  proxy.mend();
  await cardSaying(channel, "Made in an outage");
  await expect.poll(problems).toEqual([]);
  expect(cardsIn(channel)).toHaveLength(1);
  await expect
    .poll(() => askPostgres(url, "select guild_id from departures"))
    .toEqual([{ guild_id: leaving.guild.id }]);
});

it("names a table that is gone, until it is back", async () => {
  await askPostgres(url, "alter table follows rename to elsewhere");
  await expect.poll(problems).toEqual([expect.stringContaining("has been emptied")]);
  await askPostgres(url, "alter table elsewhere rename to follows");
  await expect.poll(problems).toEqual([]);
});
