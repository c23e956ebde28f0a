import { expect, it } from "vitest";
import { visitorAt } from "../../web/server/visitor-at.ts";
import { asVisitor } from "../runtime/visitor.ts";
import { createAllowance } from "./allowance.ts";
import { createShares } from "./shares.ts";

const link = { id: "one", member: { userId: "1" } };

function served(everyMs, count, charge) {
  let time = 0;
  const allowance = createAllowance({ uptime: () => time });
  let answered = 0;
  for (; time < everyMs * count; time += everyMs) {
    try {
      charge(allowance);
      answered++;
    } catch (error) {
      expect(error.name).toBe("Busy");
    }
  }
  return answered;
}

it("serves two pages that wait eight days for a multisig on one link", () => {
  expect(served(7500, 92_160, (allowance) => allowance("poll", link))).toBe(92_160);
});

it("holds a link to 3,000 calls and 600 an hour, and visitors to 10,000 and as many an hour", () => {
  expect(served(1000, 3601, (allowance) => allowance("check", link))).toBe(360);
  expect(served(1000, 3601, (allowance) => allowance("check", { id: "two", member: null }))).toBe(2000);
});

/** Has `flood(second)` ask for proposals without pause, and each minute a newcomer ask for one. Counts who is served. */
function underFlood(flood, newcomer, seconds) {
  let time = 0;
  const allowance = createAllowance({ uptime: () => time });
  const counts = { flood: 0, newcomers: 0 };
  function ask(who, address) {
    try {
      asVisitor(visitorAt(address), () => allowance("proposal"));
      counts[who]++;
    } catch (error) {
      expect(error.name).toBe("Busy");
    }
  }
  for (let second = 0; second < seconds; second++, time += 1000) {
    ask("flood", flood(second));
    if (second % 60 === 59) ask("newcomers", newcomer((second - 59) / 60));
  }
  return counts;
}

it.each([
  ["one address", () => "192.0.2.1", 2500],
  ["one address, written two ways", (at) => (at % 2 ? "::ffff:192.0.2.1" : "192.0.2.1"), 2500],
  ["the addresses of one /64", (at) => `2001:db8:1:2::${at.toString(16)}`, 2500],
  ["the networks of one /48", (at) => `2001:db8:1:${at.toString(16)}::1`, 5000],
  ["text that is no address", (at) => `forged-${at}`, 2500],
  ["thirty addresses", (at) => `192.0.2.${at % 30}`, 10_000],
])("serves every newcomer during hours of requests from %s", (_case, flood, perHour) => {
  const counts = underFlood(flood, (minute) => `198.51.100.${minute}`, 2 * 3600);
  expect(counts.newcomers).toBe(120);
  expect(50 * counts.flood).toBeLessThanOrEqual(3 * perHour);
  expect(50 * counts.flood).toBeGreaterThan(2 * perHour);
});

it("serves the neighbours of a /64 that has used up its share", () => {
  expect(
    underFlood(
      () => "2001:db8:1::1",
      (minute) => `2001:db8:1:${minute + 1}::1`,
      600,
    ).newcomers,
  ).toBe(10);
});

it("remembers 10,000 networks at most, and none for long", () => {
  const shares = createShares();
  for (let at = 0; at <= 10_000; at++) shares.add([`${at}`], 10, 0);
  expect([shares.usedBy(["0"], 0), shares.usedBy(["1"], 0)]).toEqual([0, 10]);
  shares.add(["later"], 10, 4 * 3_600_000);
  expect(shares.usedBy(["10000"], 4 * 3_600_000)).toBe(0);
});
