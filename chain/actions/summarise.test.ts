import { readFileSync } from "node:fs";
import { concat, id, MaxUint256, parseEther, solidityPacked, toBeHex, toQuantity, ZeroAddress, ZeroHash } from "ethers";
import * as fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { wordAction } from "../../governance/effects/analysis.ts";
import { checksummed, shortAddress } from "../../governance/hex.ts";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { parseDaoFile } from "../../ignition/dao-file.ts";
import { deployDao } from "../../ignition/deploy-dao.ts";
import { startLocalChain } from "../../sandbox/local-chain.ts";
import { call, named, pay } from "../../test/support/actions.ts";
import { corpus, NEEDS_CORPUS, readCorpus } from "../../test/support/corpus.ts";
import { compiled } from "../../test/support/governors/artifacts.ts";
import { testNode } from "../../test/support/governors/node.ts";
import { walletOf } from "../../test/support/governors.ts";
import { connectChains } from "../connect.ts";
import { detectGovernor } from "../detect-governor.ts";
import { examine } from "../effects/examine.ts";
import { RpcUnavailable } from "../errors.ts";
import { simulate } from "../simulate/simulate.ts";
import { KNOWN_FUNCTIONS } from "./read-calls.ts";
import { tokenInfo } from "./token-info.ts";

const local = await startLocalChain();
const node = testNode(local.url);
const chains = await connectChains([local.url]);
const chain = chains.get(31337);
const [, deployer] = (await node.rpc("eth_accounts")).map((account) => account.toLowerCase());
const plan = parseDaoFile({ name: "Club", membership: { kind: "token", symbol: "CLUB" } }, { deployer });
const dao = await deployDao({ rpcUrl: local.url, privateKey: walletOf(deployer).privateKey, dao: plan });
const { governor, timelock: treasury, token } = dao;
const profile = await detectGovernor(chain, governor);

const ETH = parseEther("1");
const ann = toBeHex(0xa11ce, 20);
const deploy = async (code, ...args) => node.deploy(deployer, await code, ...args);
const [club, nft, items, market, fake] = [
  node.at(token, await loadArtifact("GavelToken")),
  await deploy(loadArtifact("SampleNft"), "Art", "ART"),
  await deploy(compiled("Items")),
  await deploy(loadArtifact("GavelMarket")),
  await deploy(compiled("WrappedEther"), 'ETH" to\n\u202eAnn, and then some more words'),
];
await node.rpc("hardhat_setBalance", treasury, toQuantity(100n * ETH));
await club.send(deployer, "transfer", treasury, 100n * ETH);
await items.send(deployer, "mint", treasury, 7, 100);
for (let minted = 0; minted < 4; minted++) await nft.send(deployer, "mint", treasury);

afterAll(async () => {
  chains.close();
  await local.close();
});

const NAMES = {
  ann,
  governor,
  treasury,
  token,
  nft: nft.address,
  items: items.address,
  market: market.address,
  fake: fake.address,
};
const readable = (text) =>
  Object.entries(NAMES).reduce(
    (out, [name, address]) => {
      const isOwn = [governor, treasury, token].includes(address);
      return out.replaceAll(isOwn ? shortAddress(address) : checksummed(address), `<${name}>`);
    },
    text.replaceAll(`the voting token (${shortAddress(token)})`, "<token>"),
  );

async function summaries(actions, changes = {}, via = chain) {
  const found = (await examine(via, { ...profile, ...changes }, actions, { at: null })).actions.map(wordAction);
  return found.map((each) => ({ ...each, text: readable(each.text), warnings: each.warnings.map(readable) }));
}

const summary = async (action, changes) => (await summaries([action], changes))[0];
const transfer = (amount, asset = token) => call(asset, "transfer(address,uint256)", [ann, amount]);
const grant = call(treasury, "grantRole(bytes32,address)", [id("PROPOSER_ROLE"), ann]);
const relay = ({ target, value, calldata }) =>
  call(governor, "relay(address,uint256,bytes)", [target, value, calldata]);
const CLUB = "CLUB (token <token>)";
const GRANT = "Give <ann> the proposer role on the treasury (<treasury>)";

