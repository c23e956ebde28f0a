import { AbiCoder, id, toBeHex } from "ethers";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { wordAction, wordVerdict } from "../governance/effects/analysis.ts";
import { effectLines } from "../governance/effects/lines.ts";
import { UNREADABLE_ACTIONS } from "../governance/proposals/proposal.ts";
import { call } from "../test/support/actions.ts";
import {
  blob,
  CREATED_TOPIC,
  damaged,
  hostileData,
  sharedCalldataLog,
  sharedList,
  sizeOf,
  word,
} from "../test/support/hostile-abi.ts";
import { readerOf } from "./abi.ts";
import { KNOWN_FUNCTIONS, readCalls } from "./actions/read-calls.ts";
import { examine } from "./effects/examine.ts";
import { lookupName } from "./ens.ts";
import { Reverted } from "./errors.ts";
import { decodeGovernorEvent, GOVERNOR_TOPICS } from "./events.ts";
import { explainRevert } from "./explain-revert.ts";
import { findEvents } from "./membership/events.ts";
import { verifySignature } from "./sign-in/verify-signature.ts";
import { simulate } from "./simulate/simulate.ts";
import { decodePowers } from "./treasury/powers.ts";
import { decodeTransfers, transferFilters } from "./treasury/transfers.ts";
import { readDomain } from "./typed-data.ts";

const RUNS = { seed: 11, numRuns: 300 };
const KB = 1024;
const ANN = toBeHex(0xa11ce, 20);
const PROFILE = { chainId: 1, address: toBeHex(1, 20), timelock: toBeHex(2, 20), token: null, dialect: "oz5" };
const encode = (types, values) => AbiCoder.defaultAbiCoder().encode(types.split(","), values);
const holds = (...parts) => fc.assert(fc.asyncProperty(...parts), RUNS);

/** A chain on which every contract gives this answer to everything. */
const answering = (answer) => ({ id: 1, call: async () => answer, request: async () => answer });

function createdLog({ count = 1, calldatas = Array(count).fill("0x12"), description = "Hi" }) {
  const lists = [Array(count).fill(ANN), Array(count).fill(1), Array(count).fill(""), calldatas];
  const types = "uint256,address,address[],uint256[],string[],bytes[],uint256,uint256,string";
  const data = encode(types, [7, ANN, ...lists, 10, 20, ""]);
  return { topics: [CREATED_TOPIC], data: data.slice(0, -64) + blob(Buffer.from(description).toString("hex")) };
}

describe("a proposal's log", () => {
  test.each([
    ["300 calldatas that share one offset", () => sharedCalldataLog(300, 13 * KB)],
    ["two that do", () => sharedCalldataLog(2, 4, { description: "x".repeat(KB) })],
    ["a calldata with no target", () => createdLog({ count: 0, calldatas: ["0x12"] })],
    ["2,001 actions", () => createdLog({ count: 2001 })],
    ["over 512 KiB of calldata", () => createdLog({ calldatas: [`0x${"ab".repeat(512 * KB + 1)}`] })],
    ["a description of 3 MB", () => createdLog({ description: "x".repeat(3000 * KB) })],
    ["a description that is cut short", () => ({ topics: [CREATED_TOPIC], data: createdLog({}).data.slice(0, -64) })],
  ])("with %s is kept, small and marked as unreadable", (_case, make) => {
    const log = make();
    const { proposal } = decodeGovernorEvent(log);
    expect(proposal.actions.length).toBe(1);
    expect(proposal).toMatchObject({ id: 7n, voteEnd: 20n, actions: UNREADABLE_ACTIONS });
    expect(sizeOf(proposal)).toBeLessThan(Math.min(sizeOf(log.data), 129 * KB));
  });

  test("with 2,000 actions and a megabyte of text is read whole", () => {
    const { proposal } = decodeGovernorEvent(createdLog({ count: 2000, description: "x".repeat(1000 * KB) }));
    expect([proposal.actions.length, sizeOf(proposal.description)]).toEqual([2000, 1000 * KB]);
  });

  test("never decodes to more than it holds, nor to a proposal that does nothing", async () => {
    await holds(damaged(createdLog({ count: 3 }).data), async (data) => {
      const event = decodeGovernorEvent({ topics: [CREATED_TOPIC], data });
      expect(sizeOf(event)).toBeLessThanOrEqual(sizeOf(data));
      expect(event?.proposal.actions).not.toEqual([]);
    });
  });
});

test("a vote's reason is cut at 128 KiB, and says so", () => {
  const topics = [id("VoteCast(address,uint256,uint8,uint256,string)"), toBeHex(ANN, 32)];
  const data = `0x${[7, 1, 5, 128].map(word).join("")}${blob("78".repeat(1000 * KB))}`;
  const { reason } = decodeGovernorEvent({ topics, data }).vote;
  expect([reason.length, reason.slice(-2)]).toEqual([128 * KB + 1, "x…"]);
});

test("no log of a governor or a token decodes to much more than it holds", async () => {
  const topic = fc.constantFrom(...GOVERNOR_TOPICS, ...transferFilters(ANN).flatMap(([topics]) => topics));
  const indexed = fc.array(fc.constantFrom(toBeHex(ANN, 32), toBeHex(5, 32)), { maxLength: 3 });
  await holds(topic, indexed, hostileData, async (first, rest, data) => {
    const log = { topics: [first, ...rest], data };
    const words = 3 + sizeOf(data) / 32;
    expect(sizeOf(decodeGovernorEvent(log))).toBeLessThanOrEqual(32 * words);
    expect(decodeTransfers([log], ANN).length + decodePowers([log]).length).toBeLessThanOrEqual(words);
  });
});

