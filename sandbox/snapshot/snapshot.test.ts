import * as fc from "fast-check";
import { buildSchema, findBreakingChanges } from "graphql";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { envelopeOf, voteMessage } from "../../bot/sources/snapshot/messages.ts";
import { corpus, NEEDS_CORPUS } from "../../test/support/corpus.ts";
import { realSchema, snapshotJs } from "../../test/support/snapshot-hub.ts";
import { ALICE, BOB, signStep } from "../../test/support/space-stage.ts";
import { count } from "./count.ts";
import { SCHEMA } from "./schema.ts";
import { startSnapshotStandIn } from "./start-snapshot.ts";

const post = async (url, body, headers = {}) => {
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body) });
  return { status: response.status, text: await response.text() };
};

it.skipIf(!corpus)(`takes no query that the real schema would refuse (${NEEDS_CORPUS})`, () => {
  expect(findBreakingChanges(buildSchema(SCHEMA), buildSchema(realSchema()))).toEqual([]);
});

it("counts every type as snapshot.js does", async () => {
  const choices = ["a", "b", "c", "d", "e"];
  const place = fc.integer({ min: 1, max: 6 });
  const ranking = fc.shuffledSubarray([1, 2, 3, 4, 5], { minLength: 5 });
  const weights = fc.dictionary(place.map(String), fc.nat(9), { noNullPrototype: true });
  const ballots = {
    "single-choice": place,
    approval: fc.array(place, { maxLength: 3 }),
    "ranked-choice": ranking,
    copeland: ranking,
    weighted: weights,
    quadratic: weights,
  };
  for (const [type, choice] of Object.entries({ basic: place, ...ballots })) {
    const property = fc.property(
      fc.array(fc.record({ choice, vp: fc.integer({ min: 1, max: 4 }) }), { minLength: 1, maxLength: 12 }),
      (votes) => {
        const offered = choices.slice(0, type === "basic" ? 3 : 5);
        const oracle = new (snapshotJs().utils.voting[type])(
          { choices: offered },
          votes.map((vote) => ({ choice: vote.choice, balance: vote.vp, scores: [vote.vp] })),
          [{}],
        );
        const { scores, total } = count(type, offered.length, votes);
        expect(total).toBe(oracle.getScoresTotal());
        expect(scores).toEqual(oracle.getScores().map((score) => expect.closeTo(score, 9)));
      },
    );
    await fc.assert(property, { seed: 15, numRuns: 150 });
  }
});

describe("the stand-in", () => {
  let snapshot, id;
  const query = (text, headers) => post(snapshot.settings.SNAPSHOT_HUB_URL, { query: text }, headers);

  beforeAll(async () => {
    snapshot = await startSnapshotStandIn({ apiKey: "right" });
    snapshot.setSpace({ id: "a.eth", powers: { [ALICE.address]: 1 } });
    id = snapshot.propose("a.eth");
  });
  afterAll(() => snapshot.close());

  it.each([
    ["{ votes(first: 1001) { id } }", 500, "must not be greater than 1000"],
    ["{ votes(skip: 5001) { id } }", 500, "must not be greater than 5000"],
    [
      `{ votes(where: { id_in: ${JSON.stringify(Array(101).fill("x"))} }) { id } }`,
      500,
      "must not be greater than 100",
    ],
    [`{ ${[..."abcdef"].map((alias) => `${alias}: options { name }`).join(" ")} }`, 500, "root selections: 5"],
    ["{ votes(where: { id_gt: 1 }) { id } }", 400, "id_gt"],
    ['{ vp(voter: "x", space: "a.eth") { vp } }', 500, '"data":null'],
    ['{ proposal(id: "x") { id } }', 200, '"proposal":null'],
    ["{ proposals(where: { created_lt: 0 }) { title } }", 200, "Untitled"],
    ["{ proposals(where: { id_in: [] }) { title } }", 200, '"proposals":[]'],
  ])("answers as the hub does (%#)", async (text, status, words) => {
    expect(await query(text)).toEqual({ status, text: expect.stringContaining(words) });
  });

  async function send({ wallet = ALICE, choice = "1", ago = 0, spoil = (envelope) => envelope } = {}) {
    const ballot = { type: "single-choice", options: [1, 2, 3, 4].map((place) => ({ id: `${place}` })) };
    const typedData = voteMessage(
      { dao: { ref: "a.eth" }, ref: id, ballot },
      { choice, reason: "" },
      { account: wallet.address, at: snapshot.proposalAt(id).created - ago },
    );
    const { body } = envelopeOf(typedData, await signStep(wallet, { typedData }));
    return (await post(snapshot.settings.SNAPSHOT_SEQUENCER_URL, spoil(JSON.parse(body)))).text;
  }

  it("refuses as the sequencer does", async () => {
    const withTypes = (envelope) => {
      const Vote = envelope.data.types.Vote.map(({ name, type }) => ({ type, name }));
      return { ...envelope, data: { ...envelope.data, types: { Vote } } };
    };
    expect(await send({ spoil: withTypes })).toContain("wrong types");
    expect(await send({ spoil: (envelope) => ({ ...envelope, address: ALICE.address.toLowerCase() }) })).toContain(
      "wrong envelope format",
    );
    expect(await send({ spoil: (envelope) => ({ ...envelope, sig: "0x" }) })).toContain("signature validation failed");
    expect(await send({ ago: 7 * 86_400 })).toContain("wrong timestamp");
    expect(await send({ ago: 60 })).toContain("not in voting window");
    expect(await send({ choice: "4" })).toContain("invalid choice");
    expect(await send({ wallet: BOB })).toContain("no voting power");
    expect(await send()).toContain('"id":"0x');
    expect(await send()).toContain("duplicate message");
    expect(await send({ ago: 1 })).toContain("already voted at later time");
  });

  it("throttles all but the right key after 100 requests", async () => {
    const left = 100 - snapshot.requests.filter(({ service }) => service === "hub").length;
    const statuses = [];
    for (let sent = 0; sent <= left; sent++) statuses.push((await query("{ options { name } }")).status);
    expect(statuses).toEqual([...Array(left).fill(200), 429]);
    expect((await query("{ options { name } }", { "x-api-key": "right" })).status).toBe(200);
    expect((await query("{ options { name } }", { "x-api-key": "wrong" })).status).toBe(401);
  });
});
