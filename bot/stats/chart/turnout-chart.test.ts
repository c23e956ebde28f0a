import { inflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { drawTurnout } from "./turnout-chart.ts";

const NAMES = { "78b159": "for", dd2e44: "against", fdcb58: "abstain", "31303f": "track" };
const profile = { token: { decimals: 0 }, quorumCounts: ["for", "abstain"] };
const tally = { for: 20n, against: 40n, abstain: 20n };
const draw = (supply, counts = profile) =>
  drawTurnout([{ proposal: { label: "#1" }, tally, quorum: null, supply }], counts);

/** The parts of the first bar from left to right, each with its percentage of the bar's length. */
function partsOf({ png }) {
  const stride = 1 + png.readUInt32BE(16) * 3;
  const row = inflateSync(png.subarray(41, 41 + png.readUInt32BE(33))).subarray(40 * stride + 1, 41 * stride);
  const names = row
    .toString("hex")
    .match(/.{6}/g)
    .flatMap((color) => NAMES[color] ?? []);
  const share = (name) => Math.round((100 * names.filter((each) => each === name).length) / names.length);
  return [...new Set(names)].map((name) => `${name} ${share(name)}`);
}

it("draws first what counts towards the quorum, on a track that is the whole supply", async () => {
  expect(partsOf(await draw(100n))).toEqual(["for 20", "abstain 20", "against 40", "track 20"]);
  const all = { ...profile, quorumCounts: ["for", "against", "abstain"] };
  expect(partsOf(await draw(100n, all))).toEqual(["for 20", "against 40", "abstain 20", "track 20"]);
});

it.each([
  [8000n, "Turnout: #1 1%"],
  [null, "Turnout: #1 80"],
])("stretches the bars, with no track, when the supply is %s", async (supply, description) => {
  const chart = await draw(supply);
  expect(partsOf(chart)).toEqual(["for 25", "abstain 25", "against 50"]);
  expect(chart.description).toBe(description);
});