test("a membership event with no data is passed over", async () => {
  const chain = {
    async *logs() {
      yield {
        from: 1,
        to: 1,
        logs: [{ address: ANN, topics: [id("Bought(address,address,uint256,uint256)")], data: "0x" }],
      };
    },
  };
  const query = { contract: ANN, event: "bought", accounts: [], amount: 0n };
  expect(await findEvents(chain, query, { from: 1, to: 1 })).toEqual({ found: [], complete: true });
});

describe("a contract's answer", () => {
  const DOMAIN = "bytes1,string,string,uint256,address,bytes32,uint256[]";
  const domain = (name) => encode(DOMAIN, ["0x0f", name, "1", 1, ANN, toBeHex(0, 32), []]);

  test("of a megabyte gives a few words, a short text and no domain", async () => {
    const reader = readerOf(answering(`0x${word(32)}${blob("78".repeat(1000 * KB))}`), ANN);
    expect([(await reader.words("f()")).length, (await reader.text("f()")).length]).toEqual([64, 256]);
    expect(await readDomain(answering(domain("Club")), ANN)).toMatchObject({ name: "Club" });
    expect((await readDomain(answering(domain("x".repeat(5 * KB))), ANN)) === null).toBe(true);
  });

  test("of any shape is read within its size, and fails nothing", async () => {
    await holds(fc.oneof(damaged(domain("Club")), hostileData), async (data) => {
      const chain = answering(data);
      const reader = readerOf(chain, ANN);
      for (const read of [reader.words("f()"), reader.text("f()"), readDomain(chain, ANN), lookupName(chain, ANN)]) {
        expect(sizeOf(await read)).toBeLessThanOrEqual(1 + sizeOf(data));
      }
    });
  });

  test("to a simulation always gives a short verdict", async () => {
    const director = id("gavel.rehearsal.director").slice(0, 42);
    const refusal = call(ANN, "Error(string)", ["No"]).calldata;
    const report = AbiCoder.defaultAbiCoder().encode(
      ["(address,uint8,uint256,uint256,bytes,bytes,bytes)"],
      [[director, 1, 0, 5, refusal, "0x0101", "0x00"]],
    );
    const verdicts = new Set();
    await holds(damaged(report), async (data) => {
      const simulation = wordVerdict(await simulate(answering(data), PROFILE, [call(ANN, "f()")]));
      verdicts.add(simulation.verdict);
      expect(sizeOf(simulation)).toBeLessThan(300);
    });
    expect([...verdicts]).toEqual(expect.arrayContaining(["fails", "unknown"]));
  });
});

test("any revert data gives a short sentence", async () => {
  const errors = ["Error(string)", "Panic(uint256)", "GovernorUnexpectedProposalState(uint256,uint8,bytes32)"];
  const data = fc.oneof(damaged(encode("string", ["No. ".repeat(200)])), hostileData);
  await holds(fc.constantFrom(...errors), data, async (error, args) => {
    expect(explainRevert(new Reverted(id(error).slice(0, 10) + args.slice(2))).sentence).toMatch(/^.{10,300}$/u);
  });
});

test("no wrapped signature makes a request much larger than itself", async () => {
  const wrapped = encode("address,bytes,bytes", [ANN, `0x${"ab".repeat(2 * KB)}`, "0x12"]);
  async function sent(data) {
    let size = 0;
    const request = async (_method, [call]) => {
      size = sizeOf(call.data);
      return "0x";
    };
    const signature = data + "6492".repeat(16);
    expect(await verifySignature({ account: ANN, digest: id("x"), signature, chain: { request } })).toBe(false);
    return size;
  }
  const besides = (await sent(wrapped)) - sizeOf(wrapped);
  expect(besides).toBeGreaterThan(0);
  await holds(damaged(wrapped), async (data) => {
    expect(await sent(data)).toBeLessThanOrEqual(sizeOf(data) + besides);
  });
});

describe("calldata", () => {
  const action = (calldata) => ({ target: ANN, value: 0n, signature: "", calldata });

  test("whose 300 inner calls share one offset is flagged", async () => {
    const calls = word(32) + sharedList(300, blob("ab".repeat(13 * KB)));
    const shared = action(id("multicall(bytes[])").slice(0, 10) + calls);
    expect((await examine(answering("0x00"), PROFILE, [shared], { at: null })).actions.map(wordAction)).toMatchObject([
      { decoded: false, warnings: ["Irregular calldata"] },
    ]);
  });

  test("of any known function decodes to at most twice its size, and to one short sentence", async () => {
    await holds(fc.constantFrom(...KNOWN_FUNCTIONS.keys()), hostileData, async (selector, data) => {
      const actions = [action(selector + data.slice(2))];
      const [reading] = readCalls(actions, PROFILE);
      expect(sizeOf(reading.args?.values ?? [])).toBeLessThanOrEqual(2 * sizeOf(data));
      const analysis = await examine(answering(toBeHex(0, 32)), PROFILE, actions, { at: 1 });
      for (const { text } of [...analysis.actions.map(wordAction), ...effectLines(analysis, PROFILE)])
        expect(text).toMatch(/^.{5,1500}$/u);
    });
  });
});
