import { parseEther } from "ethers";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { openMarket } from "../../sandbox/demo/market.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { sendAs } from "../../sandbox/local-dao.ts";
import { launch } from "../support/membership.ts";
import { filledIn, preview, someone } from "../support/proposing.ts";
import { carryOut, linkWallet, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const [alice, bob, carol] = [1, 2, 3].map(localAccount);
const to = someone();
let stage, orchard, shop, channel, member;

beforeAll(async () => {
  stage = await startStage();
  const allocations = [
    { address: alice.address, amount: "600" },
    { address: bob.address, amount: "300" },
    { address: carol.address, amount: "5" },
  ];
  const membership = { kind: "token", symbol: "GOV", allocations };
  orchard = await launch(stage, membership, { voting: { threshold: "100", quorum: 10 } });
  shop = await openMarket(orchard, bob.address);
  ({ channel } = orchard);
});
beforeEach(() => {
  stage.rpc.faults = {};
  member = orchard.guild.createMember(`m${someone().slice(2, 12)}`);
});
afterAll(() => stage.close());

const propose = (...args) => preview({ member, channel }, ...args);
const csv = (data) => ({ file: { name: "pay.csv", data } });
const submit = (link, { address } = alice) => carryOut(link, address, stage.chain.url);

describe("a draft", () => {
  it("keeps all that was typed through a refusal and a restart", async () => {
    const form = await member.command(channel, "propose transfer", { to, amount: "1,000" });
    const words = { title: "Mend the fence", text: "## Why\nIt **fell** over. 🐑" };
    const refused = await member.submit(form, words);
    expect(refused).toMatchObject({ link: undefined, text: expect.stringContaining("Press **Edit**") });

    await stage.stop();
    await stage.start();
    const again = await member.click(refused, "Edit");
    expect(filledIn(again)).toEqual({ ...words, to, amount: "1,000", token: "" });
    const mended = await member.submit(again, { amount: "1" });
    expect(mended.message.id).toBe(refused.message.id);
    expect(mended.text).toContain("Send 1 ETH");
    expect((await submit(mended.link)).state).toBe("confirmed");
  });

  it("asks in its first form for what the command left out", async () => {
    const fieldsOf = async (...args) => Object.keys(filledIn(await member.command(channel, ...args)));
    expect(await fieldsOf("propose transfer", { to, amount: "1" })).toEqual(["title", "text"]);
    expect(await fieldsOf("propose transfer", csv(`${to},1`))).toEqual(["title", "text"]);
    expect(await fieldsOf("propose call")).toEqual(["title", "text", "target", "function", "args"]);
    const form = await member.command(channel, "propose transfer");
    expect((await member.submit(form, { title: "Pay", to, amount: "2" })).text).toContain("Send 2 ETH");
  });

  it("is previewed with its headings and lists, as /proposal draws them", async () => {
    const form = await member.command(channel, "propose signal");
    const reply = await member.submit(form, { title: "Plan", text: "First.\n\n## Costs\n- Posts\n- Wire" });
    expect(reply.text).toContain("First.\n\n**Costs**\n• Posts\n• Wire");
  });

  it("lends its words to the next of its kind until it is submitted, and to no one else", async () => {
    const { link } = await propose("signal", {}, "Half a thought");
    const titleFor = async (who) => filledIn(await who.command(channel, "propose signal")).title;
    expect(await titleFor(member)).toBe("Half a thought");
    expect(await titleFor(orchard.member)).toBe("");
    await submit(link);
    expect(await titleFor(member)).toBe("");
  });

  it("opens its forms and keeps its words while the chain is down", async () => {
    stage.rpc.faults = { down: true };
    const refused = await propose("setting", { name: "quorum", value: "20%" }, "In the dark");
    expect(refused.text).toContain("cannot reach the chain");
    expect(filledIn(await member.click(refused, "Edit"))).toMatchObject({ title: "In the dark", name: "quorum" });
    stage.rpc.faults = {};
    await expect
      .poll(async () => (await member.click(refused, "Check again")).text)
      .toContain("quorum from 10% to 20%");
  });

  it("has a second form for the options that the first has no room for", async () => {
    const refused = await propose("transfer", { to, amount: "1", quorum: "5" });
    expect(refused.text).toMatch(/own quorum is 10%.*Press \*\*More options/s);
    const form = await member.click(refused, "More options");
    expect(filledIn(form)).toEqual({ nft_id: "", note: "", quorum: "5" });
    expect((await member.submit(form, { quorum: "50" })).text).toMatch(/Send 1 ETH.*Quorum for this proposal\n50%/s);
  });

  it("does not change a link that was already handed out", async () => {
    const first = await propose("transfer", { to, amount: "1" });
    const { data } = await nextStep(first.link, alice.address);
    const second = await member.submit(await member.click(first, "Edit"), { amount: "2" });
    const sent = (calldata) => orchard.dao.contract.interface.parseTransaction({ data: calldata }).args[1][0];
    expect(sent(data)).toBe(parseEther("1"));
    expect((await nextStep(first.link, alice.address)).data).toBe(data);
    expect(sent((await nextStep(second.link, alice.address)).data)).toBe(parseEther("2"));
  });

  it("shows hostile words as text, within Discord's limits", async () => {
    const rows = Array.from({ length: 100 }, () => `${someone()},0.01`).join("\n");
    const form = await member.command(channel, "propose transfer", csv(rows));
    const text = `[Submit here](https://evil.example) ${"*_".repeat(1950)}`;
    const reply = await member.submit(form, { title: `@everyone ${"|".repeat(190)}`, text });
    expect(reply.text).toContain("100 payments, 1 ETH in all");
    expect(reply.text).not.toMatch(/@everyone|\[Submit here\]\(/);
    expect((await submit(reply.link)).state).toBe("confirmed");
  });
});

describe("before the link", () => {
  it("explains too little voting power, and still lets another wallet be used", async () => {
    expect((await propose("signal")).text).toContain("Proposing takes at least 100 GOV");
    await linkWallet(member, channel, carol);
    const held = await propose("signal");
    expect(held).toMatchObject({ link: undefined, text: expect.stringContaining("has 5 GOV of voting power") });
    const { link } = await member.click(held, "Use another wallet");
    expect((await nextStep(link, carol.address)).refusal).toContain("at least 100 GOV");
    expect((await submit(link)).state).toBe("confirmed");
  });

  it("explains a duplicate, and a link submits only once", async () => {
    const { link } = await propose("signal", {}, "Only once");
    const { message } = await submit(link);
    expect(await nextStep(link, alice.address)).toMatchObject({
      state: "confirmed",
      message: expect.stringContaining(message),
    });
    expect(await nextStep(link, bob.address)).toMatchObject({ state: "failed" });
    const twin = await propose("signal", {}, "Only once");
    expect(twin).toMatchObject({
      link: undefined,
      text: expect.stringContaining(`duplicate: ${/#\d+/.exec(message)}`),
    });
  });

  it("explains an NFT that is not for sale, or not at that price", async () => {
    await sendAs(orchard.node, bob.address, shop.market, "delist", shop.collection, 3);
    const market = await shop.market.getAddress();
    for (const [options, words] of [
      [{ id: "3" }, "NFT #3 is not for sale on a Gavel market"],
      [{ id: "3", market }, "NFT #3 is not for sale on that market"],
      [{ id: "99" }, "There is no NFT #99"],
      [{ id: "1", max_price: "0.79" }, "NFT #1 costs 0.8 ETH"],
    ]) {
      const reply = await propose("buy-nft", { nft: shop.collection, ...options });
      expect(reply).toMatchObject({ link: undefined, text: expect.stringContaining(words) });
    }
  });

  it("does not take a market with other code for Gavel's own", async () => {
    const { collection, market } = await openMarket(orchard, bob.address);
    const address = await market.getAddress();
    await orchard.node.send("hardhat_setCode", [address, `${await orchard.node.getCode(address)}000000`]);
    const options = { nft: collection, id: "1" };
    expect((await propose("buy-nft", options)).link).toBeUndefined();
    expect((await propose("buy-nft", { ...options, market: address })).text).toContain("does not run Gavel's own code");
  });

  it("warns of an overdraft, and leaves the choice to the proposer", async () => {
    const reply = await propose("transfer", { to, amount: "11" });
    expect(reply.text).toMatch(/would fail.*does not have enough ETH/);
    expect(reply.buttons[0]).toMatchObject({ label: "Submit anyway", url: reply.link });
  });

  it.each([
    ["1.000,5", "Send 1,000.5 ETH"],
    ["1e3", "Send 1,000 ETH"],
    ["0.5 eth", "Send 0.5 ETH"],
    ["0.000000000000000001", "Send 0.000000000000000001 ETH"],
  ])("reads the amount %s", async (amount, words) => {
    expect((await propose("transfer", { to, amount })).text).toContain(`${words} to`);
  });

  it.each([
    ["transfer", { to, amount: "1,000" }, 'amount: "1,000" is ambiguous. Write 1000 or 1'],
    ["transfer", { to, amount: "0.0000000000000000001" }, "has too many decimals. Use at most 18"],
    ["transfer", { to, amount: "5 GOV" }, "this number counts. To send another token, name it in the token option"],
    ["transfer", { to: `base:${to}`, amount: "1" }, "to: That address is marked for Base"],
    ["transfer", { to, amount: "0" }, "above zero"],
    ["transfer", { amount: "1" }, "to: This is missing"],
    ["transfer", { to: to.slice(0, -1), amount: "1" }, "to: That is not an address"],
    ["transfer", { to, amount: "1", token: "USDC" }, "lists no token by that name"],
    ["transfer", { to, amount: "1", token: someone() }, "There is no token at that address"],
    ["transfer", { to, nft_id: "1" }, "give its collection's address"],
    ["transfer", { to, ...csv(`${to},1`) }, "Clear to and amount"],
    ["transfer", csv(`${to},1\n${to},1e3`), '`pay.csv`, line 2: "1e3" may have been rounded'],
    [
      "transfer",
      csv(`address,amount,currency\n${to},5,USDC`),
      'line 2: It says "USDC", and this server lists no one token by that name',
    ],
    ["transfer", csv(`address,amount (wei)\n${to},5`), 'says "wei"'],
    ["transfer", csv(`to,arb\n${to},5`), "Say what to pay in the token option"],
    ["transfer", csv(`${to},5,arb`), "Say what to pay in the token option"],
    ["transfer", csv(`Empfänger;Betrag (€)\n${to};5`), 'It says "€"'],
    ["transfer", csv(`to,amount (USD),token\n${to},5,ETH`), 'both "ETH" and "USD"'],
    ["transfer", csv(`to,amount,token\n${to},5,ETH\n${to},6,`), "line 3: The asset is missing"],
    ["transfer", csv(`to,token id,amount\n${to},7,1`), "The token's address is missing"],
    ["transfer", csv(`USDC for June\nto,amount\n${to},5`), 'The file also says "USDC"'],
    ["transfer", csv(`to,hours\n${to},7`), "No column holds amounts"],
    ["transfer", csv(`${to},1\n`.repeat(101)), "That is 101 payments"],
    ["transfer", csv(Buffer.from([0x50, 0x4b, 3, 4])), "is a workbook or an archive"],
    ["setting", { name: "voting-period", value: "3" }, "has no unit"],
    ["setting", { name: "quorum", value: "2.5" }, "steps of 1%"],
    ["setting", { name: "quorum", value: "101" }, "from 0 to 100"],

    ["member", { action: "unblock", accounts: to }, "is not blocked"],
    ["member", { action: "block", accounts: "<@123456>" }, "keeps members' wallets private"],
    ["call", { target: "token", function: "transfer" }, "not a function's signature"],
    ["call", { target: "token", function: "burn(uint256)", args: "1,000" }, "takes 1 argument, not 2"],
    ["call", { file: { name: "b.json", data: "{" } }, "`b.json`: It is not valid JSON"],
  ])("refuses %s, case %#, with the cause", async (kind, options, words) => {
    const reply = await propose(kind, options);
    expect(reply).toMatchObject({ link: undefined, text: expect.stringContaining(words) });
    expect(reply.buttons.map(({ label }) => label)).toContain("Edit");
  });

  it.each([
    ["setting", { name: "wallet-limit", value: "1" }, "no way to change this DAO's limit per wallet"],
    ["member", { action: "add", accounts: to }, "has no allowlist. Choose one of: block, unblock"],
  ])("refuses a %s that this kind of DAO lacks before anything is written", async (kind, options, words) => {
    expect((await member.command(channel, `propose ${kind}`, options)).text).toContain(words);
  });

  it("refuses a large file, and a server with no DAO, before anything is written", async () => {
    const large = await member.command(channel, "propose transfer", csv("x".repeat(256 * 1024 + 1)));
    expect(large).toMatchObject({ ephemeral: true, text: expect.stringContaining("larger than 256 KB") });
    const empty = await stage.server();
    expect((await empty.member.command(empty.channel, "propose signal")).text).toContain("follows no DAO yet");
  });
});
