import { parseEther, Wallet } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { localAccount } from "../../sandbox/local-chain.ts";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying, headlinesIn, labelsOf } from "../support/channel.ts";
import { launch } from "../support/membership.ts";
import { openLink } from "../support/page.ts";
import { startStage } from "../support/stage.ts";

const [founder, newcomer, third, fourth] = [0, 1, 2, 3].map(localAccount);
let stage, browser;

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
});

afterAll(() => Promise.all([browser.close(), stage.close()]));

/** Votes, queues and executes from the proposal's card. Returns what the voter was told. */
async function passThroughBot({ dao, channel, member, walk }, title, proposal, voter) {
  const press = async (state, button) =>
    (await walk((await member.click(await cardSaying(channel, title, state), button)).link, voter)).at(-1);
  await dao.openVoting(proposal);
  const voted = await press("Voting open\n", "For");
  await dao.closeVoting(proposal);
  expect(await press("Passed", "Queue")).toContain("is queued");
  await dao.reachEta(proposal);
  expect(await press("Queued", "Execute")).toContain("is executed");
  return voted;
}

const KINDS = {
  token: {
    membership: {
      allocations: [{ address: "deployer", amount: "500" }],
      allowlist: { places: 5, fee: "0.01" },
      claim: { amount: "100" },
    },
    power: "100 GOV",
    income: "0.01",
    async join({ command, walk }) {
      expect(await walk((await command("join")).link, newcomer.address)).toEqual([
        "Join the allowlist for 0.01 ETH",
        "Claim 100 GOV for free",
        expect.stringContaining("This account received 100 GOV"),
      ]);
    },
  },
  nft: {
    membership: { allowlist: { places: 5, fee: "0.01" }, presale: { price: "0.02" } },
    power: "2 GOV",
    income: "0.05",
    async join({ command }) {
      const wallet = { privateKey: newcomer.privateKey, rpcUrl: stage.chain.url };
      const { page, press, says } = await openLink(browser, (await command("join", { amount: "2" })).link, wallet);
      await says("5 of 5 places left, 0.01 ETH to join");
      await press("Connect");
      await says("then mint 2 GOV for 0.04 ETH: 0.05 ETH in all");
      await press("Join the allowlist for 0.01 ETH");
      await press("Mint 2 GOV for 0.04 ETH");
      await says("This account received 2 GOV");
      await page.reload();
      await says("This link was used to buy 2 GOV");
      await page.getByText("Use another account").click();
      await press("Connect");
      await says("This link is used up");
    },
  },
  stake: {
    membership: {},
    power: "1.5 GOV",
    income: "0",
    async join({ command, walk }) {
      const pointer = await command("join");
      expect([pointer.text, pointer.link]).toEqual([expect.stringContaining("by staking ETH. Use /stake"), undefined]);
      expect(await walk((await command("stake", { amount: "1,5 eth" })).link, newcomer.address)).toEqual([
        "Stake 1.5 ETH",
        expect.stringContaining("You staked 1.5 ETH"),
      ]);
    },
  },
  members: {
    membership: {},
    power: "1 GOV",
    income: "0",
    async join(world) {
      const { command, dao, token } = world;
      expect((await command("join")).text).toMatch(/has 1 member with one vote each.*\/propose member/s);
      const data = token.interface.encodeFunctionData("addMembers", [[newcomer.address]]);
      const proposal = await dao.propose(founder.address, "Welcome", [{ to: dao.token, data }]);
      await passThroughBot(world, "Welcome", proposal, founder.address);
    },
  },
};

it.each(Object.keys(KINDS))("takes a %s DAO from deployment through joining and voting to a payment", async (kind) => {
  const { membership, join, power, income } = KINDS[kind];
  const world = await launch(stage, { kind, symbol: "GOV", ...membership });
  const { dao, node } = world;
  await join(world);

  const payee = Wallet.createRandom().address;
  const proposal = await dao.propose(newcomer.address, "Plant trees", [{ to: payee, value: parseEther("3") }]);
  expect(await passThroughBot(world, "Plant trees", proposal, newcomer.address)).toContain(`with ${power}`);
  expect(await node.getBalance(payee)).toBe(parseEther("3"));
  expect(await node.getBalance(dao.timelock)).toBe(parseEther("7") + parseEther(income));
});

describe("an absolute majority of four members, with early close", () => {
  const voters = [founder, newcomer, third, fourth].map(({ address }) => address);
  let world;

  beforeAll(async () => {
    const voting = { rule: "absolute-majority", earlyClose: true };
    world = await launch(stage, { kind: "members", members: voters }, { voting });
  });

  async function putToVote(title, choice, count) {
    const { dao, channel, command, walk } = world;
    const proposal = await dao.propose(founder.address, title);
    await dao.openVoting(proposal);
    await expect.poll(() => headlinesIn(channel, title)).toEqual(["Voting is open"]);
    const { link } = await command("vote", { proposal: `${proposal.id}`, choice });
    for (const voter of voters.slice(0, count)) expect((await walk(link, voter)).at(-1)).toContain("You voted");
    return proposal;
  }

  it.each([
    ["Three say no", "against", 3, "rejected by a majority"],
    ["Exactly half say yes", "for", 2, "lapsed without a majority"],
  ])("words the result of '%s'", async (title, choice, count, words) => {
    await world.dao.closeVoting(await putToVote(title, choice, count));
    await expect.poll(() => headlinesIn(world.channel, title).at(-1)).toContain(words);
    await cardSaying(world.channel, title, words);
  });

  it("passes days early on the deciding vote, and takes no more", async () => {
    const { id } = await putToVote("Three say yes", "for", 3);
    expect(labelsOf(await cardSaying(world.channel, "Three say yes", "Passed"))).toEqual(["Queue"]);
    expect((await world.command("vote", { proposal: `${id}`, choice: "against" })).text).toContain("is closed");
  });
});
