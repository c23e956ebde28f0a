import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { localAccount, startLocalChain } from "../../sandbox/local-chain.ts";
import { cardSaying, threadNamed } from "../support/channel.ts";
import { unescaped } from "../support/followed.ts";
import { testNode } from "../support/governors/node.ts";
import { ALICE, BOB, CAROL, deployTestToken, openOrchard } from "../support/month.ts";
import { someone } from "../support/proposing.ts";
import { queryOf } from "../support/rows.ts";
import { linkWallet } from "../support/signing.ts";
import { stageIn, startSurroundings } from "../support/stage.ts";

let stage, orchard, dao, other;

beforeAll(async () => {
  other = await startLocalChain({ chainId: 8453 });
  const surroundings = await startSurroundings();
  surroundings.env.RPC_URL += `,${other.url}`;
  stage = stageIn(surroundings);
  await stage.start();
  orchard = await openOrchard(stage);
  ({ dao } = orchard);
});
afterAll(async () => {
  await stage.close();
  await other.close();
});

async function serverWith(governor, wallet = BOB) {
  const server = await stage.server(governor);
  const { guild, channel, moderator, member } = server;
  const role = guild.createRole("Earned");
  await linkWallet(member, channel, wallet);
  const run = (name, options) => moderator.command(channel, name, options);
  return {
    ...server,
    role,
    run,
    has: () => expect.poll(() => member.roles().includes(role.id)),
    add: async (options) => unescaped(await run("roles add", { role, ...options })),
  };
}

describe("a role for any token", () => {
  it.each(
    [
      ["TestERC20USDC", { minimum: "2.5" }, [2_500_000n], () => ["transfer", ALICE.address, 1n]],
      ["TestERC721", {}, [1n], (from) => ["transferFrom", from, ALICE.address, 1n]],
      [
        "TestERC1155",
        { token_id: "#4", minimum: "2" },
        [4n, 2n],
        (from) => ["safeTransferFrom", from, ALICE.address, 4n, 1n, "0x"],
      ],
    ].map(([name, options, minted, lose]) => ({ name, options, minted, lose })),
  )("follows a balance of $name on a chain that has no governor", async ({ name, options, minted, lose }) => {
    const token = await deployTestToken(testNode(other.url), name);
    const server = await serverWith();
    expect(await server.add({ requires: "holding", token: token.address, chain: "Base", ...options })).toContain(
      "Gavel now gives",
    );
    await token.send(BOB.address, "mint", BOB.address, ...minted);
    await server.has().toBe(true);
    await token.send(BOB.address, ...lose(BOB.address));
    await server.has().toBe(false);
    await server.run("roles remove", { role: server.role });
  });

  it("is kept while the token's chain does not answer", async () => {
    const [token, server] = [await orchard.token("TestERC20"), await serverWith()];
    await token.send(BOB.address, "mint", BOB.address, 1n);
    await server.add({ requires: "holding", token: token.address, chain: "31337" });
    await server.has().toBe(true);
    stage.rpc.faults = { intercept: ({ method }) => (method === "eth_call" ? "503" : undefined) };
    onTestFinished(() => {
      stage.rpc.faults = {};
    });
    await server.member.command(server.channel, "me");
    await expect.poll(async () => (await server.run("roles list")).text).toContain("The chain is not answering");
    await server.has().toBe(true);
    await server.run("roles remove", { role: server.role });
  });

  it("is refused where the token, its id or its chain is in doubt", async () => {
    const [editions, server] = [await orchard.token("TestERC1155"), await serverWith()];
    const twin = await orchard.token("TestERC20");
    await testNode(other.url).rpc("hardhat_setCode", twin.address, await dao.node.getCode(twin.address));
    for (const [options, words] of [
      [{ token: twin.address }, "on Local chain and Base. Say which"],
      [{ token: editions.address, chain: "31337" }, "Give one in token_id"],
      [{ token: dao.token, chain: "31337", token_id: "1" }, "Only an ERC-1155 is counted by id"],
      [{ token: someone() }, "answers like a token"],
      [{ token: dao.token, chain: "Optimism" }, "no connection to that chain"],
      [{ token: dao.token, requires: "power" }, "token with requires: Holding tokens"],
    ]) {
      expect(await server.add({ requires: "holding", ...options })).toContain(words);
    }
  });
});

