import { Contract, getAddress, id as hashText, parseEther } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openMarket } from "../../sandbox/demo/market.ts";
import { localAccount } from "../../sandbox/local-chain.ts";
import { sendAs } from "../../sandbox/local-dao.ts";
import { launchBrowser } from "../support/browser.ts";
import { cardSaying } from "../support/channel.ts";
import { corpus, NEEDS_CORPUS } from "../support/corpus.ts";
import { installEns } from "../support/ens-names.ts";
import { compiled } from "../support/governors/artifacts.ts";
import { testNode } from "../support/governors/node.ts";
import { launch } from "../support/membership.ts";
import { checkAgainstOpenApi } from "../support/openapi.ts";
import { openLink } from "../support/page.ts";
import { filledIn, lastCreated, preview, saidAtOnce, someone } from "../support/proposing.ts";
import { carryOut, nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

const [alice, seller] = [1, 2].map(localAccount);
const allocations = [
  { address: alice.address, amount: "600" },
  { address: "treasury", amount: "400" },
];
let stage, browser, node, orchard, shop;

beforeAll(async () => {
  [stage, browser] = await Promise.all([startStage(), launchBrowser()]);
  node = testNode(stage.chain.url);
  const allowlist = { places: 10, fee: "0.02" };
  orchard = await launch(stage, { kind: "token", symbol: "GOV", allocations, allowlist });
  shop = await openMarket(orchard, seller.address);
});
afterAll(() => Promise.all([browser.close(), stage.close()]));

/** Takes a DAO's newest proposal through its vote and its timelock. */
async function pass({ dao }) {
  const [id, , targets, values, , calldatas, , , text] = await lastCreated(
    node.rpc,
    dao.governor,
    dao.contract.interface,
  );
  const proposal = { id, args: [targets, values, calldatas, hashText(text)], text };
  await dao.openVoting(proposal);
  await dao.vote(proposal, alice.address, "for");
  await dao.closeVoting(proposal);
  await dao.queue(proposal);
  await dao.reachEta(proposal);
  return proposal;
}

/** Proposes in Chromium and passes the proposal. The preview, the page and the card must all say `words`. */
async function passInChromium(kind, options, title, words) {
  const reply = await preview(orchard, kind, options, title);
  expect(reply).toMatchObject({ ephemeral: true, text: expect.stringContaining(words) });
  expect(reply.text).toContain("would succeed");
  const wallet = { privateKey: alice.privateKey, rpcUrl: stage.chain.url };
  const { page, press, says } = await openLink(browser, reply.link, wallet);
  for (const text of [title, words]) await says(text);
  await press("Connect");
  await press("Submit the proposal");
  await says(/Your proposal is submitted as #\d+/);
  await page.context().close();
  await cardSaying(orchard.channel, title, words);
  return pass(orchard);
}

const enactInChromium = async (...args) => orchard.dao.execute(await passInChromium(...args));

async function enact(server, kind, options) {
  const { link, text } = await preview(server, kind, options);
  expect(text).toContain("would succeed");
  expect(await carryOut(link, alice.address, stage.chain.url)).toMatchObject({ state: "confirmed" });
  await server.dao.execute(await pass(server));
  return text;
}

describe("each kind, proposed in Chromium and executed", () => {
  it("signal moves nothing, and takes the higher quorum that its proposer asked for", async () => {
    const { dao } = orchard;
    const proposal = await passInChromium("signal", { quorum: "55%" }, "Päärynät 🍐", "Do nothing");
    await dao.execute(proposal);
    expect(proposal.text).toBe(`# Päärynät 🍐\n\nIt is worth it.\n\n#proposer=${alice.address.toLowerCase()}`);
    expect(await dao.contract.state(proposal.id)).toBe(7n);
    expect(await dao.contract.proposalQuorum(proposal.id)).toBe(parseEther("550"));
    expect(await node.balance(dao.timelock)).toBe(parseEther("10"));
  });

  it("transfer pays an ENS name", async () => {
    const payee = someone();
    await (await installEns(stage.chain.url))("nursery", payee);
    const options = { to: "Nursery.eth", amount: "0.5 eth" };
    expect((await preview(orchard, "transfer", options)).text).toContain(getAddress(payee));
    await enactInChromium("transfer", options, "Buy saplings", "Send 0.5 ETH");
    expect(await node.balance(payee)).toBe(parseEther("0.5"));
  });

  it("buy-nft ends with the NFT in the treasury, which pays the price and not the limit", async () => {
    const { timelock } = orchard.dao;
    const [treasury, proceeds] = await Promise.all([timelock, seller.address].map(node.balance));
    const options = { nft: shop.collection, id: "#1", max_price: "1" };
    await enactInChromium("buy-nft", options, "Buy a view", "for at most 1 ETH");
    expect(await shop.nft.ownerOf(1)).toBe(getAddress(timelock));
    expect(await node.balance(timelock)).toBe(treasury - parseEther("0.8"));
    expect(await node.balance(seller.address)).toBe(proceeds + parseEther("0.8"));
  });

  it("buy-nft spends nothing once the price has been raised", async () => {
    const { dao, member, channel } = orchard;
    const proposal = await passInChromium("buy-nft", { nft: shop.collection, id: "2" }, "Buy two", "at most 0.5 ETH");
    await sendAs(orchard.node, seller.address, shop.market, "setPrice", shop.collection, 2, parseEther("0.5") + 1n);
    const before = await node.balance(dao.timelock);

    await cardSaying(channel, "Buy two", "Queued");
    const { link } = await member.command(channel, "execute", { proposal: `${proposal.id}` });
    expect((await nextStep(link, alice.address)).refusal).toContain("now costs more than the most that was agreed");
    await expect(dao.execute(proposal)).rejects.toThrow(/revert/);
    expect(await node.balance(dao.timelock)).toBe(before);
    expect(await shop.nft.ownerOf(2)).toBe(getAddress(shop.market.target));
  });

  it("setting changes the voting period", async () => {
    await enactInChromium(
      "setting",
      { name: "voting-period", value: "3 days" },
      "Be quick",
      "period from 7 days to 3 days",
    );
    expect(await orchard.dao.contract.votingPeriod()).toBe(259_200n);
  });

  it("member gives places on the allowlist", async () => {
    const accounts = [someone(), someone()];
    await enactInChromium("member", { action: "add", accounts: accounts.join(", ") }, "Welcome", "to the allowlist");
    for (const account of accounts) expect(await orchard.token.isAllowlisted(account)).toBe(true);
  });

  it("call runs a function by its signature", async () => {
    const payee = someone();
    const options = {
      target: "token",
      function: "allocate((address to, uint amount)[])",
      args: `[(${payee}, 2.5e18)]`,
    };
    await enactInChromium("call", options, "Mint a little", "Mint 2.5 GOV");
    expect(await orchard.token.balanceOf(payee)).toBe(parseEther("2.5"));
  });
});

it("pays a token to each row of a spreadsheet's file", async () => {
  const [first, second] = [someone(), someone()];
  const csv = `\ufeffName;Amount;Wallet\r\nJosé;1,5;${first}\r\nAnn;20;${second}\r\n`;
  const file = { name: "june.csv", data: Buffer.from(csv, "utf16le") };
  expect(await enact(orchard, "transfer", { token: "gov", file })).toContain("2 payments, 21.5 GOV in all");
  expect(await orchard.token.balanceOf(first)).toBe(parseEther("1.5"));
  expect(await orchard.token.balanceOf(second)).toBe(parseEther("20"));
});

it("asks which column to pay, pays that one, and keeps the names as text", async () => {
  const to = someone();
  const file = {
    name: "june.csv",
    data: `Address,Votes,Name,Payout,Note\n${to},48000,[Design](https://evil.example),0.5,@everyone`,
  };
  const asking = await preview(orchard, "transfer", { file }, "June");
  expect([asking.text, asking.link]).toEqual([expect.stringContaining('could be in "Votes" or "Payout"'), undefined]);
  const wrong = await orchard.member.select(asking, "#2");
  const shown = await orchard.member.select(wrong, "#4");
  expect(shown.text).toMatch(/Payments.*Design.*0\.5 ETH in all.*"Payout" for amounts.*Ignored: "Votes"/s);

  await carryOut(shown.link, alice.address, stage.chain.url);
  const proposal = await pass(orchard);
  await orchard.dao.execute(proposal);
  expect(await orchard.node.getBalance(to)).toBe(parseEther("0.5"));
  expect(proposal.text).toContain(`1. 0.5 ETH to \\[Design\\](https://evil.example) (${getAddress(to)}): @everyone`);
  expect(filledIn(await orchard.member.command(orchard.channel, "propose transfer", { file })).title).toBe("");
});

it("sends an ERC-721 and some of an ERC-1155", async () => {
  const [to, { timelock }] = [someone(), orchard.dao];
  await sendAs(orchard.node, seller.address, shop.nft, "mint", timelock);
  await enact(orchard, "transfer", { to, token: shop.collection, nft_id: "4" });
  expect(await shop.nft.ownerOf(4)).toBe(getAddress(to));

  const items = await node.deploy(seller.address, await compiled("Items"));
  await items.send(seller.address, "mint", timelock, 7, 5);
  await enact(orchard, "transfer", { to, token: items.address, nft_id: "7", amount: "3" });
  expect((await items.read("balanceOf", to, 7))[0]).toBe(3n);
});

it("pays ETH, a token and an NFT from one file, and the token that a heading names", async () => {
  const [to, { timelock, token }] = [someone(), orchard.dao];
  await sendAs(orchard.node, seller.address, shop.nft, "mint", timelock);
  const id = Number((await shop.nft.queryFilter("Transfer")).at(-1).args[2]);
  const rows = [`native,,${to},0.25`, `erc20,${token},${to},1.125`, `nft,${shop.nft.target},${to},,${id}`];
  const file = (more = []) => ({
    name: "drop.csv",
    data: ["token_type,token_address,receiver,amount,id", ...rows, ...more].join("\n"),
  });
  expect((await preview(orchard, "transfer", { file: file([rows[2]]) })).text).toContain(
    "Line 4 already sends this NFT",
  );
  expect(await enact(orchard, "transfer", { file: file() })).toMatch(
    /3 payments, 0.25 ETH, 1.125 GOV and 1 \w+ NFT in all/,
  );
  expect([await orchard.node.getBalance(to), await orchard.token.balanceOf(to), await shop.nft.ownerOf(id)]).toEqual([
    parseEther("0.25"),
    parseEther("1.125"),
    getAddress(to),
  ]);

  const headed = { name: "pay.csv", data: `Wallet,gov\n${to},2` };
  expect((await preview(orchard, "transfer", { file: headed })).text).toContain("1 payment, 2 GOV in all");
  expect((await preview(orchard, "transfer", { file: headed, token: "ETH" })).text).toContain("This says ETH, but");
});

it("runs a Safe batch in order", async () => {
  const [payee, { dao, token }] = [someone(), orchard];
  const inputs = ["spender", "value"].map((name, at) => ({ name, type: at ? "uint256" : "address" }));
  const transactions = [
    {
      to: dao.token,
      value: "0",
      data: null,
      contractMethod: { name: "approve", inputs, payable: false },
      contractInputsValues: { spender: dao.timelock, value: "7000000000000000001" },
    },
    {
      to: dao.token,
      data: token.interface.encodeFunctionData("transferFrom", [dao.timelock, payee, 7n * 10n ** 18n + 1n]),
    },
    { to: payee, value: "1000" },
  ];
  const file = { name: "batch.json", data: JSON.stringify({ version: "1.0", chainId: "31337", transactions }) };
  await enact(orchard, "call", { file });
  expect(await token.balanceOf(payee)).toBe(7_000_000_000_000_000_001n);
  expect(await node.balance(payee)).toBe(1000n);
});

it("changes each setting of a token DAO, and blocks, unblocks and removes", async () => {
  const { dao, token } = orchard;
  const timelock = new Contract(dao.timelock, ["function getMinDelay() view returns (uint256)"], dao.node);
  for (const [name, value, read, expected] of [
    ["voting-delay", "1.5h", dao.contract.votingDelay, 5400n],
    ["quorum", "12%", dao.contract["quorumNumerator()"], 12n],
    ["threshold", "50 GOV", dao.contract.proposalThreshold, parseEther("50")],
    ["timelock-delay", "1 day", timelock.getMinDelay, 86_400n],
    ["sale-price", "0,002", token.salePrice, parseEther("0.002")],
    ["sale", "Closed", token.saleOpen, false],
    ["claim-amount", "5", token.claimAmount, parseEther("5")],
    ["allowlist-fee", "0.01 ETH", token.allowlistFee, parseEther("0.01")],
    ["allowlist-places", "20", token.allowlistPlaces, 20n],
  ]) {
    await enact(orchard, "setting", { name, value });
    expect(await read(), name).toBe(expected);
  }
  const accounts = someone();
  for (const [action, read, expected] of [
    ["block", token.isBlocked, true],
    ["unblock", token.isBlocked, false],
    ["add", token.isAllowlisted, true],
    ["remove", token.isAllowlisted, false],
  ]) {
    await enact(orchard, "member", { action, accounts });
    expect(await read(accounts), action).toBe(expected);
  }
});

it("runs an NFT DAO's presale and sale, and gives a membership", async () => {
  const membership = { kind: "nft", symbol: "TREE", cap: 9, allowlist: { places: 5 } };
  const club = await launch(stage, { ...membership, allocations: [{ address: alice.address, amount: 3 }] });
  expect((await preview(club, "setting", { name: "sale", value: "public" })).text).toContain("votes away for free");
  const settings = { "presale-price": "0.01", "sale-price": "0.03", "wallet-limit": "2", sale: "presale" };
  for (const [name, value] of Object.entries(settings)) await enact(club, "setting", { name, value });
  expect((await preview(club, "setting", { name: "sale", value: "public" })).text).toContain("would cost 0.09 ETH");
  expect([...(await club.token.saleTerms())]).toEqual([1n, 0n, parseEther("0.01"), parseEther("0.03"), 2n]);
  const accounts = someone();
  await enact(club, "member", { action: "mint", accounts });
  expect(await club.token.balanceOf(accounts)).toBe(1n);
});

it("adds and removes a member where membership is by invitation", async () => {
  const board = await launch(stage, { kind: "members", symbol: "SEAT", members: [alice.address] });
  const accounts = someone();
  expect(await enact(board, "member", { action: "add", accounts })).toContain(
    `Add 1 member: \`${getAddress(accounts)}`,
  );
  expect(await board.token.isMember(accounts)).toBe(true);
  expect((await preview(board, "member", { action: "add", accounts })).text).toContain("is already a member");
  expect(await saidAtOnce(board, "member", { action: "block", accounts })).toContain("one of: add, remove.");
  await enact(board, "member", { action: "remove", accounts });
  expect(await board.token.isMember(accounts)).toBe(false);
});

describe.skipIf(!corpus)(`Discord's OpenAPI document (${NEEDS_CORPUS})`, () => {
  it("agrees with every form and preview", async () => {
    for (const [kind, options] of [
      ["setting", { name: "quorum", value: "5" }],
      ["call", {}],
    ]) {
      expect((await orchard.member.click(await preview(orchard, kind, options), "Edit")).modal).toBeDefined();
    }
    expect(await checkAgainstOpenApi(stage.discord.requests)).toEqual([]);
  });
});
