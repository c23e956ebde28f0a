import { expect, it } from "vitest";
import { createAllowance } from "./allowance.ts";

const link = { id: "one", member: { userId: "1" } };

function served(everyMs, count, charge) {
  let time = 0;
  const allowance = createAllowance({ now: () => time });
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