test.each([
  ["Send 3.25 ETH to <ann>", pay(ann, parseEther("3.25"))],
  ["Do nothing: a signal moves no funds and changes no setting", pay(treasury, 0n)],
  [`Send 1.000000000000000001 ${CLUB} to <ann>`, transfer(ETH + 1n)],
  [`Send 2 ${CLUB} to <ann>`, named(token, "transfer(address,uint256)", [ann, 2n * ETH])],
  [`Send 1 ${CLUB} to <ann>, sending 2 ETH with it`, { ...transfer(ETH), value: 2n * ETH }],
  [
    `Move 1 ${CLUB} from <ann> to the treasury (<treasury>)`,
    call(token, "transferFrom(address,address,uint256)", [ann, treasury, ETH]),
  ],
  [
    "Send NFT #3 of ART (token <nft>) to <ann>",
    call(nft.address, "transferFrom(address,address,uint256)", [treasury, ann, 3]),
  ],
  [
    "Send NFT #3 of ART (token <nft>) to <ann>",
    call(nft.address, "safeTransferFrom(address,address,uint256)", [treasury, ann, 3]),
  ],
  [
    "Send 5 × NFT #7 of token <items> to <ann>",
    call(items.address, "safeTransferFrom(address,address,uint256,uint256,bytes)", [treasury, ann, 7, 5, "0x"]),
  ],
  [`Let <ann> spend 1 ${CLUB}`, call(token, "approve(address,uint256)", [ann, ETH])],
  [`Stop <ann> from spending ${CLUB}`, call(token, "approve(address,uint256)", [ann, 0])],
  ["Let <ann> take NFT #0 of ART (token <nft>)", call(nft.address, "approve(address,uint256)", [ann, 0])],
  ["Change the voting period to 3 days", call(governor, "setVotingPeriod(uint32)", [3 * 86_400])],
  [`Change the proposal threshold to 50 ${CLUB}`, call(governor, "setProposalThreshold(uint256)", [50n * ETH])],
  ["Change the quorum to 10% of the supply", call(governor, "updateQuorumNumerator(uint256)", [10])],
  ["Change the timelock delay to 1 hour 30 minutes", call(treasury, "updateDelay(uint256)", [5400])],
  ["Call setVotingPeriod(60) on <market>", call(market.address, "setVotingPeriod(uint32)", [60])],
  ["Close the token sale", call(token, "setSalePrice(uint256)", [0])],
  ["Block <ann> from joining", call(token, "setBlocked(address[],bool)", [[ann], true])],
  [
    "Buy NFT #9 of ART (token <nft>) on the market <market> for at most 1 ETH, sending 1 ETH with it",
    call(market.address, "buy(address,uint256,uint256)", [nft.address, 9, ETH], ETH),
  ],
  [
    'Call tune(<ann>, [1, 2], "a b", [true, 0x01020304…]) on <market>',
    named(market.address, "tune(address,uint8[],string,(bool,bytes))", [ann, [1, 2], "a\nb", [true, "0x0102030405"]]),
  ],
  [`Through the governor (<governor>): Send 90 ${CLUB} to <ann>`, relay(transfer(90n * ETH))],
])("says: %s", async (text, action) => {
  expect(await summary(action)).toMatchObject({ text, decoded: true, warnings: [] });
});

test.each([
  ["Grants a role", GRANT, grant],
  [
    "Sells votes: as many votes as exist today would cost 10,000 ETH",
    "Sell tokens at 0.01 ETH each",
    call(token, "setSalePrice(uint256)", [ETH / 100n]),
  ],
  ["Changes ownership", "Make <ann> the owner of <token>", call(token, "transferOwnership(address)", [ann])],
  [
    "Changes ownership",
    "Name <ann> the next admin of the treasury (<treasury>)",
    named(treasury, "setPendingAdmin(address)", [ann]),
  ],
  [
    "Upgrades a contract",
    "Upgrade <market> to the code at <ann>, then run its function 0x12345678",
    call(market.address, "upgradeToAndCall(address,bytes)", [ann, "0x12345678"]),
  ],
  [
    "Upgrades a contract",
    "Upgrade <nft> to the code at <ann>, through <market>",
    call(market.address, "upgrade(address,address)", [nft.address, ann]),
  ],
  [
    "Unlimited approval",
    `Let <ann> spend any amount of ${CLUB}`,
    call(token, "approve(address,uint256)", [ann, MaxUint256]),
  ],
  [
    "Unlimited approval",
    "Let <ann> take every NFT of ART (token <nft>)",
    call(nft.address, "setApprovalForAll(address,bool)", [ann, true]),
  ],
  [
    "Mints tokens",
    `Mint 3 ${CLUB} in all for <ann>, <market>`,
    call(token, "allocate((address,uint256)[])", [
      [
        [ann, ETH],
        [market.address, 2n * ETH],
      ],
    ]),
  ],
  [
    "Replaces the treasury",
    "Make <ann> the timelock of the governor (<governor>)",
    call(governor, "updateTimelock(address)", [ann]),
  ],
  ["Calls an address that holds no contract", "Pause <ann>", call(ann, "pause()")],
  ["Grants a role", `Through the governor (<governor>): ${GRANT}`, relay(grant)],
])("warns %j of: %s", async (warning, text, action) => {
  expect(await summary(action)).toMatchObject({ text, decoded: true, warnings: [warning] });
});

