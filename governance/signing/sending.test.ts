import * as fc from "fast-check";
import { expect, it } from "vitest";
import { attribute } from "./sending.ts";

const hash = fc.constantFrom("0x1", "0x2", "0x3");
const sighting = fc.record({ hash, nth: fc.nat(1) }).map((it) => ({ ...it, block: Number(it.hash) }));
const sending = fc.record({
  state: fc.constantFrom("offered", "held", "released", "void"),
  afterBlock: fc.nat(2),
  handedAt: fc.nat(9),
  hash: fc.option(hash),
  proof: fc.option(sighting),
});

it("gives no event to two sendings, to one that was declined, or to one that came after it", async () => {
  const sightings = fc.uniqueArray(sighting, { selector: (it) => `${it.hash}:${it.nth}` });
  const property = fc.property(fc.array(sending, { maxLength: 4 }), sightings, (sendings, seen) => {
    const owners = attribute(sendings, seen);
    expect(new Set(owners.values()).size).toBe(owners.size);
    for (const [{ state, afterBlock }, { block }] of owners)
      expect([state === "void", block > afterBlock]).toEqual([false, true]);
  });
  await fc.assert(property, { seed: 13, numRuns: 500 });
});

it("takes an event from the link that was guessed to own it, when a wallet names it", () => {
  const event = { hash: "0x1", nth: 0, block: 5 };
  const guessed = { state: "held", afterBlock: 1, handedAt: 2, hash: null, proof: event };
  const named = { state: "held", afterBlock: 1, handedAt: 1, hash: "0x1", proof: null };
  expect([...attribute([guessed, named], [event]).keys()]).toEqual([named]);
});
