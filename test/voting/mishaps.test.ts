import { parseEther } from "ethers";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { idOf, signToken } from "../../bot/links/token.ts";
import { launchBrowser, PHONE } from "../support/browser.ts";
import { cardSaying } from "../support/channel.ts";
import { launch } from "../support/membership.ts";
import { newWallet } from "../support/new-wallet.ts";
import { openLink } from "../support/page.ts";
import { preview } from "../support/proposing.ts";
import { queryOf } from "../support/rows.ts";
import { ask, carryOut, linkWallet, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const SECRET = "a secret that is long enough for the test";
let stage, browser, sale, vault, holder;
let made = 0;

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage({ LINK_SECRET: SECRET }), launchBrowser()]);
  holder = await newWallet(stage);
  const allocations = [{ address: holder.address, amount: "1000" }];
  sale = await launch(stage, { kind: "token", symbol: "GOV", cap: "9000", allocations, sale: { price: "0.01" } });
  vault = await launch(stage, { kind: "stake", withdrawalDelay: "2 days" });
});
afterAll(() => Promise.all([browser.close(), stage.close()]));

const linkOf = async (world, name, options) => (await world.command(name, options)).link;
const twice = async (make) => [await make(), await make()];

async function proposal(state) {
  const title = `Motion ${++made} of the day`;
  await sale.node.send("evm_increaseTime", [61]);
  const it = await sale.dao.propose(holder.address, `# ${title}`);
  if (state !== "Voting opens soon") await sale.dao.openVoting(it);
  if (state === "Passed") {
    await sale.node.send("hardhat_impersonateAccount", [holder.address]);
    await sale.dao.vote(it, holder.address, "for");
    await sale.dao.closeVoting(it);
  }
  return { ...it, card: await cardSaying(sale.channel, title, `${state}\n`), option: { proposal: `${it.id}` } };
}

async function staker(amount) {
  const wallet = await newWallet(stage);
  await vault.node.send("hardhat_impersonateAccount", [wallet.address]);
  if (amount) await vault.walk(await linkOf(vault, "stake", { amount }), wallet.address);
  return wallet;
}

/** A phone with this wallet, on a link, which checks at each step that the main button can be seen. */
async function tab(link, wallet, quirks = {}) {
  const opened = await openLink(browser, link, { privateKey: wallet.privateKey, rpcUrl: stage.chain.url, ...quirks });
  const { page } = opened;
  onTestFinished(() => page.context().close());
  const main = page.locator(".primary");
  async function offers(label) {
    await expect.poll(() => main.allTextContents()).toEqual([expect.stringContaining(label)]);
    const { y, height } = await main.boundingBox();
    expect([y > 0, y + height <= PHONE.height, await page.evaluate("scrollY")]).toEqual([true, true, 0]);
  }
  return {
    ...opened,
    offers,
    status: () => expect.poll(() => page.locator("[role=status]").textContent()),
    prompts: () => opened.wallet.requests.filter(({ method }) => /send|sign/i.test(method)).length,
    async press(...labels) {
      for (const label of labels) await offers(label).then(() => main.click());
    },
  };
}

const PROPOSAL = "Back to the proposal";
const DISCORD = "Back to Discord";

