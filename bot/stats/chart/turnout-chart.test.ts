import { PNG } from "pngjs";
import { expect, it } from "vitest";
import { drawTurnout } from "./turnout-chart.ts";

const NAMES = { "78b159": "for", dd2e44: "against", fdcb58: "abstain", "31303f": "track" };
const dao = { unit: { decimals: 0 } };
const ballot = { type: "basic", quorumCounts: ["for", "abstain"] };
const tally = { for: 20n, against: 40n, abstain: 20n };
const draw = (supply, counts = ballot) =>
  drawTurnout([{ proposal: { label: "#1" }, ballot: counts, tally, quorum: null, supply }], dao);

/** The colours of one row of pixels, from left to right. */
function rowOf({ png }, y) {
  const { width, data } = PNG.sync.read(png);
  return Array.from({ length: width }, (_, x) => data.readUIntBE(4 * (y * width + x), 3).toString(16));
}

/** The parts of the first bar from left to right, each with its percentage of the bar's length. */
function partsOf(chart) {
  const names = rowOf(chart, 40).flatMap((color) => NAMES[color] ?? []);
  const share = (name) => Math.round((100 * names.filter((each) => each === name).length) / names.length);
  return [...new Set(names)].map((name) => `${name} ${share(name)}`);
}

it("draws first what counts towards the quorum, on a track that is the whole supply", async () => {
  expect(partsOf(await draw(100n))).toEqual(["for 20", "abstain 20", "against 40", "track 20"]);
  const all = { ...ballot, quorumCounts: ["for", "against", "abstain"] };
  expect(partsOf(await draw(100n, all))).toEqual(["for 20", "against 40", "abstain 20", "track 20"]);
});

it("writes the label before the bar and the figure after it, whatever signs they hold", async () => {
  const chart = await drawTurnout(
    [{ proposal: { label: "#<&" }, ballot, tally, quorum: null, supply: 10n ** 9n }],
    dao,
  );
  expect(chart.description).toBe("Turnout: #<& <0.1%");
  const row = rowOf(chart, 42);
  expect(row.slice(0, row.indexOf("78b159"))).toContain("a9a6ba");
  expect(row.slice(row.lastIndexOf("dd2e44"))).toContain("efedf6");
});

it.each([
  [8000n, "Turnout: #1 1%"],
  [null, "Turnout: #1 80"],
])("stretches the bars, with no track, when the supply is %s", async (supply, description) => {
  const chart = await draw(supply);
  expect(partsOf(chart)).toEqual(["for 25", "abstain 25", "against 50"]);
  expect(chart.description).toBe(description);
});
