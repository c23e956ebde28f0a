import { id, parseEther } from "ethers";
import { afterAll, afterEach, beforeAll, expect, it, onTestFinished } from "vitest";
import { SETTLE_MS } from "../../bot/sources/governor/sync/recent-blocks.ts";
import { deployGovernor } from "../support/governors.ts";
import { queryOf } from "../support/rows.ts";
import { startStage } from "../support/stage.ts";

let stage, daos;

beforeAll(async () => {
  stage = await startStage();
  daos = { oz5: await deployGovernor(stage.chain.url, "oz5"), bravo: await deployGovernor(stage.chain.url, "bravo") };
});
afterEach(() => {
  stage.rpc.faults = {};
});
afterAll(() => stage.close());

const isRead = (block) =>
  expect
    .poll(() => queryOf(stage, `select chain_id from cursors where block_number = ${Number(block)}`))
    .toHaveLength(1);
const isBatch = ({ method, params }) => method === "eth_call" && !params[0].to;
const isAbout = (address, { method, params }) => method === "eth_call" && params[0].data.includes(address.slice(2));

/** A server of linked members. The first, the middle and the last hold tokens, and have their own votes. */
async function crowdOf(size, dao = daos.oz5) {
  const { guild, channel, moderator } = await stage.server(dao.address);
  const members = Array.from({ length: size }, (_, at) => guild.createMember(`m${at}`));
  const walletOf = (member) => id(member.id).slice(0, 42);
  const earners = [members[0], members[size / 2], members.at(-1)];
  for (const wallet of earners.map(walletOf)) {
    await dao.give(wallet, parseEther("1"));
    await dao.node.rpc("hardhat_impersonateAccount", wallet);
    await dao.node.rpc("hardhat_setBalance", wallet, "0xffffffffffffffff");
    await dao.contracts.token.send(wallet, "delegate", wallet);
  }
  // Recent blocks are read again, and with a rule in place their logs would have the earners checked twice.
  for (const waitMs of [0, SETTLE_MS + 1000, SETTLE_MS + 1000]) {
    stage.wait(waitMs);
    await dao.node.mine(1);
    await isRead((await dao.node.head()).number);
  }
  const rows = members.map((member) => `('${guild.id}', '${member.id}', '${walletOf(member)}', 0)`);
  await queryOf(stage, `insert into wallets (guild_id, user_id, address, linked_ms) values ${rows}`);
  const role = guild.createRole("Earned");
  onTestFinished(() => role.delete());
  const rowsOf = (table, test) => queryOf(stage, `select user_id from ${table} where guild_id = '${guild.id}' ${test}`);

  return {
    ...{ members, earners, walletOf, role, rowsOf },
    holders: () => members.filter((member) => member.roles().includes(role.id)),
    async add(rule) {
      stage.rpc.calls.length = stage.discord.requests.length = 0;
      expect((await moderator.command(channel, "roles add", { role, ...rule })).text).toContain("Gavel now gives");
    },
    checked: () => expect.poll(() => rowsOf("role_checks", `and due_ms < ${Date.now()} and failures = 0`)).toEqual([]),
    /** The calls to the node that name any member's wallet. */
    readings: () => stage.rpc.calls.filter((call) => members.some((member) => isAbout(walletOf(member), call))),
    asked: () =>
      stage.discord.requests.filter(({ path }) => members.some((one) => path.includes(one.id))).map((it) => it.method),
  };
}

it.each([
  ["holding", "oz5", 2],
  ["power", "oz5", 2],
  ["power", "bravo", 4],
])(
  "a rule for %s on %s reads 210 members in %i calls, and asks Discord only to give",
  async (requires, kind, calls) => {
    const { add, checked, holders, earners, readings, asked } = await crowdOf(210, daos[kind]);
    await add({ requires });
    await checked();
    expect(holders()).toEqual(earners);
    expect(readings().map(isBatch)).toEqual(Array(calls).fill(true));
    expect(asked()).toEqual(["PUT", "PUT", "PUT"]);
  },
);