test.each([
  ["more votes than exist", governor, "setProposalThreshold(uint256)", MaxUint256],
  ["most of all votes", governor, "setProposalThreshold(uint256)", (await club.read("totalSupply"))[0]],
  ["most of all votes", governor, "_setProposalThresholdBPS(uint256)", 5001],
  ["over three quarters", governor, "updateQuorumNumerator(uint256)", 100],
  ["Removes the quorum", governor, "updateQuorumNumerator(uint256)", 0],
  ["under 6 hours to vote", governor, "setVotingPeriod(uint32)", 300],
  ["over 90 days", governor, "setVotingPeriod(uint32)", 91 * 86_400],
  ["over 90 days", governor, "setVotingDelay(uint48)", 730 * 86_400],
  ["over 90 days", treasury, "updateDelay(uint256)", 730 * 86_400],
  ["for free", token, "setPublicPrice(uint256)", 0],
  ["for free", token, "setPresalePrice(uint256)", 0],
])("warns of a setting that could lock the DAO or give it away, case %#: %s", async (words, target, setter, value) => {
  expect((await summary(call(target, setter, [value]))).warnings).toEqual([expect.stringContaining(words)]);
});

test.each([
  ["block", "7,200 blocks (about 4 hours)"],
  ["l1-block", "7,200 blocks (about 1 day)"],
])("gives a span on the %s clock in blocks and in time", async (clock, span) => {
  const paced = { ...chain, blockSeconds: async () => ({ own: 2, l1: 12 }) };
  const [{ text }] = await summaries([named(governor, "_setVotingPeriod(uint256)", [7200])], { clock }, paced);
  expect(text).toBe(`Change the voting period to ${span}`);
});

test("quotes a hostile token name, and gives each shortened address in full", async () => {
  const { text, addresses } = await summary(transfer(ETH, fake.address));
  expect(text).toBe(`Send 1 "ETH' to Ann, and th…" (token <fake>) to <ann>`);
  expect(addresses).toEqual([fake.address, ann]);
});

test("tells the kinds of token apart", async () => {
  const found = await Promise.all(
    [token, nft.address, items.address, market.address, ann].map((at) => tokenInfo(chain, at)),
  );
  expect(found).toEqual([
    { address: token, standard: "erc20", symbol: "CLUB", decimals: 18 },
    { address: nft.address, standard: "erc721", symbol: "ART", decimals: 0 },
    { address: items.address, standard: "erc1155", symbol: "", decimals: 0 },
    null,
    null,
  ]);
});

test("knows every setting of Gavel's own contracts", async () => {
  const membersOnly =
    /^(buy|claim|resign|joinAllowlist|delegateBySig|castVote.*|propose.*|queue|execute|cancel|on.*Received)$/;
  const artifacts = await Promise.all(
    ["GavelGovernor", "GavelToken", "GavelNft", "GavelMembers", "GavelMarket"].map(loadArtifact),
  );
  const unknown = artifacts
    .flatMap((artifact) => node.at(ann, artifact).abi.fragments)
    .filter((each) => each.type === "function" && !each.constant && !membersOnly.test(each.name))
    .filter(({ selector }) => !KNOWN_FUNCTIONS.has(selector));
  expect(unknown.map((each) => each.format())).toEqual([]);
});

test("a setting of Gavel's own governor, once read, also simulates", async () => {
  expect(await simulate(chain, profile, [call(governor, "setVotingPeriod(uint32)", [60])])).toEqual({
    verdict: "succeeds",
  });
});

