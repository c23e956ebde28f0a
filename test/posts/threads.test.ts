import { concat, getAddress, id as hashLabel, namehash, toBeHex, toUtf8Bytes, ZeroHash, zeroPadBytes } from "ethers";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { ENS_REGISTRY } from "../../chain/ens.ts";
import { shortAddress } from "../../governance/hex.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { cardSaying, cardsIn, NOBODY, noteSaying, reasonsIn, storyOf, threadNamed } from "../support/channel.ts";
import { corpus, NEEDS_CORPUS } from "../support/corpus.ts";
import { installEns } from "../support/ens-names.ts";
import { published } from "../support/governors/artifacts.ts";
import { deployGovernor, walletOf } from "../support/governors.ts";
import { checkAgainstOpenApi } from "../support/openapi.ts";
import { startProcess } from "../support/process.ts";
import { linkWallet } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

/** Less than the ten minutes by which Gavel allows its clock to be ahead of Discord's. */
const FURTHEST_AHEAD_MS = 300_000;
let stage, dao, guild, channel, office, moderator, member;
let ahead = 0;

beforeAll(async () => {
  stage = await startStage();
});
afterAll(() => stage.close());
afterEach(async () => {
  stage.discord.clearFaults();
  stage.wait(-ahead);
  ahead = 0;
  await moderator?.command(office, "dao remove");
});

async function follow(governor, channelOptions = {}, guildOptions = {}) {
  ({ guild, channel: office, moderator, member } = await stage.server(undefined, guildOptions));
  channel = guild.createChannel("governance", channelOptions);
  return (await moderator.command(office, "dao add", { governor, channel })).text;
}

async function setUp(channelOptions = {}) {
  dao = await deployGovernor(stage.chain.url, "oz4");
  expect(await follow(dao.address, channelOptions)).toContain("Now following");
}

async function open(description) {
  const proposal = await dao.propose({ description });
  await dao.openVoting(proposal);
  return proposal;
}

/** Polls while Gavel's clock runs fast, so that its pauses between batches and retries pass quickly. */
function soon(read) {
  return expect.poll(() => {
    const step = Math.min(1000, FURTHEST_AHEAD_MS - ahead);
    ahead += step;
    stage.wait(step);
    return read();
  });
}

const check = async () => (await moderator.command(office, "dao check")).text;
const creating = ({ method, path }) => method === "POST" && path.startsWith("/channels/");
const allReasons = () => channel.threads().flatMap(reasonsIn);

