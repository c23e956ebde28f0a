import { afterAll, beforeAll, expect, it } from "vitest";
import { readConfig } from "../../cli/config.ts";
import { createLog } from "../../cli/log.ts";
import { runGavel } from "../../cli/run-gavel.ts";
import { wordStored } from "../../db/json.ts";
import { freePort } from "../../sandbox/free-port.ts";
import { localAccount, reachTime } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying } from "../support/channel.ts";
import { askPostgres } from "../support/database.ts";
import { linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const alice = localAccount(1);
let stage, dao, near, far, second;

/** The stage has shard 0. It started first, so it has all the jobs that one process does for every server. */
async function startShardOne() {
  const env = { ...stage.env, DISCORD_SHARDS: "1", PORT: `${await freePort()}` };
  second = await runGavel(readConfig(env), createLog("silent", env));
}

const departed = async () =>
  (await askPostgres(stage.env.DATABASE_URL, "select * from departures")).map((row) => row.guild_id);

beforeAll(async () => {
  stage = await startStage({ DISCORD_SHARD_COUNT: "2", DISCORD_SHARDS: "0" });
  await startShardOne();
  dao = await deployLocalDao(stage.chain.url, {
    name: "Sharded",
    membership: { kind: "token", symbol: "GOV", allocations: [{ address: alice.address, amount: "120" }] },
    voting: { delay: "1 hour", period: "5 days" },
  });
  [near, far] = [await stage.server(dao.governor), await stage.server(dao.governor)];
});

afterAll(async () => {
  await second.stop();
  await stage.close();
});

it("gives a role in a server on another process's shard, unless the role has gained powers there", async () => {
  const { guild, channel, moderator, member } = far;
  const role = guild.createRole("Holder");
  await moderator.command(channel, "roles add", { role, requires: "holding", minimum: "100" });
  await linkWallet(member, channel, alice);
  await expect.poll(() => member.roles()).toEqual([role.id]);

  channel.overwrite(role, { allow: ["ManageMessages"] });
  const heir = guild.createMember("heir");
  await linkWallet(heir, channel, alice);
  await expect.poll(() => member.roles()).toEqual([]);
  const problems = async () =>
    (await askPostgres(stage.env.DATABASE_URL, "select problem from role_checks where user_id = $1", [heir.id])).map(
      ({ problem }) => ({ problem: problem && wordStored(problem) }),
    );
  await expect.poll(problems).toEqual([{ problem: expect.stringContaining("Manage Messages in #proposals") }]);
  expect(heir.roles()).toEqual([]);
});

it("posts to channels and forums, and reminds members, while their shard's process is down", async () => {
  const { guild, channel, moderator, member } = far;
  const forum = guild.createChannel("forum", { type: "forum", tags: ["Proposal"], requireTag: true });
  await moderator.command(channel, "dao add", { governor: dao.governor, channel: forum });
  await linkWallet(member, channel, alice);
  await member.command(channel, "remind");
  await second.stop();

  const proposal = await dao.propose(alice.address, "For every shard");
  await dao.openVoting(proposal);
  await cardSaying(near.channel, "For every shard", "Voting open");
  await expect.poll(() => forum.threads().length).toBe(1);
  await cardSaying(forum.threads()[0], "For every shard", "Voting open");
  await reachTime(dao.node, (await dao.contract.proposalDeadline(proposal.id)) - 3600n);
  const reminder = expect.objectContaining({ text: expect.stringContaining("For every shard") });
  await expect.poll(() => member.dm().messages()).toContainEqual(reminder);
});

it("takes a server to have left only on the word of its own shard", async () => {
  await second.stop();
  await stage.stop();
  far.guild.removeBot();
  await stage.start();
  expect(await departed()).toEqual([]);
  await startShardOne();
  expect(await departed()).toEqual([far.guild.id]);
});