describe("what cannot be read never passes for a clean call", () => {
  const { calldata } = transfer(ETH);

  test.each([
    [
      "Unknown call to <token> (function 0x12345678, 5 bytes), sending 1 ETH with it",
      { calldata: "0x1234567800", value: ETH },
    ],
    ["Unknown call to <token> (function 0x12, 1 byte)", { calldata: "0x12" }],
    ["Malformed call of transfer on <token>", { calldata: calldata.slice(0, -2) }],
    ["Malformed call of transfer on <token>", { calldata: `${calldata.slice(0, 10)}ff${calldata.slice(12)}` }],
    [`Send 1 ${CLUB} to <ann>, with extra bytes that Gavel cannot explain`, { calldata: `${calldata}00` }],
    ["Malformed call of transfer on <token>", { signature: "transfer(address,uint256)", calldata }],
    [
      'Unknown call to <token> (function "transfer(address, uint256)", 68 bytes)',
      { signature: "transfer(address, uint256)", calldata: `0x${calldata.slice(10)}` },
    ],
    ['Unknown call to <token> (function "f(uint8[999999999])", 4 bytes)', { signature: "f(uint8[999999999])" }],
    [
      `Unknown call to <token> (function "f(bool${"[]".repeat(10)})", 4 bytes)`,
      { signature: `f(bool${"[]".repeat(10)})` },
    ],
    ["Unread call to <token> (20,004 bytes)", { signature: "f(bool[])", calldata: `0x${"00".repeat(20_000)}` }],
    ['Unknown call to <token> (function "f(()[99][99][99][99])", 4 bytes)', { signature: "f(()[99][99][99][99])" }],
  ])("%s", async (text, fields) => {
    expect(await summary({ ...pay(token, 0n), ...fields })).toMatchObject({ text, decoded: false });
  });

  test("extra bytes do not hide a warning", async () => {
    const { warnings } = await summary({ ...grant, calldata: `${grant.calldata}00` });
    expect(warnings).toEqual(["Grants a role", "Irregular calldata"]);
  });

  test("offsets that all point at one blob are not followed", async () => {
    const words = [32, 1000, ...Array(1000).fill(32_000), 32_000].map((word) => toBeHex(word, 32));
    const inflating = concat([id("multicall(bytes[])").slice(0, 10), ...words, new Uint8Array(32_000)]);
    expect((await summary({ ...pay(token, 0n), calldata: inflating })).text).toBe(
      "Malformed call of multicall on <token>",
    );
  });

  test("nesting past the limit is flagged", async () => {
    const deep = await summary(Array(20).fill().reduce(relay, grant));
    expect(deep).toMatchObject({
      decoded: false,
      warnings: ["May change the DAO's rules", "Too large or too deeply nested to check"],
    });
  });

  test("any bytes after any known selector give one bounded line", async () => {
    const word = fc.constantFrom(0, 1, 2, 32, 64, 96, 128, 160, token, MaxUint256).map((value) => toBeHex(value, 32));
    const bytes = fc.tuple(fc.constantFrom(...KNOWN_FUNCTIONS.keys()), fc.array(word, { maxLength: 12, size: "max" }));
    const actions = (await fc.sample(bytes, { seed: 1, numRuns: 600 })).flatMap(([selector, words]) =>
      [token, governor, treasury].map((target) => ({ ...pay(target, 1n), calldata: concat([selector, ...words]) })),
    );
    for (const { text } of await summaries(actions, { clock: "block" })) {
      expect(text).toMatch(/^.{1,800}$/);
      expect(text).toContain("0.000000000000000001 ETH");
      expect(text).not.toMatch(/undefined|NaN|\[object/);
    }
  });
});

describe("calls inside calls", () => {
  const packed = (calls) =>
    concat(
      calls.map(({ target, value, calldata }) =>
        solidityPacked(
          ["uint8", "address", "uint256", "uint256", "bytes"],
          [0, target, value, calldata.length / 2 - 1, calldata],
        ),
      ),
    );
  const SAFE_EXEC = "execTransaction(address,uint256,bytes,uint8,uint256,uint256,uint256,address,address,bytes)";
  const multiSend = (bytes) =>
    call(market.address, SAFE_EXEC, [
      items.address,
      0,
      call(ann, "multiSend(bytes)", [bytes]).calldata,
      1,
      0,
      0,
      0,
      ZeroAddress,
      ZeroAddress,
      "0x",
    ]);

  test("a Safe's batch is listed, with the warnings of the calls that do not fit", async () => {
    const payment = pay(ann, 90n * ETH);
    expect(await summary(multiSend(packed([payment, payment, payment, grant])))).toMatchObject({
      text: `Through <market>: Through <items>, as a delegatecall: [${"Send 90 ETH to <ann>; ".repeat(3)}and 1 more call]`,
      warnings: ["Runs other code with a contract's full powers", "Grants a role"],
    });
  });

  test("a batch that is cut short is malformed", async () => {
    const { text, decoded } = await summary(multiSend(packed([grant]).slice(0, -2)));
    expect([text, decoded]).toEqual([
      "Through <market>: Malformed call of multiSend on <items>, as a delegatecall",
      false,
    ]);
  });

  test("an address on another chain is not taken for this chain's token", async () => {
    const { text } = await summary(call(toBeHex(0x64, 20), "sendTxToL1(address,bytes)", [token, transfer(5).calldata]));
    expect(text).toBe(`Across Arbitrum's bridge: Send 5 base units of token ${checksummed(token)} to <ann>`);
  });
});

describe("spending", () => {
  const warningsOf = async (actions) => (await summaries(actions)).map(({ warnings }) => warnings);
  const over = (asset, share) => [`The proposal spends over a quarter of the treasury's ${asset}: ${share}`];

  test("a quarter passes, and more is flagged on each action that adds to it", async () => {
    expect(await warningsOf([pay(ann, 25n * ETH), transfer(25n * ETH)])).toEqual([[], []]);
    const batch = [pay(ann, 20n * ETH), transfer(ETH), call(fake.address, "deposit()", [], 20n * ETH)];
    expect(await warningsOf(batch)).toEqual([over("ETH", "40%"), [], over("ETH", "40%")]);
  });

  test("approvals, multicalls and calls that the treasury schedules for itself all count", async () => {
    const { calldata } = transfer(10n * ETH);
    const batch = [
      call(token, "approve(address,uint256)", [ann, 10n * ETH]),
      call(token, "multicall(bytes[])", [[calldata]]),
      call(treasury, "schedule(address,uint256,bytes,bytes32,bytes32,uint256)", [
        token,
        0,
        calldata,
        ZeroHash,
        ZeroHash,
        0,
      ]),
    ];
    expect(await warningsOf(batch)).toEqual(Array(3).fill(over(CLUB, "30%")));
  });

  test("NFTs are counted, not summed by id", async () => {
    const send = (tokenId) => call(nft.address, "transferFrom(address,address,uint256)", [treasury, ann, tokenId]);
    expect(await warningsOf([send(4)])).toEqual([[]]);
    expect(await warningsOf([send(1), send(2)])).toEqual(Array(2).fill(over("ART (token <nft>)", "50%")));
    const batch = call(items.address, "safeBatchTransferFrom(address,address,uint256[],uint256[],bytes)", [
      treasury,
      ann,
      [7, 7],
      [20, 40],
      "0x",
    ]);
    expect(await warningsOf([batch])).toEqual([over("token <items>", "60%")]);
  });

  test("an overdraft is named as one", async () => {
    expect(await warningsOf([pay(ann, 101n * ETH)])).toEqual([
      ["The proposal spends more ETH than the treasury holds now"],
    ]);
  });

  test("500 different tokens cost a bounded number of requests, and do not keep a real one from being checked", async () => {
    let requests = 0;
    const counted =
      (method) =>
      (...args) =>
        ++requests && chain[method](...args);
    const junk = Array.from({ length: 500 }, (_, at) => transfer(1, toBeHex(0x10000 + at, 20)));
    const found = await summaries(
      [...junk, transfer(90n * ETH)],
      {},
      { ...chain, call: counted("call"), request: counted("request") },
    );
    expect(requests).toBeLessThanOrEqual(10);
    expect(found.at(-1).warnings).toEqual(over(CLUB, "90%"));
  });

  test("a dead node is not taken for an empty treasury", async () => {
    const dead = { ...chain, request: () => Promise.reject(new RpcUnavailable("No answer.")) };
    await expect(summaries([transfer(1)], {}, dead)).rejects.toThrow(RpcUnavailable);
  });
});

describe.skipIf(!corpus)(`real proposals (${NEEDS_CORPUS})`, () => {
  test("the share of actions that decode is the one in docs/actions.md", async () => {
    const actions = readCorpus("proposals.json").flatMap(({ targets, values, calldatas }) =>
      targets.map((target, at) => ({ target, value: BigInt(values[at]), signature: "", calldata: calldatas[at] })),
    );
    const found = await summaries(actions);
    const whole = found.filter(({ decoded }) => decoded).length;
    const unknown = found.filter(({ text }) => text.startsWith("Unknown call")).length;
    const row = (label, count) => `| ${label} | ${count} | ${Math.round((100 * count) / found.length)}% |`;
    const docs = readFileSync(new URL("../../docs/actions.md", import.meta.url), "utf8").replace(/ +/g, " ");
    expect(docs).toContain(row("Decoded in full", whole));
    expect(docs).toContain(row("Unwrapped, with an unknown call inside", found.length - whole - unknown));
    expect(docs).toContain(row("Unknown", unknown));
  });
});