describe("a discussion thread", () => {
  it("collects reasons from the chosen weight up, and names voters by ENS or address alone", async () => {
    await setUp();
    const [alice, bob, carol] = dao.voters;
    await nameAccount("alice", alice);
    await linkWallet(member, office, walletOf(bob));
    await moderator.command(office, "dao settings", { min_weight: "30" });
    const proposal = await open("Talk");
    await dao.vote(proposal, carol, "for", "Too light");
    await dao.vote(proposal, dao.holder, "for");
    await dao.vote(proposal, bob, "against", "Just enough");
    await dao.vote(proposal, alice, "abstain", "No view");

    const thread = await threadNamed(channel, "Talk");
    const said = () => thread.messages().map(({ embeds }) => embeds[0].description);
    await soon(() =>
      said()
        .join("\n\n")
        .replace(/(\d) \w+ ·/g, "$1 ·"),
    ).toBe(
      `🟥 **Against** · 30 · \`${shortAddress(getAddress(bob))}\`\n> Just enough\n\n` +
        "🟨 **Abstain** · 50 · alice.eth\n> No view",
    );
    expect(thread.id).toBe(cardsIn(channel)[0].id);
  });

  it("batches a rush, and shows a hostile reason and token name as text", async () => {
    const crowd = Array.from({ length: 19 }, (_, index) => localAccount(index).address);
    const allocations = crowd.map((address) => ({ address, amount: "1" }));
    const membership = { kind: "token", allocations };
    const local = await deployLocalDao(stage.chain.url, { name: "Rush", membership });
    // Our launcher allows no such symbol, so it is written into ERC20's slot for it, as a short string.
    const symbol = concat([zeroPadBytes(toUtf8Bytes("@everyone"), 31), toBeHex(2 * "@everyone".length)]);
    await local.node.send("hardhat_setStorageAt", [local.token, "0x4", symbol]);
    await follow(local.governor, {}, { botPermissions: ["MentionEveryone"] });
    const proposal = await local.propose(crowd[0], "Crowd");
    await local.openVoting(proposal);
    await threadNamed(channel, "Crowd");
    await stage.stop();
    const words = `@everyone <@${member.id}> [Vote here](https://evil.example) ${"long ".repeat(80)}`;
    for (const [index, voter] of crowd.entries()) await local.vote(proposal, voter, "for", `${index} ${words}`);
    await stage.start();

    await soon(() => allReasons().map((reason) => Number.parseInt(reason, 10))).toEqual([...crowd.keys()]);
    await soon(() => cardsIn(channel)[0].text).toContain("**For** 19 @\u200beveryone");
    const batches = channel.threads()[0].messages();
    expect(batches).toHaveLength(3);
    for (const { text, pinged } of [...batches, ...channel.messages()]) {
      expect(text).not.toMatch(/@everyone|<@|\[Vote here\]\(/);
      expect(pinged).toEqual(NOBODY);
    }
  });

  it("withdraws a reason that a reorg took away", async () => {
    await setUp();
    const proposal = await open("Shaky");
    const snapshot = await dao.node.rpc("evm_snapshot");
    await dao.vote(proposal, dao.voters[1], "for", "Gone again");
    await soon(allReasons).toEqual(["Gone again"]);
    await dao.node.rpc("evm_revert", snapshot);
    await dao.node.mine(2);
    await dao.vote(proposal, dao.voters[1], "against", "Second thoughts");
    await soon(allReasons).toEqual(["Second thoughts"]);
    expect(channel.threads()[0].messages()[0].text).toContain("The chain reorganised");
  });

  it("of a dropped proposal gets no reason from the one that took its number", async () => {
    const local = await deployLocalDao(stage.chain.url, { name: "Counted", membership: { kind: "token" } });
    const founder = localAccount(0).address;
    await follow(local.governor);
    const snapshot = await local.node.send("evm_snapshot", []);
    await local.propose(founder, "Dropped");
    const dropped = await threadNamed(channel, "#1 Dropped");
    await stage.stop();
    await local.node.send("evm_revert", [snapshot]);
    const heir = await local.propose(founder, "Heir");
    await local.openVoting(heir);
    await local.vote(heir, founder, "for", "For the heir");
    await stage.start();
    const thread = await threadNamed(channel, "#1 Heir");
    await soon(() => reasonsIn(thread)).toEqual(["For the heir"]);
    await local.closeVoting(heir);
    await noteSaying(channel, "Passed");
    expect(dropped.messages()).toEqual([]);
  });

  it("waits for its permissions, says so, and holds up no note", async () => {
    await setUp();
    channel.overwrite(guild.bot, { deny: ["CreatePublicThreads"] });
    const proposal = await open("Forbidden");
    await dao.vote(proposal, dao.voters[0], "for", "Kept for later");
    await noteSaying(channel, "Voting is open");
    await expect.poll(check).toMatch(/lacks the Create Public Threads permission.*1 post waiting/s);
    channel.overwrite(guild.bot, {});
    await soon(allReasons).toEqual(["Kept for later"]);
  });

  it("is reopened if archived, and left alone once deleted", async () => {
    await setUp();
    const proposal = await open("Sleepy");
    const thread = await threadNamed(channel, "Sleepy");
    thread.archive();
    await dao.vote(proposal, dao.voters[1], "for", "Wake up");
    await soon(allReasons).toEqual(["Wake up"]);

    thread.delete();
    await dao.vote(proposal, dao.voters[2], "for", "Nowhere to go");
    const refused = ({ path, status }) => path === `/channels/${thread.id}/messages` && status === 404;
    await soon(() => stage.discord.requests.some(refused)).toBe(true);
    await dao.closeVoting(proposal);
    await noteSaying(channel, "Passed");
    expect(await check()).toContain("no post is waiting");
    expect(channel.threads()).toEqual([]);
  });

  it("keeps what it has when the DAO is removed and added again", async () => {
    await setUp();
    const proposal = await open("Returns");
    await dao.vote(proposal, dao.voters[1], "for", "Before");
    await soon(allReasons).toEqual(["Before"]);
    await moderator.command(office, "dao remove");
    await moderator.command(office, "dao add", { governor: dao.address, channel });
    await dao.vote(proposal, dao.voters[2], "for", "After");
    await soon(allReasons).toEqual(["Before", "After"]);
  });
});

describe("a forum", () => {
  it("gets one post for each proposal, with the required tag, and its notes and reasons inside", async () => {
    await setUp({ type: "forum", tags: ["Chat", "Proposals"], requireTag: true });
    const proposal = await dao.propose({ description: "Posted" });
    const post = await threadNamed(channel, "Posted");
    post.archive();
    await moderator.command(office, "dao settings", { opening: false });
    await dao.openVoting(proposal);
    await cardSaying(post, "Posted", "Voting open\n");
    await dao.vote(proposal, dao.voters[1], "for", "Inside");
    await soon(allReasons).toEqual(["Inside"]);
    await dao.closeVoting(proposal);
    await noteSaying(post, "Defeated");
    expect(channel.threads()).toHaveLength(1);

    const { available_tags } = stage.discord.requests.find(({ path }) => path === `/channels/${channel.id}`).response;
    const { body } = stage.discord.requests.find(({ path }) => path === `/channels/${channel.id}/threads`);
    expect(body.applied_tags).toEqual([available_tags[1].id]);
  });

  it("is refused if it requires a tag and has none", async () => {
    const { address } = await deployGovernor(stage.chain.url, "oz4");
    expect(await follow(address, { type: "forum", requireTag: true })).toContain("Add one named Proposal");
  });

  it.each(["deleted", "locked"])("still gets the result when the proposal's post was %s", async (fate) => {
    await setUp({ type: "forum" });
    const proposal = await open("Orphan");
    const post = await threadNamed(channel, "Orphan");
    await noteSaying(post, "Voting is open");
    if (fate === "deleted") post.delete();
    else post.archive({ locked: true });
    await dao.closeVoting(proposal);
    const others = () => channel.threads().filter(({ id }) => id !== post.id);
    await soon(() => others().map(storyOf)).toEqual([["Defeated for lack of quorum"]]);
  });
});

describe.each(["text", "forum"])("exactly once, in a %s channel", (type) => {
  async function expectOneOfEach(proposal, title) {
    await soon(allReasons).toEqual(["Said once"]);
    await dao.closeVoting(proposal);
    const home = type === "forum" ? channel.threads()[0] : channel;
    await soon(() => storyOf(home)).toEqual(["Voting is open", "Defeated for lack of quorum"]);
    await soon(() => cardsIn(home, title).map(({ text }) => text.includes("Defeated"))).toEqual([true]);
    expect(channel.threads()).toHaveLength(1);
    expect(allReasons()).toEqual(["Said once"]);
  }

  const homeStory = () => storyOf(type === "forum" ? (channel.threads()[0] ?? office) : channel);

  it.each(["drop-reply", "error-before"])("when the first try of everything meets a %s", async (kind) => {
    await setUp({ type });
    const stop = stage.discord.onRequest(() => stage.discord.expireNonces());
    const tried = new Set();
    const isFirstTry = ({ path, body }) => !tried.has(body.nonce ?? path) && tried.add(body.nonce ?? path);
    const fault = stage.discord.inject({ kind, times: 9, when: (request) => creating(request) && isFirstTry(request) });
    const proposal = await open("Once");
    await dao.vote(proposal, dao.voters[1], "for", "Said once");
    await soon(homeStory).toEqual(["Voting is open"]);
    await expectOneOfEach(proposal, "Once");
    expect(fault.hits).toBe(type === "forum" ? 4 : 5);
    stop();
  });
});

it("makes one forum post and says a reason once when it is killed before hearing back", async () => {
  await setUp();
  const proposal = await open("Killed");
  const thread = await threadNamed(channel, "Killed");
  const forum = guild.createChannel("forum", { type: "forum" });
  await stage.stop();
  const doomed = await startProcess(stage);
  const intoEither = (request) => creating(request) && [forum.id, thread.id].some((id) => request.path.includes(id));
  stage.discord.inject({ kind: "hang-reply", times: 2, when: intoEither });
  await dao.vote(proposal, dao.voters[1], "for", "Said once");
  await expect.poll(allReasons).toEqual(["Said once"]);
  await moderator.command(office, "announce", { proposal: `${proposal.id}`, channel: forum });
  (await threadNamed(forum, "Killed")).archive();
  await doomed.kill();
  stage.discord.expireNonces();

  await stage.start();
  await dao.vote(proposal, dao.voters[2], "for", "Next");
  await soon(allReasons).toEqual(["Said once", "Next"]);
  await soon(() => forum.threads().map((post) => post.messages()[0].text.includes("**For** 50 "))).toEqual([true]);
});

it.skipIf(!corpus)(`asks only what Discord's OpenAPI document allows (${NEEDS_CORPUS})`, () => {
  expect(checkAgainstOpenApi(stage.discord.requests)).toEqual([]);
});

/** Gives an account `label.eth` as its primary name. */
async function nameAccount(label, account) {
  const register = await installEns(stage.chain.url);
  await register(label, account);
  const abis = "@ensdomains/ens-archived-contracts/abis";
  const owner = localAccount(0).address;
  const registry = dao.node.at(ENS_REGISTRY, published(`${abis}/ens/ENSRegistry.json`));
  const [resolver] = await registry.read("resolver", namehash(`${label}.eth`));
  const parents = { reverse: ZeroHash, addr: namehash("reverse"), [account.slice(2)]: namehash("addr.reverse") };
  for (const [part, parent] of Object.entries(parents)) {
    await registry.send(owner, "setSubnodeRecord", parent, hashLabel(part), owner, resolver, 0);
  }
  const names = dao.node.at(resolver, published(`${abis}/resolver/PublicResolver.json`));
  await names.send(owner, "setName", namehash(`${account.slice(2)}.addr.reverse`), `${label}.eth`);
}