it("gives a role for having voted, and takes it back only once a missed vote has closed", async () => {
  const server = await serverWith(dao.governor);
  expect(await server.add({ requires: "voted", minimum: "3", of_last: 2 })).toContain(
    "Nobody can vote on 3 of the last 2",
  );
  expect(await server.add({ requires: "voted", minimum: "1", of_last: 1 })).toContain(
    "voting on 1 of the last 1 proposal in Orchard",
  );
  const idle = server.guild.createMember("idle");
  await linkWallet(idle, server.channel, localAccount(9));
  const first = await dao.propose(ALICE.address, "# First");
  await dao.openVoting(first);
  await dao.vote(first, localAccount(9).address, "for");
  await dao.vote(first, BOB.address, "against");
  await server.has().toBe(true);
  await dao.closeVoting(first);

  const second = await dao.propose(ALICE.address, "# Second");
  await dao.openVoting(second);
  await cardSaying(server.channel, "Second", "Voting open\n");
  await server.member.command(server.channel, "me");
  await expect.poll(() => queryOf(stage, "select * from role_checks where urgent > 0")).toEqual([]);
  expect([server.member.roles(), idle.roles()]).toEqual([[server.role.id], []]);
  await dao.closeVoting(second);
  await server.has().toBe(false);
  await server.run("roles remove", { role: server.role });
});

describe("/dao remove", () => {
  async function configured() {
    const server = await serverWith(dao.governor);
    const ping = server.guild.createRole("Voters", { mentionable: true });
    await server.run("dao settings", { role: ping, quorum: false, min_weight: "50", threads: true });
    await server.run("dao mute", { proposer: CAROL.address });
    await server.run("treasury", { add_address: BOB.address });
    await server.add({ requires: "power", minimum: "100" });
    await server.has().toBe(true);
    const state = async () => [
      (await server.run("dao settings")).text,
      (await server.run("roles list")).text,
      (await server.run("treasury")).text.includes(BOB.address),
    ];
    return { ...server, state, before: await state() };
  }

  it("says what will go before it takes a role, and Undo brings it all back", async () => {
    const server = await configured();
    const question = await server.run("dao remove");
    expect(question.text).toMatch(
      /Nothing has changed yet.*back from 1 member.*the ping role, the notes that are turned off \(quorum\), discussion threads, `min_weight`, 1 muted proposer/s,
    );
    expect(await server.state()).toEqual(server.before);
    const removed = await server.moderator.click(question, "Confirm: remove it");
    await server.has().toBe(false);
    expect((await server.moderator.click(removed, "Undo")).text).toMatch(
      /Now following.*Restored from before its removal: the ping role/s,
    );
    await server.has().toBe(true);
    expect(await server.state()).toEqual(server.before);
  });

  it("is undone by adding the DAO again within 30 days, and not after", async () => {
    const { run, channel, moderator, state, before, has } = await configured();
    await run("dao remove", { confirm: true });
    await has().toBe(false);
    stage.wait(29 * 86_400_000);
    await run("dao add", { governor: dao.governor, channel });
    await has().toBe(true);
    expect(await state()).toEqual(before);

    const removed = await run("dao remove", { confirm: true });
    stage.wait(31 * 86_400_000);
    expect((await moderator.click(removed, "Undo")).text).toContain("There is nothing to undo");
    expect((await run("dao add", { governor: dao.governor, channel })).text).not.toContain("Restored");
    expect((await run("dao settings")).text).toContain("Pings\nNobody");
  });

  it("restores no rule for a role that ranks above the moderator who adds it again", async () => {
    const { run, guild, channel, role } = await configured();
    await run("dao remove", { confirm: true });
    const junior = guild.createMember("junior");
    junior.addRole(guild.createRole("Helpers", { permissions: ["ManageGuild"], position: 1 }));
    const added = await junior.command(channel, "dao add", { governor: dao.governor, channel });
    expect(added.text).toContain("A rule for a role was not restored. Earned is not below your own highest role");
    expect((await run("roles list")).text).not.toContain(role.id);
  });

  it("restores a space as its governor's first stage", async () => {
    const { run, channel, moderator } = await serverWith(dao.governor);
    const { id: space } = stage.snapshot.setSpace({ id: "orchard.eth" });
    await run("dao add-space", { space, channel, dao: dao.governor });
    await moderator.click(await run("dao remove", { dao: space }), "Undo");
    expect((await run("dao remove", { dao: space })).text).toContain("which was paired with it");
  });
});

it("opens no thread for a finished vote when the channel moves", async () => {
  const { run, guild, channel } = await serverWith(dao.governor);
  await run("dao settings", { threads: true });
  const passed = await dao.propose(ALICE.address, "# Passed already");
  await threadNamed(channel, "Passed already");
  await dao.openVoting(passed);
  await dao.vote(passed, ALICE.address, "for");
  await dao.closeVoting(passed);
  await dao.propose(ALICE.address, "# Still to come");
  await threadNamed(channel, "Still to come");
  await cardSaying(channel, "Passed already", "Passed");

  const moved = guild.createChannel("moved");
  await run("dao settings", { channel: moved });
  await cardSaying(moved, "Passed already");
  await expect
    .poll(() => queryOf(stage, `select * from posts where channel_id = '${moved.id}' and due_ms is not null`))
    .toEqual([]);
  expect(moved.threads().map(({ name }) => name)).toEqual([expect.stringContaining("Still to come")]);
});
