import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import { parseEther } from "ethers";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { parseDaoFile } from "./dao-file.ts";
import { daoSchema } from "./dao-schema.ts";

const deployer = "0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266";
const ALICE = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
const KINDS = ["token", "nft", "stake", "members"];

const example = (name: string) => readFileSync(new URL(`../examples/${name}`, import.meta.url));
const parse = (membership: object, rest = {}, csv = "") =>
  parseDaoFile({ name: "X", membership, ...rest }, { deployer, readFile: () => Buffer.from(csv) });
const split = (members: string, treasury: string) => ({
  kind: "token",
  allocations: [
    { address: ALICE, amount: members },
    { address: "Treasury", amount: treasury },
  ],
});

describe("a DAO file", () => {
  it("needs only a name and a kind, and then offers nothing to strangers", () => {
    expect(parseDaoFile({ name: "Café Society", membership: { kind: "token" } }, { deployer })).toEqual({
      name: "Café Society",
      decimals: 18,
      membership: {
        kind: "token",
        symbol: "CS",
        cap: parseEther("10000000"),
        holdings: [{ address: deployer, amount: parseEther("1000000") }],
        claimAmount: 0n,
        salePrice: 0n,
        allowlist: null,
      },
      voting: {
        delay: 86_400,
        period: 604_800,
        quorum: 10,
        threshold: parseEther("1"),
        rule: "simple-majority",
        earlyClose: false,
        lateQuorumExtension: 0,
      },
      timelock: { delay: 172_800 },
      guardian: null,
    });
  });

  it("keeps a stake locked until its vote can have taken effect", () => {
    const plan = parse({ kind: "stake" }, { voting: { period: "1 hour" }, timelock: { delay: "1 minute" } });
    expect(plan.membership).toMatchObject({ asset: null, withdrawalDelay: 3660 });
  });

  it("leaves the deployer out once others are listed", () => {
    const plan = parse({ kind: "members", members: "list.csv" }, {}, `Council\nName;Wallet\nAlice;${ALICE}\n`);
    expect(plan.membership).toMatchObject({ holdings: [{ address: ALICE.toLowerCase(), amount: 1n }] });
  });

  it("reports every bad row of a CSV with its line", () => {
    const rows = [
      "address;amount",
      `${ALICE};5`,
      `${ALICE.toLowerCase()};5`,
      "",
      `${ALICE.replace("C5", "c5")};5`,
      "0x1234;5",
      `${deployer};1.234`,
      "treasury;1.23457E+11",
      `0x${"1".repeat(40)};`,
    ];
    const read = () => parse({ kind: "token", allocations: "list.csv" }, {}, rows.join("\n"));
    for (const problem of [
      /line 3: .* duplicate of list.csv, line 2/,
      /line 5: .* checksum/,
      /line 6: .* not an address/,
      /line 7: .* ambiguous/,
      /line 8: .* rounded/,
      /line 9: The amount is missing/,
    ]) {
      expect(read).toThrow(problem);
    }
  });

  it("reads keywords in any case and spacing", () => {
    const plan = parse({ kind: " NFT " }, { voting: { rule: "Absolute majority" } });
    expect([plan.membership.kind, plan.voting.rule]).toEqual(["nft", "absolute-majority"]);
  });

  it("says once that a CSV has no column of amounts", () => {
    const csv = `address,rank\n${ALICE},5\n${deployer},6`;
    expect(() => parse({ kind: "token", allocations: "list.csv" }, {}, csv)).toThrow(
      /^list.csv: There are no amounts.*$/,
    );
  });

  it("asks which column holds the amounts, and reads a schedule and an ENS name", () => {
    const csv = `Wallet,Paid,Tokens,Vesting (months),Cliff (months)\nann.eth,2,50000,24,6\n${deployer},1,10,,`;
    const read = (choices) =>
      parseDaoFile(
        { name: "X", membership: { kind: "token", allocations: "list.csv" } },
        { deployer, readFile: () => Buffer.from(csv), choices, resolve: () => ALICE.toLowerCase() },
      );
    expect(() => read({})).toThrow("--amount-column Paid or --amount-column Tokens");
    expect(read({ amount: "tokens" }).membership.holdings).toStrictEqual([
      {
        address: ALICE.toLowerCase(),
        amount: parseEther("50000"),
        vesting: { duration: 63_072_000, cliff: 15_768_000 },
      },
      { address: deployer.toLowerCase(), amount: parseEther("10") },
    ]);
  });

  it("does not repeat a private key pasted in the wrong place", () => {
    expect(() => parse({ kind: "token", cap: `0x${"ab".repeat(32)}` })).toThrow(/^(?!.*abab).*not an amount/);
    expect(() => parse({ kind: "token" }, { guardian: `0x${"ab".repeat(32)}` })).toThrow(/^(?!.*abab).*private key/);
  });

  it.each([
    [{ kind: "dao" }, {}, '"token", "nft", "stake" or "members"'],
    [{ kind: "token", presale: {} }, {}, 'membership.presale: "presale" is an unknown key'],
    [{ kind: "token", allocations: [{ address: ALICE, amont: 1 }] }, {}, 'allocations[0].amont: "amont" is an unknown'],
    [{ kind: "token", allocations: [{ amount: 1 }] }, {}, '"address" is missing'],
    [{ kind: "token", allocations: [{ address: ALICE, amount: 1, cliff: "1 year" }] }, {}, "The cliff is longer"],
    [
      { kind: "token", allocations: [{ address: ALICE, amount: 1, vesting: "24m" }] },
      {},
      "days, weeks, months or years",
    ],
    [{ kind: "token", allocations: [{ address: "treasury", amount: 1, vesting: "1 year" }] }, {}, "cannot vest"],
    [
      {
        kind: "token",
        allocations: ["12 months", "1 year"].map((vesting) => ({ address: ALICE, amount: 1, vesting })),
      },
      {},
      "duplicate",
    ],
    [
      { kind: "token", allocations: [0, "0 days"].map((vesting) => ({ address: ALICE, amount: 1, vesting })) },
      {},
      "duplicate",
    ],
    [{ kind: "token", cap: 2 ** 60 }, {}, "Put it in quotes"],
    [{ kind: "token", cap: "1e50" }, {}, "more than a voting token can count"],
    [{ kind: "token", cap: "1e-18" }, {}, "Nobody could ever vote"],
    [{ kind: "token", sale: { price: "0" } }, {}, "sale.price: This must be more than 0"],
    [{ kind: "token", symbol: "<b>" }, {}, "plain letters"],
    [{ ...split("5", "6"), cap: 10 }, {}, "add up to 11, above the cap of 10"],
    [{ ...split("5", "5"), cap: 10, claim: { amount: 1 } }, {}, "no room for even one claim"],
    [{ kind: "token", allowlist: { places: 1, addresses: [ALICE, deployer] } }, {}, "do not fit"],
    [{ kind: "nft", presale: { price: 1 } }, {}, "A presale is for the allowlist"],
    [{ kind: "nft", presale: { price: 1, duration: "1 day" }, allowlist: { places: 1 } }, {}, 'Add "sale"'],
    [{ kind: "nft", allocations: [{ address: ALICE, amount: 1.5 }] }, {}, "whole number"],
    [{ kind: "nft", cap: 1e9, allocations: [{ address: ALICE, amount: 1e9 }] }, {}, "At most 10000 NFTs"],
    [{ kind: "members", members: ["treasury"] }, {}, "The treasury cannot"],
    [{ kind: "members" }, { name: "é".repeat(16) }, "32 bytes"],
    [{ kind: "members" }, { voting: { period: 3600 } }, "with its unit"],
    [{ kind: "members" }, { voting: { period: 0 } }, "Voting needs some time"],
    [{ kind: "members" }, { voting: { quorum: 0.04 } }, "whole number"],
    [{ kind: "members" }, { voting: { quorum: "101%" } }, "100 or less"],
    [{ kind: "members" }, { voting: { lateQuorumExtension: "8 days" } }, "longer than the voting period"],
    [{ kind: "members", members: [] }, {}, "Nobody could ever vote"],
    [{ kind: "members" }, { voting: { threshold: 2 } }, "nobody could ever propose"],
    [split("9", "91"), {}, "at most 9 of 100 votes"],
    [split("50", "50"), { voting: { rule: "absolute-majority" } }, "never exceed half"],
    [{ ...split("1", "99"), claim: { amount: 1 }, allowlist: { places: 5 } }, {}, "at most 6 of 105 votes"],
  ])("refuses %j %j", (membership, rest, cause) => {
    expect(() => parse(membership, rest)).toThrow(cause);
  });

  it("accepts a large treasury where the quorum stays within reach", () => {
    expect(parse(split("10", "90")).voting.quorum).toBe(10);
    expect(parse({ ...split("1", "99"), sale: { price: "1 gwei" } }).membership).toMatchObject({
      salePrice: 10n ** 9n,
    });
  });
});

describe("the examples", () => {
  const schema = JSON.parse(example("dao.schema.json").toString());

  it("come with a JSON Schema that matches the reader", () => {
    expect(schema).toEqual(z.toJSONSchema(daoSchema));
  });

  it.each(KINDS)("include a valid %s DAO", (kind) => {
    const json = JSON.parse(example(`${kind}.json`).toString());
    expect(new Ajv2020({ allowUnionTypes: true }).validate(schema, json)).toBe(true);
    expect(parseDaoFile(json, { deployer, readFile: example }).membership.kind).toBe(kind);
  });
});