/** Each gives a wallet and two links for the same thing. `twin` is what the second says once the first is used. */
const KINDS = {
  join: {
    make: async () => [await newWallet(stage), await twice(() => linkOf(sale, "join", { amount: "10" }))],
    words: ["Buy 10 GOV", "received 10 GOV", "used to buy 10 GOV", DISCORD],
    twin: null,
  },
  "join, by a founder's claim": {
    async make() {
      const allocations = [{ address: holder.address, amount: "7" }];
      const world = await launch(stage, { kind: "token", symbol: "GOV", distribution: "claim", allocations });
      return [holder, await twice(() => linkOf(world, "join"))];
    },
    words: ["Claim 7 GOV", "received 7 GOV", "used to claim 7 GOV", DISCORD],
    twin: "no founding allocation left",
  },
  resign: {
    async make() {
      const members = [holder.address, (await newWallet(stage)).address];
      const world = await launch(stage, { kind: "members", members });
      return [holder, await twice(() => linkOf(world, "resign"))];
    },
    words: ["Give up my seat", "no longer a member", "used to resign", DISCORD],
    twin: "not a member",
  },
  stake: {
    make: async () => [await staker(), await twice(() => linkOf(vault, "stake", { amount: "0.2" }))],
    words: ["Stake 0.2 ETH", "You staked 0.2 ETH", "used to stake 0.2 ETH", DISCORD],
    twin: null,
  },
  unstake: {
    make: async () => [await staker("0.5"), await twice(() => linkOf(vault, "unstake", { amount: "0.1" }))],
    words: ["Unstake 0.1 ETH", "You unstaked 0.1 ETH", "used to unstake 0.1 ETH", DISCORD],
    twin: null,
  },
  delegate: {
    make: async () => [await newWallet(stage), await twice(() => linkOf(sale, "delegate", { to: holder.address }))],
    words: ["Delegate", "Your votes now go to", "used to delegate", DISCORD],
    twin: "there is nothing to sign",
  },
  vote: {
    async make() {
      const { card } = await proposal("Voting open");
      return [holder, await twice(async () => (await sale.member.click(card, "For")).link)];
    },
    words: ["Vote For", "You voted For", "used to vote For", PROPOSAL],
    twin: "This vote was not cast",
  },
  execute: {
    async make() {
      const { option } = await proposal("Passed");
      return [holder, await twice(() => linkOf(sale, "execute", option))];
    },
    words: ["Queue", "is queued", "used to queue", PROPOSAL],
    twin: "the timelock is not ready",
  },
  cancel: {
    async make() {
      const { option } = await proposal("Voting opens soon");
      return [holder, await twice(() => linkOf(sale, "cancel", option))];
    },
    words: ["Cancel the proposal", "is cancelled", "used to cancel", PROPOSAL],
    twin: "nothing to cancel",
  },
  propose: {
    make: async () => [holder, await twice(async () => (await preview(sale, "signal", {}, "Plant pears")).link)],
    words: ["Submit the proposal", "Your proposal is submitted", "used to submit the proposal", PROPOSAL],
    twin: "has already submitted the same proposal",
  },
  "sign-in": {
    make: async () => [await newWallet(stage), await twice(() => linkOf(vault, "link"))],
    words: ["Sign in", "is now linked", "used to link a wallet", DISCORD],
    twin: null,
  },
};

it.each(Object.keys(KINDS))(
  "%s: a declined prompt, two tabs, a lost reply, a twin link and a late visit",
  async (kind) => {
    const { make, words, twin: twinSays } = KINDS[kind];
    const [label, done, used, back] = words;
    const [wallet, [link, twinLink]] = await make();
    const isFree = kind === "sign-in";
    const first = await tab(link, wallet, { declines: ["eth_sendTransaction", "personal_sign"] });
    const [second, late, twin] = [await tab(link, wallet), await tab(link, wallet), await tab(twinLink, wallet)];
    for (const each of [first, second, late, twin]) await each.press("Connect").then(() => each.offers(label));

    await first.press(label);
    await first.status().toContain("You declined");

    // The wallet answers with a hash that never gets a receipt, and Gavel's first reply about it is lost.
    first.wallet.configure({ declines: [], fakeHash: true });
    const lose = async (route) => route.fetch().then(() => route.abort());
    await first.page.route("**/progress", lose, { times: 1 });
    await first.press(label);
    await expect.poll(first.prompts).toBe(2);
    if (!isFree) {
      await second.press(label);
      await second.status().toMatch(/Already with your wallet|Waiting/);
      await first.wallet.sendHeld();
      await second.status().toMatch(new RegExp(`Already done.*${done}`));
    }
    await first.status().toMatch(new RegExp(`Confirmed.*${done}`));
    await first.offers(back);

    await late.press(label);
    await late.status().toContain("Already done");
    expect([second.prompts(), late.prompts()]).toEqual([0, 0]);

    await twin.press(label);
    if (!twinSays && !isFree) {
      // It now says what the account already has.
      await twin.status().toContain("This step changed");
      await twin.press(label);
    }
    await twin.status().toContain(twinSays ?? "Confirmed");
    expect(twin.prompts()).toBe(twinSays ? 0 : 1);
    if (twinSays) await twin.status().not.toContain("Confirmed");

    for (const hours of [0, 2]) {
      stage.wait(hours * 3_600_000);
      await late.page.reload();
      await late.status().toContain(used);
      await late.offers(back);
      await late.status().not.toContain("0x");
    }
  },
);

