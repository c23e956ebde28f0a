import { id, parseEther } from "ethers";
import { describe, expect, it, onTestFinished } from "vitest";
import { wordStored } from "../../db/json.ts";
import { deployGovernor } from "../support/governors.ts";
import { newWallet } from "../support/new-wallet.ts";
import { queryOf } from "../support/rows.ts";
import { linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const HOUR = 3_600_000;
const HELD = parseEther("100");

/** A Gavel of its own, with one server whose one member has earned each of its roles. */
async function serverWith({ requires = "holding", roleCount = 1, rateLimits = {} } = {}) {
  const stage = await startStage({}, { rateLimits });
  onTestFinished(() => stage.close());
  const dao = await deployGovernor(stage.chain.url, "oz5");
  const { token } = dao.contracts;
  const { guild, channel, moderator, member } = await stage.server(dao.address);
  const roles = Array.from({ length: roleCount }, () => guild.createRole("Earned"));
  for (const role of roles) await moderator.command(channel, "roles add", { role, requires });
  const wallet = await newWallet(stage);
  await dao.give(wallet.address, HELD);
  await token.send(wallet.address, "delegate", wallet.address);
  // Or those logs could be heard after the link, and have the member checked once more.
  const { number } = await dao.node.head();
  await expect.poll(() => queryOf(stage, "select block_number from cursors")).toEqual([{ block_number: number }]);
  await linkWallet(member, channel, wallet);
  const checks = () => queryOf(stage, "select * from role_checks");
  await expect.poll(() => member.roles()).toHaveLength(roleCount);
  await expect.poll(checks).toMatchObject([{ urgent: 0 }]);

  /** Members with a linked wallet each, stored directly since so many sign-ins would take minutes. */
  async function crowd(size, { withRole = false } = {}) {
    const members = Array.from({ length: size }, (_, at) => ({
      userId: guild.createMember(`m${at}`, { roles: withRole ? roles : [] }).id,
      address: id(`${at}`).slice(0, 42),
    }));
    const rows = (rest) => members.map((one) => `('${guild.id}', '${one.userId}', ${rest(one)})`);
    const wallets = rows(({ address }) => `'${address}', 0`);
    await queryOf(stage, `insert into wallets (guild_id, user_id, address, linked_ms) values ${wallets}`);
    if (withRole) await queryOf(stage, `insert into role_grants values ${rows(() => `'${roles[0].id}'`)}`);
    return members.map(({ address }) => address);
  }

  /** Makes calls of the token, as `[from, function, ...arguments]`, in one block. */
  async function inOneBlock(calls) {
    await dao.node.rpc("evm_setAutomine", false);
    for (const [from, name, ...args] of calls) {
      const data = token.abi.encodeFunctionData(name, args);
      await dao.node.rpc("eth_sendTransaction", { from, to: token.address, data, gas: "0x20000" });
    }
    await dao.node.rpc("evm_mine");
    await dao.node.rpc("evm_setAutomine", true);
  }

  return {
    ...{ stage, dao, member, wallet, checks, crowd, inOneBlock },
    airdropTo: (accounts) => accounts.map((account) => [dao.holder, "transfer", account, 1]),
    sale: [wallet.address, "transfer", dao.stranger, HELD],
    loses: () => expect.poll(() => member.roles()).toEqual([]),
  };
}

describe("after an airdrop", () => {
  const CROWD = 120;

  it.each([
    ["sells among others who have the role", "holding", true],
    ["sells their votes", "power", false],
  ])("one who %s loses the role before the rest are read", async (_case, requires, withRole) => {
    const { stage, dao, checks, crowd, inOneBlock, airdropTo, sale, loses } = await serverWith({ requires });
    const accounts = await crowd(CROWD, { withRole });
    // No balance of the crowd's is told until the seller has lost the role.
    const lost = Promise.withResolvers();
    onTestFinished(lost.resolve);
    const isOfCrowd = ({ method, params }) =>
      method === "eth_call" && accounts.some((account) => params[0].data.includes(account.slice(2)));
    stage.rpc.faults = { intercept: (call) => (isOfCrowd(call) ? lost.promise : undefined) };
    const waiting = async () => (await checks()).filter(({ urgent }) => urgent > 0).length;
    const ofNothing = accounts.map((account) => [dao.stranger, "transferFrom", account, dao.stranger, 0]);
    await inOneBlock([...airdropTo(accounts), ...(withRole ? ofNothing : [])]);
    await expect.poll(waiting).toBe(CROWD);
    await inOneBlock([sale]);
    await loses();
    await expect.poll(waiting).toBe(CROWD);
  });

  it("a seller's requests pass those that wait for Discord's rate limit", async () => {
    const rateLimits = { route: { limit: 1, windowMs: 150 } };
    const { stage, member, wallet, crowd, inOneBlock, airdropTo, sale, loses } = await serverWith({ rateLimits });
    const lookUps = () => stage.discord.requests.filter(({ route }) => route.endsWith("/members/:user"));
    const before = lookUps().length;
    await inOneBlock(airdropTo(await crowd(40, { withRole: true })));
    await expect.poll(() => lookUps().length).toBeGreaterThan(before);
    let madeWhenRead;
    stage.rpc.faults = {
      intercept({ method, params }) {
        const isSeller = method === "eth_call" && params[0].data.endsWith(wallet.address.slice(2).toLowerCase());
        if (isSeller) madeWhenRead = lookUps().length;
      },
    };
    await inOneBlock([sale]);
    await loses();
    expect(lookUps().findLastIndex(({ path }) => path.endsWith(member.id)) - madeWhenRead).toBeLessThan(4);
  });

  it("a long wait for giving roles holds up no removal", async () => {
    const rateLimits = { route: { limit: 40, windowMs: HOUR } };
    const { checks, crowd, inOneBlock, airdropTo, sale, loses } = await serverWith({ roleCount: 5, rateLimits });
    await inOneBlock(airdropTo(await crowd(40)));
    await expect
      .poll(async () => (await checks()).map(({ problem }) => wordStored(problem ?? "")).join())
      .toContain("slow down");
    await inOneBlock([sale]);
    await loses();
  });
});

it("a clock that is set back holds up neither a retry nor the sweep", async () => {
  const { stage, dao, member, wallet, checks, inOneBlock, sale, loses } = await serverWith();
  stage.stepClock(2 * HOUR);
  stage.rpc.faults = { intercept: ({ method }) => (method === "eth_call" ? { message: "internal error" } : undefined) };
  await inOneBlock([sale]);
  await expect.poll(checks).toMatchObject([{ problem: expect.any(String) }]);
  stage.stepClock(-2 * HOUR);
  stage.rpc.faults = {};
  await loses();

  stage.stepClock(1000 * HOUR);
  await dao.give(wallet.address, HELD);
  await expect.poll(() => member.roles()).toHaveLength(1);
  await expect.poll(checks).toMatchObject([{ urgent: 0 }]);
  await stage.stop();
  stage.stepClock(-1000 * HOUR);
  member.removeRole({ id: member.roles()[0] });
  await stage.start();
  await expect.poll(() => member.roles()).toHaveLength(1);
});
