import { keccak256, parseEther, ZeroHash } from "ethers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { encodeCall } from "../../chain/abi.ts";
import { GRANT_CODE_HASHES, grantContractCode, OPEN_GRANT } from "../../chain/grants.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import { cardSaying } from "../support/channel.ts";
import { unescaped } from "../support/followed.ts";
import { ALICE, BOB, CAROL, DAY, openOrchard, openSeaport } from "../support/month.ts";
import { preview } from "../support/proposing.ts";
import { nextStep } from "../support/signing.ts";
import { startStage } from "../support/stage.ts";

let stage, orchard, dao, node, channel, seaport, art;
let minted = 0;

beforeAll(async () => {
  stage = await startStage();
  orchard = await openOrchard(stage, "100");
  ({ dao, node, channel } = orchard);
  [seaport, art] = [await openSeaport(stage), await orchard.token("TestERC721")];
});
afterAll(() => stage.close());

const ether = (amount) => `${parseEther(amount)}`;

async function list(consideration = [{ amount: ether("1") }], more = {}) {
  await art.send(CAROL.address, "mint", CAROL.address, ++minted);
  const item = { itemType: 2, token: art.address, identifier: `${minted}` };
  return seaport.list(item, typeof consideration === "function" ? consideration(item) : consideration, more);
}

const buy = (order, options = {}) =>
  preview(orchard, "buy-nft", {
    market: seaport.address,
    file: { name: "order.json", data: JSON.stringify(order) },
    ...options,
  });
const ownerOfLast = async () => (await art.read("ownerOf", minted))[0].toLowerCase();
const changed = (order, parameters) => ({ ...order, parameters: { ...order.parameters, ...parameters } });