it("leads back to a new proposal whose status has yet to be read", async () => {
  const { link } = await preview(sale, "signal", {}, "Plant plums");
  await carryOut(link, holder.address, stage.chain.url);
  await cardSaying(sale.channel, "Plant plums", "Voting opens soon");
  await queryOf(stage, "update proposals set status = null where title = 'Plant plums'");
  expect((await nextStep(link, holder.address)).back[0].label).toBe(PROPOSAL);
});

describe("a step that a wallet has", () => {
  it("is not offered again after a reload, until the member says that nothing was sent", async () => {
    const [wallet, link] = [await staker(), await linkOf(vault, "stake", { amount: "0.2" })];
    const phone = await tab(link, wallet, { sendTransaction: () => new Promise(() => {}) });
    await phone.press("Connect", "Stake");
    await expect.poll(phone.prompts).toBe(1);
    phone.wallet.configure({ sendTransaction: undefined });
    await phone.page.reload();
    await phone.press("Connect");
    await phone.status().toContain("Already with your wallet");
    await phone.page.getByRole("button", { name: "Start over" }).click();
    await phone.press("Stake");
    await phone.status().toContain("You staked 0.2 ETH");
    expect(await vault.token.balanceOf(wallet.address)).toBe(parseEther("0.2"));
  });

  it("goes to one of many pages that ask at once", async () => {
    const [{ address }, link] = [await staker(), await linkOf(vault, "stake", { amount: "0.2" })];
    const answers = await Promise.all([..."abcde"].map((turn) => nextStep(link, address, { turn, take: true })));
    expect(answers.map(({ kind, held }) => kind ?? held).sort()).toEqual(["transaction", true, true, true, true]);
  });

  it("is found when the link is opened, though its page was closed before the wallet answered", async () => {
    const [wallet, link] = [await staker(), await linkOf(vault, "stake", { amount: "0.2" })];
    await vault.send(wallet.address, await nextStep(link, wallet.address, { turn: "a", take: true }));
    await (await tab(link, wallet)).status().toContain("used to stake 0.2 ETH");
  });

  it("is not confirmed by the like sent through another link, whoever asks first", async () => {
    const [{ address: account }, [queued, sent]] = await KINDS.stake.make();
    const { ticket } = await nextStep(queued, account, { turn: "a", take: true });
    const waiting = () => ask(queued, "progress", { account, ticket, hash: `0x${"5a".repeat(32)}` });
    await waiting();
    await vault.send(account, await nextStep(sent, account, { turn: "b", take: true }));
    expect(await waiting()).toMatchObject({ state: "waiting" });
    expect(await nextStep(sent, account)).toMatchObject({ state: "confirmed" });
  });

  it("stays the member's own when someone else names the account and the hash on their link", async () => {
    const [{ address: account }, [link]] = await KINDS.stake.make();
    const theirs = (await vault.guild.createMember("other").command(vault.channel, "stake", { amount: "0.2" })).link;
    const step = await nextStep(link, account, { turn: "a", take: true });
    const { ticket } = await nextStep(theirs, account, { turn: "b", take: true });
    await ask(theirs, "progress", { account, ticket, hash: await vault.send(account, step) });
    expect(await nextStep(link, account)).toMatchObject({ state: "confirmed" });
  });

  it("is remembered by its link once that has expired, and by the next link", async () => {
    const [wallet, [link]] = await KINDS.stake.make();
    await nextStep(link, wallet.address, { turn: "a", take: true });
    stage.wait(24 * 3_600_000);
    await (await tab(link, wallet)).status().toContain("a request to stake 0.2 ETH, which Gavel has not seen");
    expect(await nextStep(link, wallet.address)).toMatchObject({ state: "waiting" });
    expect((await nextStep(await linkOf(vault, "stake", { amount: "0.2" }), wallet.address)).note).toContain(
      "would be a second",
    );
  });

  it("is not forgotten when a tab that was left open asks about an earlier try that failed", async () => {
    const [{ address: account }, [link]] = await KINDS.stake.make();
    const { ticket, to, data } = await nextStep(link, account, { turn: "a", take: true });
    await vault.node.send("eth_sendTransaction", [{ from: account, to, data, gas: "0x30000" }]).catch(() => {});
    const [hash] = (await vault.node.getBlock("latest")).transactions;
    expect(await ask(link, "progress", { account, ticket, hash })).toMatchObject({ state: "failed" });
    await vault.send(account, await nextStep(link, account, { turn: "b", take: true }));
    expect(await ask(link, "progress", { account, ticket, hash })).toMatchObject({ state: "confirmed" });
    expect(await nextStep(link, account)).toMatchObject({ title: "Already done" });
  });

  it("is no longer called done once a reorg has undone it", async () => {
    const [{ address: account }, [link]] = await KINDS.stake.make();
    const before = await vault.node.send("evm_snapshot", []);
    await vault.walk(link, account);
    await vault.node.send("evm_revert", [before]);
    await vault.node.send("hardhat_mine", ["0x3"]);
    expect(await nextStep(link, account)).toMatchObject({ state: "waiting", held: true });
    await ask(link, "release", { account });
    expect(await vault.walk(link, account)).toEqual(["Stake 0.2 ETH", expect.stringContaining("You staked")]);
  });
});

