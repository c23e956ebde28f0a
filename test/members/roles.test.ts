import { formatEther, parseEther } from "ethers";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { deployGovernor } from "../support/governors.ts";
import { newWallet } from "../support/new-wallet.ts";
import { queryOf } from "../support/rows.ts";
import { linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const HOUR = 3_600_000;
const HOLDING = { requires: "holding", minimum: "100" };
let stage, dao, open;

beforeAll(async () => {
  stage = await startStage();
  dao = await deployGovernor(stage.chain.url, "oz5");
});
afterEach(() => {
  stage.rpc.faults = {};
  stage.discord.clearFaults();
  // Its members would otherwise be swept along with those of later tests.
  for (const role of open?.guild.roles() ?? []) if (role.name === "Earned") role.delete();
  open = undefined;
});
afterAll(() => stage.close());

const sell = (wallet, amount, to = dao.stranger) =>
  dao.contracts.token.send(wallet.address, "transfer", to, parseEther(amount));
const isRead = (block) =>
  expect.poll(async () => Number((await queryOf(stage, "select * from cursors"))[0].block_number)).toBe(Number(block));
const isRoleChange = ({ route }) => route.endsWith("/members/:user/roles/:role");

/** A new server in which a role has this rule. */
async function serverWith(rule, of = dao) {
  const server = await stage.server(of.address);
  const { guild, channel, moderator } = server;
  const role = guild.createRole("Earned");
  const run = async (name, options) => (await moderator.command(channel, `roles ${name}`, options)).text;
  if (rule) expect(await run("add", { role, ...rule })).toContain("Gavel now gives");
  const checkOf = async ({ id }) => (await queryOf(stage, `select * from role_checks where user_id = '${id}'`))[0];
  open = server;

  return {
    ...server,
    role,
    run,
    gains: (member) => expect.poll(() => member.roles()).toContain(role.id),
    loses: (member) => expect.poll(() => member.roles()).not.toContain(role.id),
    fails: (member) => expect.poll(async () => (await checkOf(member))?.problem).toEqual(expect.any(String)),
    /** Waits until Gavel has nothing left to do about this member, and returns their roles. */
    async settled(member) {
      const isIdle = (check) => !check || (check.urgent === 0 && check.problem === null);
      await expect.poll(async () => isIdle(await checkOf(member))).toBe(true);
      return member.roles();
    },
    /** Links a new wallet that holds this many tokens. */
    async link(member, amount = "0") {
      const wallet = await newWallet(stage);
      if (amount !== "0") await of.give(wallet.address, parseEther(amount));
      await linkWallet(member, channel, wallet);
      return wallet;
    },
  };
}

describe("a role for a holding", () => {
  it("selling one's tokens removes the role, and no other, and buying them back restores it", async () => {
    const { guild, channel, member, role, link, gains, loses, run } = await serverWith(HOLDING);
    const other = guild.createRole("Other");
    member.addRole(other);
    const wallet = await link(member, "100");
    await gains(member);
    expect(await run("list")).toContain(`<@&${role.id}> for holding at least 100 GOV in Five Governor · 1 member`);
    expect((await member.command(channel, "me")).text).toMatch(/for holding at least 100 .* \*\*yours/);

    await sell(wallet, "0.000000000000000001");
    await loses(member);
    expect(member.roles()).toEqual([other.id]);
    await dao.give(wallet.address, 1n);
    await gains(member);
  });

  it("adds up a member's wallets, stays through a move between them, and goes with an unlinked one", async () => {
    const { channel, member, link, gains, loses, settled, guild } = await serverWith(HOLDING);
    const first = await link(member, "60");
    expect(await settled(member)).toEqual([]);
    const second = await link(member, "40");
    await gains(member);

    await sell(first, "60", second.address);
    await member.command(channel, "me");
    await settled(member);
    const changes = stage.discord.requests.filter((one) => isRoleChange(one) && one.path.includes(guild.id));
    expect(changes.map(({ method }) => method)).toEqual(["PUT"]);
    await member.command(channel, "unlink", { wallet: second.address });
    await loses(member);
  });

  it("moves with a wallet that another member takes, and only in that server", async () => {
    const elsewhere = await serverWith(HOLDING);
    const { guild, channel, member, link, gains, loses } = await serverWith(HOLDING);
    const twin = elsewhere.guild.createMember("member", { sameUserAs: member });
    const wallet = await link(member, "100");
    await gains(member);
    expect(twin.roles()).toEqual([]);
    await linkWallet(twin, elsewhere.channel, wallet);
    await elsewhere.gains(twin);

    const taker = guild.createMember("taker");
    await linkWallet(taker, channel, wallet);
    await gains(taker);
    await loses(member);
    expect(twin.roles()).toEqual([elsewhere.role.id]);
    elsewhere.role.delete();
  });

  it("costs one call for a member's transfer, and none for anyone else's", async () => {
    const { member, link, gains, loses, settled } = await serverWith(HOLDING);
    const wallet = await link(member, "100");
    await gains(member);
    await isRead((await dao.node.head()).number);
    await settled(member);

    stage.rpc.calls.length = 0;
    await isRead((await dao.give(dao.stranger, 1n)).blockNumber);
    await settled(member);
    expect(stage.rpc.count("eth_call")).toBe(0);
    await sell(wallet, "1");
    await loses(member);
    expect(stage.rpc.count("eth_call")).toBe(1);
    const asked = stage.rpc.calls
      .filter(({ method }) => method === "eth_getLogs")
      .map(({ params }) => params[0].address);
    expect(asked[0]).toEqual(expect.arrayContaining([dao.address, dao.token]));
  });

  it("is left with someone who was given it by hand and never earned it", async () => {
    const { member, role, link, settled } = await serverWith(HOLDING);
    member.addRole(role);
    await link(member, "1");
    expect(await settled(member)).toEqual([role.id]);
  });

  it("counts NFTs, and takes no fraction of one", async () => {
    const nft = await deployGovernor(stage.chain.url, "oz5-nft");
    const { member, role, link, gains, run } = await serverWith({ requires: "holding", minimum: "2" }, nft);
    expect(await run("add", { role, requires: "holding", minimum: "1.5" })).toContain("whole number");
    await nft.give((await link(member)).address, 2n);
    await gains(member);
  });
});

describe("a role for voting power", () => {
  it.each(["oz5", "bravo"])("follows delegation and the delegator's sale, on %s", async (variant) => {
    const of = variant === "oz5" ? dao : await deployGovernor(stage.chain.url, variant);
    const minimum = formatEther(10n * of.share);
    const { member, link, gains, loses, settled } = await serverWith({ requires: "power", minimum }, of);
    const wallet = await link(member, minimum);
    expect(await settled(member)).toEqual([]);
    await of.contracts.token.send(of.holder, "delegate", wallet.address);
    await gains(member);
    await of.contracts.token.send(of.holder, "transfer", of.stranger, 1n);
    await loses(member);
  });
});

describe("when something fails", () => {
  const failing = (failure) => ({ intercept: ({ method }) => (method === "eth_call" ? failure : undefined) });

  it.each([
    ["is down", { down: true }],
    ["refuses calls", failing({ message: "internal error", code: -32603 })],
    ["says that the token reverts", failing({ message: "execution reverted", code: 3, data: "0x" })],
    ["is back before the purchase", { lagBlocks: 1 }],
  ])("a node that %s strips no role", async (_case, faults) => {
    const { member, role, link, settled, fails, run } = await serverWith(HOLDING);
    await isRead((await dao.give((await link(member)).address, parseEther("100"))).blockNumber);
    expect(await settled(member)).toEqual([role.id]);
    stage.rpc.faults = faults;
    stage.wait(13 * HOUR);
    await fails(member);
    expect(member.roles()).toEqual([role.id]);
    expect(await run("list")).toMatch(/1 member waiting.*keeps trying/);
  });

  it("the sweep finds a sale whose event never came", async () => {
    const { member, link, gains, loses, settled, role } = await serverWith(HOLDING);
    const wallet = await link(member, "100");
    await gains(member);
    await settled(member);
    stage.rpc.faults = { hiddenLogBlocks: 1 };
    await isRead((await sell(wallet, "100")).blockNumber);
    expect(await settled(member)).toEqual([role.id]);
    stage.wait(13 * HOUR);
    await loses(member);
  });

  it("a reorg that undoes a purchase takes the role back", async () => {
    const { member, link, gains, loses } = await serverWith(HOLDING);
    const wallet = await link(member);
    const snapshot = await dao.node.rpc("evm_snapshot");
    // The check after linking may see the block first, and a reorg of one that was never read is left to the sweep.
    await isRead((await dao.give(wallet.address, parseEther("100"))).blockNumber);
    await gains(member);
    await dao.node.rpc("evm_revert", snapshot);
    await dao.node.mine(2);
    await loses(member);
  });

  it("a role whose giving Discord never confirmed is still taken back, for a sale while Gavel was stopped", async () => {
    const { member, link, gains, loses } = await serverWith(HOLDING);
    stage.discord.inject({ kind: "error-after", rate: 1, when: isRoleChange });
    const wallet = await link(member, "100");
    await gains(member);
    await stage.stop();
    stage.discord.clearFaults();
    await sell(wallet, "100");
    await stage.start();
    await loses(member);
  });

  it.each([
    ["moved above Gavel's", { position: 15 }, "drag Gavel's role above it"],
    ["given moderator powers", { permissions: ["BanMembers"] }, "Ban Members"],
  ])("a role that is later %s is withheld until that is mended", async (_case, change, words) => {
    const { member, role, link, gains, fails, run } = await serverWith({ requires: "linked" });
    role.edit(change);
    await link(member);
    await fails(member);
    expect(member.roles()).toEqual([]);
    expect(await run("list")).toMatch(new RegExp(`Not being given.*${words}`));
    role.edit({ position: 1, permissions: [] });
    await gains(member);
  });

  it("a role that was taken by hand, as by leaving the server, comes back with /me", async () => {
    const { channel, member, role, link, gains, settled } = await serverWith({ requires: "linked" });
    await link(member);
    expect(await settled(member)).toEqual([role.id]);
    member.removeRole(role);
    await member.command(channel, "me");
    await gains(member);
  });

  it("a member who has left, and a role that was deleted, drop out of the list", async () => {
    const { member, role, link, gains, run } = await serverWith({ requires: "linked" });
    await link(member);
    await gains(member);
    member.leave();
    await run("add", { role, requires: "linked" });
    await expect.poll(() => run("list")).toContain("0 members");
    role.delete();
    expect(await run("list")).toContain("gives no role");
  });
});

describe("/roles", () => {
  it("applies a new or changed rule to those who linked before, and takes a removed role back", async () => {
    const { member, role, link, gains, loses, run } = await serverWith(null);
    await link(member, "50");
    expect(await run("add", { role, requires: "holding" })).toContain("holding any GOV");
    await gains(member);
    expect(await run("add", { role, ...HOLDING })).toContain("Until now it was for holding any GOV");
    await loses(member);
    await run("add", { role, requires: "linked" });
    await gains(member);
    expect(await run("remove", { role })).toContain("taken back from the 1 member");
    await loses(member);
  });

  it("leaves a removed role with its holders if asked to", async () => {
    const { channel, member, role, link, gains, run, settled } = await serverWith({ requires: "linked" });
    await link(member);
    await settled(member);
    await gains(member);
    expect(await run("remove", { role, keep: true })).toContain("stays with the 1 member");
    await member.command(channel, "unlink");
    expect(await settled(member)).toEqual([role.id]);
    expect(await run("remove", { role })).toContain("does not give Earned");
  });

  it("takes back a DAO's roles when the server stops following it", async () => {
    const { channel, moderator, member, role, link, gains, loses, run } = await serverWith(HOLDING);
    await link(member, "100");
    await gains(member);
    expect((await moderator.command(channel, "dao remove", { confirm: true })).text).toContain(`<@&${role.id}>`);
    await loses(member);
    expect(await run("list")).toContain("gives no role");
  });

  it("refuses a role that Gavel cannot or must not give, and says why", async () => {
    const { guild, channel, role, run } = await serverWith(null);
    const refusal = (chosen) => run("add", { role: chosen, requires: "linked" });
    expect(await refusal(guild.everyone)).toContain("Everyone has that role");
    expect(await refusal(guild.botRole)).toContain("managed by Discord or by an app");
    expect(await refusal(guild.createRole("High", { position: 15 }))).toContain("not below Gavel's own highest role");
    expect(await refusal(guild.createRole("Boss", { permissions: ["Administrator"] }))).toContain("(Administrator)");
    channel.overwrite(role, { allow: ["ManageMessages"] });
    expect(await refusal(role)).toContain("(Manage Messages in #proposals)");
    channel.overwrite(role, {});
    guild.botRole.edit({ permissions: [] });
    expect(await refusal(role)).toContain("lacks the Manage Roles permission");
    expect(await run("list")).toContain("gives no role");
  });

  it("does not count what everyone may do as a moderator's power", async () => {
    const { guild, run } = await serverWith(null);
    const permissions = ["ViewChannel", "SendMessages", "UseApplicationCommands", "MentionEveryone"];
    guild.everyone.edit({ permissions });
    expect(await run("add", { role: guild.createRole("Earned", { permissions }), requires: "linked" })).toContain(
      "now gives",
    );
  });

  it("lets no moderator set up or remove a role that is not below their own", async () => {
    const { guild, channel, role } = await serverWith({ requires: "linked" });
    role.edit({ position: 6 });
    const own = guild.createRole("Junior", { position: 5, permissions: ["ManageGuild"] });
    const junior = guild.createMember("junior", { roles: [own] });
    for (const [name, options] of Object.entries({ add: { role, ...HOLDING }, remove: { role } })) {
      expect((await junior.command(channel, `roles ${name}`, options)).text).toContain("not below your own highest");
    }
  });

  it("refuses a minimum that is zero, unclear or meaningless", async () => {
    const { role, run } = await serverWith(null);
    for (const [rule, words] of [
      [{ requires: "holding", minimum: "0" }, "Every wallet has at least 0"],
      [{ requires: "power", minimum: "1,000" }, "ambiguous"],
      [{ requires: "power", minimum: "-1" }, "negative"],
      [{ requires: "linked", minimum: "5" }, "takes no minimum"],
      [{ requires: "holding", dao: "nobody" }, "no DAO by that name"],
    ]) {
      expect(await run("add", { role, ...rule })).toContain(words);
    }
  });

  it("takes twenty rules, and lists them all", async () => {
    const { guild, run } = await serverWith(null);
    const add = () => run("add", { role: guild.createRole("Earned"), requires: "linked" });
    for (let count = 0; count < 20; count++) await add();
    expect(await add()).toContain("up to 20 roles");
    expect((await run("list")).match(/<@&\d+>/g)).toHaveLength(20);
  });
});