describe("a Seaport order", () => {
  it("is bought for a token, from a marketplace's file, and leaves no approval", async () => {
    const coin = await orchard.token("TestERC20USDC", 4n * 10n ** 9n);
    const order = await list([{ token: coin.address, amount: "900000000", endAmount: "500000000" }], {
      fees: [{ recipient: BOB.address, basisPoints: 2000 }],
    });
    const reply = await buy(
      { listings: [{ protocol_address: seaport.address, protocol_data: order }] },
      { market: undefined },
    );
    expect(reply.text).toMatch(
      /would succeed.*not Seaport 1.6's own address.*costs up to 900 \w+, .*Warning: fees take 20%/s,
    );
    await orchard.submit(reply.link);
    await cardSaying(channel, "Proposal", "Receive 1 NFT");
    expect((await orchard.member.command(channel, "proposal", { proposal: "1" })).text).toContain(
      "for at most 900 TSTUSDC",
    );
    expect((await orchard.api("/proposals/1")).actions.flatMap(({ summary }) => summary.warnings)).toEqual([]);
    await orchard.carry();
    expect(await ownerOfLast()).toBe(dao.timelock.toLowerCase());
    expect((await coin.read("allowance", dao.timelock, seaport.address))[0]).toBe(0n);
    expect((await buy(order)).text).toContain("has been filled already");
  });

  it("is bought where it is reserved for the treasury, with no approval of the collection", async () => {
    const order = await list((item) => [{ amount: ether("3") }, { ...item, recipient: dao.timelock }]);
    const reply = await buy(order);
    expect(reply.text).toMatch(/Buy NFT #\d+ .* for at most 3 ETH.*would succeed/s);
    await orchard.submit(reply.link);
    const before = await node.balance(CAROL.address);
    await orchard.carry();
    expect([await ownerOfLast(), await node.balance(CAROL.address)]).toEqual([
      dao.timelock.toLowerCase(),
      before + parseEther("3"),
    ]);
  });

  it("of copies that others can buy too promises no number", async () => {
    const editions = await orchard.token("TestERC1155");
    await editions.send(CAROL.address, "mint", CAROL.address, 4, 10);
    const order = await seaport.list(
      { itemType: 3, token: editions.address, identifier: "4", amount: "10" },
      [{ amount: ether("1") }],
      { allowPartialFills: true },
    );
    expect((await buy(order)).text).toMatch(
      /Buy up to 10 × NFT #4 .*, which is not Seaport's own address,.*would succeed/s,
    );
  });

  it("gets a warning if it ends before the proposal can be executed", async () => {
    const lasting = async (days) =>
      (await buy(await list(undefined, { endTime: `${(await node.head()).timestamp + days * DAY}` }))).text;
    expect(await lasting(9)).toMatch(
      /Warning: the order ends on .* before this proposal can be executed, which takes about 10 days/,
    );
    expect(await lasting(11)).not.toContain("Warning: the order ends");
  });

  it.each([
    ["is over max_price", async () => [await list(), { max_price: "0.99" }], "costs 1 ETH, which is more than max"],
    [
      "is for another NFT than the options name",
      async () => [await list(), { id: "999" }],
      "not the one in the options",
    ],
    ["has expired", async () => [await list(undefined, { startTime: "1", endTime: "2" })], "It expired on 1970-01-01"],
    [
      "is reserved for someone else",
      async () => [await list((item) => [{ amount: "1" }, { ...item, recipient: BOB.address }])],
      `whose NFT goes to ${BOB.address}`,
    ],
    ["has no signature", async () => [{ ...(await list()), signature: null }], "It has no signature"],
    [
      "pays another than was signed",
      async (order) => [
        changed(order, { consideration: [{ ...order.parameters.consideration[0], recipient: BOB.address }] }),
      ],
      "signature does not hold",
    ],
    [
      "has had a tip added",
      async (order) => [changed(order, { consideration: [0, 1].map(() => order.parameters.consideration[0]) })],
      "not just those that the seller signed",
    ],
    [
      "is a bid",
      async (order) => [changed(order, { offer: order.parameters.consideration })],
      "does not sell exactly one NFT",
    ],
    [
      "was cancelled",
      async (order) =>
        seaport.library
          .cancelOrders([order.parameters])
          .transact()
          .then(() => [order]),
      "has cancelled this order",
    ],
    [
      "is for an NFT that has been sold",
      async (order) => art.send(CAROL.address, "transferFrom", CAROL.address, BOB.address, minted).then(() => [order]),
      "does not hold NFT",
    ],
    ["is one of several", async (order) => [{ orders: [order, order] }], "It holds 2 orders"],
    [
      "names no Seaport on this chain",
      async (order) => [order, { market: undefined }],
      "No Seaport answers at that address",
    ],
    ["is no order", async () => [{ hello: 1 }], '"parameters" is missing'],
  ])("is refused if it %s", async (_name, make, words) => {
    const reply = await buy(...(await make(make.length > 0 ? await list() : undefined)));
    expect({ link: reply.link, text: unescaped(reply) }).toEqual({
      link: undefined,
      text: expect.stringContaining(words),
    });
  });
});

describe("a grant", () => {
  const terms = { to: CAROL.address, amount: "12", duration: "1 year", cliff: "3 months" };
  const command = (name, options) => orchard.member.command(channel, name, options);

  it("needs its contract, which one link deploys for the whole chain", async () => {
    const setup = await command("propose grant", terms);
    expect([setup.modal, setup.text]).toEqual([undefined, expect.stringContaining("nobody has deployed yet")]);
    expect((await orchard.submit(setup.link, BOB)).message).toContain("Grants are set up");
    expect((await nextStep(setup.link, ALICE.address)).refusal).toContain("Grants are set up");
    expect((await command("propose grant", terms)).modal).toBeDefined();
  });

  it("vests ETH from its execution, and pays its payee whoever claims", async () => {
    await orchard.submit((await preview(orchard, "grant", terms, "Bees")).link);
    const { text } = await cardSaying(
      channel,
      "Bees",
      "It vests over 12 months from execution, with a cliff of 3 months",
    );
    expect(text).toContain(`Grant 12 ETH to \`${CAROL.address}\`, for good`);
    const { id } = await orchard.carry();
    const start = (await node.head()).timestamp;
    expect((await command("claim")).text).toMatch(
      new RegExp(`Nothing can be claimed now.*first claim <t:${start + 7_884_000}:d>`, "s"),
    );

    await node.reachTime(start + 15_768_000);
    stage.rpc.faults = { down: true };
    expect((await command("claim")).text).toMatch(/Nothing can be claimed now.*(may be out of date|still reading)/s);
    stage.rpc.faults = {};
    stage.wait(60_000);
    const { link, text: offered } = await command("claim");
    expect(offered).toContain("**6 ETH** can be claimed now");
    expect((await orchard.api("/treasury")).grants).toMatchObject([
      { payee: CAROL.address.toLowerCase(), amount: "12", vested: "6", claimed: "0", endsAt: start + 31_536_000 },
    ]);
    const before = await node.balance(CAROL.address);
    expect((await orchard.submit(link, BOB)).message).toMatch(/^6\.0000\d+ ETH has been paid/);
    expect((await node.balance(CAROL.address)) - before).toBeGreaterThan(parseEther("6"));

    const copy = await orchard.member.click(await command("propose copy", { proposal: `${id}` }), "Preview");
    const renewed = await orchard.member.submit(await orchard.member.click(copy, "Edit"), { title: "Bees again" });
    expect(renewed.text).toMatch(
      /Grant 12 ETH .* over 12 months from execution, with a cliff of 3 months.*would succeed/s,
    );
  });

  it("is refused for a contract that could never take its ETH", async () => {
    expect((await preview(orchard, "grant", { ...terms, to: dao.governor })).text).toContain("takes no ETH");
  });

  it.each(["208 weeks", "1.5 months"])("of %s is copied as it was", async (duration) => {
    const first = await preview(orchard, "grant", { ...terms, duration, cliff: "1 day" }, `For ${duration}`);
    await orchard.submit(first.link);
    await cardSaying(channel, `For ${duration}`);
    const copy = await orchard.member.click(await command("propose copy", { proposal: `For ${duration}` }), "Preview");
    const renewed = await orchard.member.submit(await orchard.member.click(copy, "Edit"), { title: "Once more" });
    expect(renewed.text).toContain(/It vests over .*? from/.exec(first.text)[0]);
  });

  it("is not shown as one where another contract takes the call", async () => {
    const { address: impostor } = await orchard.token("TestERC20");
    const data = encodeCall(OPEN_GRANT, [
      BOB.address,
      ZERO_ADDRESS,
      parseEther("5"),
      [CAROL.address, 0, 31_536_000, 0, ZeroHash],
    ]);
    await dao.propose(ALICE.address, "# Looks like a grant", [
      { to: BOB.address, value: parseEther("5") },
      { to: impostor, data },
    ]);
    const { text } = await cardSaying(channel, "Looks like a grant", "Gavel cannot read 1 call");
    expect(text).not.toContain("vests");
  });

  it.each([
    [{ cliff: "13 months" }, "cliff: It is longer than the whole grant"],
    [{ duration: "12" }, "has no unit"],
    [{ start: "01/02/2027" }, "Write the year first"],
    [{ amount: "1,000" }, "is ambiguous"],
  ])("is refused with %j", async (more, words) => {
    expect((await preview(orchard, "grant", { ...terms, ...more })).text).toContain(words);
  });
});

it("knows the code of this build's contract, so that a later build still will", () => {
  expect(GRANT_CODE_HASHES).toContain(keccak256(grantContractCode().deployedBytecode));
});
