import { expect, it } from "vitest";
import { parseDaoFile } from "../../ignition/dao-file.ts";
import { describePlan } from "./describe-plan.ts";

function risksOf(rest) {
  const plan = parseDaoFile(
    { name: "X", membership: { kind: "members" }, ...rest },
    { deployer: `0x${"1".repeat(40)}` },
  );
  return describePlan(plan, "ETH").flatMap(([label, text]) => (label === "Take care" ? text : []));
}

it("warns of nothing in the defaults", () => {
  expect(risksOf({})).toEqual([]);
});

it.each([
  [{ voting: { quorum: 0 } }, "quorum of 0"],
  [{ voting: { period: "7000 weeks" } }, "The voting period is 134 years"],
  [{ voting: { delay: "10 weeks" } }, "The voting delay is 70 days"],
  [{ voting: { period: "7 minutes" } }, "only 7 minutes"],
  [{ timelock: { delay: "48 weeks" } }, "The timelock's delay is 336 days"],
])("warns of %j", (rest, words) => {
  expect(risksOf(rest)).toEqual([expect.stringContaining(words)]);
});
