import { AbiCoder, getBytes, hexlify, Interface, id, toUtf8Bytes, zeroPadValue } from "ethers";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { changed, extended } from "./dialects/decoders.ts";
import { decodeGovernorEvent, decodersByTopic, GOVERNOR_TOPICS, RULE_TOPICS } from "./events.ts";

const RUNS = { seed: 20_000, numRuns: 300 };
const VOTER = `0x${"ab".repeat(20)}`;
const ACTIONS = "address[] targets, uint256[] values, string[] signatures, bytes[] calldatas";
const VOTE = "VoteCast(address indexed voter, uint256 id, uint8 support, uint256 weight, string reason)";
const WITH_PARAMS = VOTE.replace("VoteCast", "VoteCastWithParams").replace(")", ", bytes params)");

const uint = fc.bigInt(0n, 2n ** 256n - 1n);
const bytes = (limits) => fc.uint8Array(limits).map(hexlify);
const address = bytes({ minLength: 20, maxLength: 20 });

function logOf(declaration, args) {
  const events = new Interface([`event ${declaration}`]);
  const log = events.encodeEventLog(events.fragments[0], args);
  return { log, byEthers: events.parseLog(log).args };
}

test("the hand-sliced vote agrees with ethers", async () => {
  const reason = fc.string({ unit: "binary", maxLength: 80 });
  const params = fc.option(bytes({ maxLength: 47 }));
  const support = fc.oneof(fc.nat(2), fc.nat(254));
  const agrees = fc.property(address, uint, support, uint, reason, params, (...args) => {
    const { log, byEthers } = args[5] === null ? logOf(VOTE, args.slice(0, 5)) : logOf(WITH_PARAMS, args.slice(0, 6));
    expect(decodeGovernorEvent(log)).toEqual({
      kind: "vote",
      proposalId: byEthers.id,
      vote: {
        voter: byEthers.voter.toLowerCase(),
        choice: ["against", "for", "abstain"][byEthers.support] ?? "other",
        weight: byEthers.weight,
        split: null,
        reason: byEthers.reason.replaceAll("\0", ""),
      },
    });
  });
  await fc.assert(agrees, RUNS);
});

test("a reason with bad UTF-8 or NULs is repaired", () => {
  const data = AbiCoder.defaultAbiCoder().encode(["uint256", "uint8", "uint256", "bytes"], [1, 2, 3, "0x476f0080e2"]);
  const topics = [id("VoteCast(address,uint256,uint8,uint256,string)"), zeroPadValue(VOTER, 32)];
  expect(decodeGovernorEvent({ topics, data }).vote).toMatchObject({ choice: "abstain", reason: "Go\ufffd\ufffd" });
});

test("a fractional vote from before support 255 is split only where its parts fit its weight", () => {
  const params = `0x${[1, 2, 3].map((part) => `${part}`.padStart(32, "0")).join("")}`;
  const voteOf = (weight) => decodeGovernorEvent(logOf(WITH_PARAMS, [VOTER, 1, 1, weight, "", params]).log).vote;
  expect(voteOf(6)).toMatchObject({ choice: "split", split: { against: 1n, for: 2n, abstain: 3n } });
  expect(voteOf(5)).toMatchObject({ choice: "for", split: null });
});

test.each([
  ["Venus", `uint256 id, address proposer, ${ACTIONS}`, true],
  ["Optimism", `uint256 indexed id, address indexed proposer, ${ACTIONS}`, true],
  ["an Optimism module", "uint256 indexed id, address indexed proposer, address indexed module, bytes data", false],
])("a proposal is read in the form of %s", (_, head, hasActions) => {
  const middle = hasActions ? [[VOTER], [5], ["f()"], ["0x12"]] : [VOTER, "0x1234"];
  const declaration = `ProposalCreated(${head}, uint256 start, uint256 end, string description, uint8 kind)`;
  expect(decodeGovernorEvent(logOf(declaration, [7, VOTER, ...middle, 10, 20, "Hi", 1]).log).proposal).toStrictEqual({
    ...(!hasActions && { module: { address: VOTER, data: "0x1234" } }),
    id: 7n,
    proposer: VOTER,
    actions: hasActions ? [{ target: VOTER, value: 5n, signature: "f()", calldata: "0x12" }] : [],
    voteStart: 10n,
    voteEnd: 20n,
    description: hexlify(toUtf8Bytes("Hi")),
  });
});

test("an override names its proposal, not its voter", () => {
  const { log } = logOf(VOTE.replace("VoteCast", "OverrideVoteCast"), [VOTER, 7, 1, 5, ""]);
  expect(decodeGovernorEvent(log)).toEqual({ kind: "changed", proposalId: 7n });
});

test("a vote that is cut short, and any other event, is null", () => {
  const { log } = logOf(VOTE, [VOTER, 7, 1, 5, "x".repeat(32)]);
  for (let length = 0; length < getBytes(log.data).length; length++) {
    expect(decodeGovernorEvent({ ...log, data: log.data.slice(0, 2 + 2 * length) })).toBeNull();
  }
  expect(decodeGovernorEvent({ ...log, topics: [id("Transfer(address,address,uint256)")] })).toBeNull();
  expect(decodeGovernorEvent({ ...log, topics: [] })).toBeNull();
});

test("no data under a governor's topic throws", async () => {
  const word = fc
    .oneof(
      fc.nat(12).map((n) => BigInt(n * 32)),
      uint,
    )
    .map((n) => n.toString(16).padStart(64, "0"));
  const survives = fc.property(
    fc.constantFrom(...GOVERNOR_TOPICS),
    fc.array(word, { maxLength: 3 }),
    fc.array(word, { maxLength: 14 }),
    (topic, indexed, words) => {
      const log = { topics: [topic, ...indexed.map((each) => `0x${each}`)], data: `0x${words.join("")}` };
      expect(() => decodeGovernorEvent(log)).not.toThrow();
    },
  );
  await fc.assert(survives, RUNS);
});

test("an event that several dialects declare is asked for once", () => {
  const topics = [...GOVERNOR_TOPICS, ...RULE_TOPICS];
  expect(topics).toEqual([...new Set(topics)]);
  expect(GOVERNOR_TOPICS).toContain(id("ProposalExecuted(uint256)"));
  expect(RULE_TOPICS).toContain(id("VotingDelaySet(uint256,uint256)"));
});

test("a dialect cannot change how another's event is read", () => {
  const reading = (decoder) => ({ events: { "Moved(uint256)": decoder } });
  expect([...decodersByTopic([reading(changed), reading(changed)])]).toEqual([[id("Moved(uint256)"), changed]]);
  expect(() => decodersByTopic([reading(changed), reading(extended)])).toThrow("read Moved(uint256) differently");
});