it("a rule for having voted finds the voters of each round, and asks the node nothing", async () => {
  const { add, checked, holders, earners, walletOf, readings } = await crowdOf(210);
  const proposal = await daos.oz5.propose();
  await daos.oz5.openVoting(proposal);
  for (const voter of earners.slice(1)) await daos.oz5.vote(proposal, walletOf(voter), "for");
  await expect.poll(() => queryOf(stage, "select voter from votes")).toHaveLength(2);
  await expect.poll(() => queryOf(stage, "select state from proposals")).toEqual([{ state: "active" }]);
  await add({ requires: "voted" });
  await checked();
  expect(holders()).toEqual(earners.slice(1));
  expect(readings()).toEqual([]);
});

it("leaves those who wait under a new rule for any token behind whoever links a wallet meanwhile", async () => {
  // More earners than are checked at once, so that some wait.
  const { add, checked, holders, members, walletOf, readings, rowsOf } = await crowdOf(12);
  for (const member of members) await daos.oz5.give(walletOf(member), 1n);
  const slow = stage.discord.inject({ kind: "rate-limit", rate: 1, when: ({ method }) => method === "PUT" });
  onTestFinished(slow.remove);
  await add({ requires: "holding", token: daos.oz5.token });
  // The round's, and those of two looks for changes, of which the first has then ended.
  await expect.poll(() => readings().length).toBeGreaterThan(2);
  expect(await rowsOf("role_checks", "and urgent > 0")).toEqual([]);
  slow.remove();
  await checked();
  expect(holders()).toEqual(members);
});

it.each([
  ["refuses", { message: "execution reverted", code: 3, data: "0x" }],
  ["fails at", { message: "internal error", code: -32603 }],
])("where the node %s a batch, each is read alone, and one bad wallet holds up only its owner", async (_, fault) => {
  const { add, checked, holders, earners, walletOf, rowsOf } = await crowdOf(10);
  const reverted = { message: "execution reverted", code: 3, data: "0x" };
  stage.rpc.faults = {
    intercept: (call) => (isBatch(call) ? fault : isAbout(walletOf(earners[0]), call) ? reverted : undefined),
  };
  await add({ requires: "holding" });
  await checked();
  expect(holders()).toEqual(earners.slice(1));
  expect(await rowsOf("role_checks", "and failures > 0")).toEqual([{ user_id: earners[0].id }]);
});

it("records the role for one who had it by hand, and nothing for one who has left", async () => {
  const { add, checked, earners, role, rowsOf } = await crowdOf(4);
  earners[0].leave();
  earners[1].addRole(role);
  await add({ requires: "holding" });
  await checked();
  expect(await rowsOf("role_grants", "order by user_id")).toEqual(earners.slice(1).map(({ id }) => ({ user_id: id })));
  expect(await rowsOf("role_checks", "and failures > 0")).toEqual([]);
});

it.each(["is heard of", "has no event, but the reading has grown old"])(
  "gives no role to one who sells while their round waits, if the sale %s",
  async (how) => {
    const { add, checked, holders, earners, members, walletOf, asked } = await crowdOf(40);
    const { oz5: dao } = daos;
    const sold = Promise.withResolvers();
    onTestFinished(sold.resolve);
    stage.rpc.faults = {
      intercept: (call) => (isBatch(call) ? sold.promise : undefined),
      hiddenLogBlocks: how === "is heard of" ? 0 : 1,
    };
    await add({ requires: "holding" });
    await expect.poll(() => stage.rpc.calls.some(isBatch)).toBe(true);
    const seller = walletOf(members.at(-1));
    const { blockNumber } = await dao.contracts.token.send(seller, "transfer", dao.stranger, parseEther("1"));
    await isRead(blockNumber);
    if (how !== "is heard of") stage.wait(30_000);
    sold.resolve();
    await checked();
    expect(holders()).toEqual(earners.slice(0, 2));
    expect(asked()).toEqual(["PUT", "PUT"]);
  },
);