it("offers to unstake what is left, through a link for all that was made before some was unstaked", async () => {
  const wallet = await staker("0.5");
  const all = await linkOf(vault, "unstake", { amount: "all" });
  await vault.walk(await linkOf(vault, "unstake", { amount: "0.1" }), wallet.address);
  const phone = await tab(all, wallet);
  await phone.press("Connect", "Unstake 0.4 ETH");
  await phone.status().toContain("You unstaked 0.4 ETH");
  expect(await vault.token.balanceOf(wallet.address)).toBe(0n);

  await vault.node.send("hardhat_mine", ["0x2", "0x30000"]);
  stage.wait(2 * 3_600_000);
  await phone.page.reload();
  await phone.status().toContain("used to unstake 0.4 ETH");
});

it("does not pay again through a link that the first release made and its member used", async () => {
  const [{ address: account }, link] = [await staker(), await linkOf(vault, "stake", { amount: "0.3" })];
  const block = Number(await vault.node.send("eth_blockNumber", []));
  const id = Buffer.from(link.split("/").at(-1), "base64url").toString("hex", 0, 16);
  const [row] = await queryOf(stage, `select body from links where id = '${id}'`);
  const { isTracked, intent, ...rest } = JSON.parse(row.body);
  const body = JSON.stringify({ ...rest, intent: { ...intent, block } });
  await queryOf(stage, `update links set id = '${idOf(body)}', body = '${body}' where id = '${id}'`);
  const expiresAt = Buffer.from(link.split("/").at(-1), "base64url").readUInt32BE(16);
  const old = `${stage.url}/s/${signToken(SECRET, { id: idOf(body), expiresAt })}`;

  await vault.send(account, await nextStep(old, account, { turn: "only shown" }));
  expect(await nextStep(old, account)).toMatchObject({ state: "confirmed", title: "Already done" });
});

