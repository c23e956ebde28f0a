import { expect, it } from "vitest";
import { createShares } from "./shares.ts";

const stale = (proposer, count, isNews = true) =>
  Array.from({ length: count }, (_, index) => ({ key: `${proposer}${index}`, proposer, isNews, backing: 0 }));
const keysOf = (picked) => picked.map(({ key }) => key);

it("reads another proposer's new proposal before a flood that came first", () => {
  const shares = createShares(() => 0, 60_000, "live");
  expect(keysOf(shares.pick(1, [...stale("flood", 1000), ...stale("honest", 1)]))[0]).toBe("honest0");
});

it("keeps the last of a DAO's share for news, takes nothing from another DAO, and earns it back", () => {
  let now = 0;
  const shares = createShares(() => now, 60_000, "live");
  const waiting = [...stale("flood", 1000), ...stale("voted", 1, false)];
  let read = 0;
  for (let picked = shares.pick(1, waiting); picked.length > 0; picked = shares.pick(1, waiting)) {
    shares.charge(1, picked.length);
    read += picked.length;
  }
  expect(read).toBe(800);
  expect(keysOf(shares.pick(1, [...waiting, ...stale("honest", 1)]))).toEqual(["honest0"]);
  expect(shares.pick(2, waiting)).toHaveLength(16);
  now += 60_000;
  expect(keysOf(shares.pick(1, waiting))).toEqual(["voted0"]);
});

it.each([
  ["one account", () => "flood"],
  ["many accounts", (index) => `account${index}`],
])("reads first the proposal with the most votes in a flood by %s that is past the share", (_whose, proposerOf) => {
  let now = 0;
  const shares = createShares(() => now, 60_000, "live");
  shares.charge(1, 1000);
  now += 60_000;
  const flood = Array.from({ length: 500 }, (_, index) => ({
    key: `${index}`,
    proposer: proposerOf(index),
    isNews: index !== 300,
    backing: index === 300 ? 1e24 : 1,
  }));
  expect(keysOf(shares.pick(1, flood))).toEqual(["300"]);
});
