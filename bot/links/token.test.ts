import * as fc from "fast-check";
import { expect, test } from "vitest";
import { idOf, readToken, signToken } from "./token.ts";

const claims = { id: idOf("a vote"), expiresAt: 1_800_000_000 };
const token = signToken("secret", claims);

test("reads back what it signed, under the same secret only", () => {
  expect(readToken("secret", token)).toEqual(claims);
  expect(() => readToken("another secret", token)).toThrow("not valid");
});

test("refuses a token with anything put in, taken out or changed", async () => {
  const edits = fc.tuple(fc.nat(token.length), fc.nat(2), fc.string({ unit: "binary", maxLength: 2 }));
  const refused = fc.property(edits, ([at, removed, added]) => {
    const changed = token.slice(0, at) + added + token.slice(at + removed);
    fc.pre(changed !== token);
    expect(() => readToken("secret", changed)).toThrow("not valid");
  });
  await fc.assert(refused, { seed: 1, numRuns: 500 });
});