describe("a vote", () => {
  it.each([
    ["after", false],
    ["while the wallet holds it, and before", true],
  ])("Against says that it was not cast, when pressed %s a vote For", async (_, isEarly) => {
    const { card } = await proposal("Voting open");
    const against = await tab((await sale.member.click(card, "Against")).link, holder, { fakeHash: true });
    await against.press("Connect");
    await (isEarly
      ? against.press("Vote Against").then(() => against.status().toContain("Waiting"))
      : against.offers("Vote"));
    await carryOut((await sale.member.click(card, "For")).link, holder.address, stage.chain.url);
    if (!isEarly) await against.press("Vote Against");
    await against.status().toMatch(/^This vote was not cast.*already voted For/);
    await against.offers(PROPOSAL);
  });

  it.each([
    ["connected", ["Connect"]],
    ["pressed Vote and left the prompt open", ["Connect", "Vote For"]],
  ])("is told to its own link's member, and not to one on whose link the wallet %s", async (_, presses) => {
    const { card } = await proposal("Voting open");
    const [bystander, voter] = [sale.guild.createMember(`by ${made}`), sale.guild.createMember(`voter ${made}`)];
    const stray = await tab((await bystander.click(card, "For")).link, holder, {
      sendTransaction: () => new Promise(() => {}),
    });
    await stray.press(...presses);
    await stray.offers(presses[1] ? "Continue in your wallet" : "Vote For");
    await (await tab((await voter.click(card, "For")).link, holder)).press("Connect", "Vote For");
    await expect.poll(() => voter.dm().messages()).toHaveLength(1);
    await expect
      .poll(() => queryOf(stage, `select * from direct_messages where user_id = '${bystander.id}'`))
      .toEqual([]);
    expect(bystander.dm().messages()).toEqual([]);
  });

  it("leads back to its proposal from a link that was never used, once voting is over and once it has expired", async () => {
    const open = await proposal("Voting open");
    const { link } = await sale.member.click(open.card, "For");
    const [waiting, fresh] = [await tab(link, holder), await tab(link, holder)];
    await waiting.press("Connect").then(() => waiting.offers("Vote For"));
    await sale.dao.closeVoting(open);
    await waiting.press("Vote For");
    await waiting.status().toMatch(/not cast.*is closed/);
    await waiting.offers(PROPOSAL);

    await cardSaying(sale.channel, `Motion ${made} of`, "Defeated");
    for (const hours of [0, 2]) {
      stage.wait(hours * 3_600_000);
      await fresh.page.reload();
      await fresh.status().toContain("it is now Defeated");
      await fresh.offers(PROPOSAL);
    }
    expect(await fresh.page.getByText(DISCORD).getAttribute("href")).toMatch(new RegExp(`/${open.card.id}$`));
    await fresh.press(PROPOSAL);
    await fresh.page.getByRole("heading", { name: `Motion ${made} of` }).waitFor();
  });
});

it("says that someone else queued a proposal first", async () => {
  const passed = await proposal("Passed");
  const phone = await tab(await linkOf(sale, "execute", passed.option), await newWallet(stage), { fakeHash: true });
  await phone.press("Connect", "Queue");
  await phone.status().toContain("Waiting");
  await sale.dao.queue(passed);
  await phone.status().toMatch(/^Already done.*queued by another transaction/);
});

it("tells a member whose wallet another has linked, without saying who, until they take it back", async () => {
  const { guild, channel, member } = await stage.server();
  const [wallet, taker] = [await newWallet(stage), guild.createMember("usurper")];
  const me = async () => (await member.command(channel, "me")).text;
  expect(await me()).toContain("/join");
  await member.command(channel, "remind", { turn: "off" });
  for (const who of [member, member, taker]) await linkWallet(who, channel, wallet);

  await expect.poll(() => member.dm().messages()).toHaveLength(1);
  for (const text of [member.dm().messages()[0].text, await me()]) {
    expect(text).toContain(`another member linked \`${wallet.address}\``);
    expect(text).not.toMatch(new RegExp(`usurper|${taker.id}`));
  }
  await linkWallet(member, channel, wallet);
  expect(await me()).not.toContain("another member");
  await taker.command(channel, "forget");
  expect(await queryOf(stage, "select * from takeovers")).toEqual([]);
});
