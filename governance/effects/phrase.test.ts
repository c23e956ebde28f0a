import { expect, test } from "vitest";
import { POST_PROBLEMS } from "../problems/posts.ts";
import { RELAY_PROBLEMS } from "../problems/relay.ts";
import { ROLE_PROBLEMS } from "../problems/roles.ts";
import { inWords, phrase } from "./phrase.ts";
import { CALLS } from "./wordings/calls.ts";
import { FAILURES } from "./wordings/failures.ts";
import { REVERTS } from "./wordings/reverts.ts";
import { VALUES } from "./wordings/values.ts";
import { WARNINGS } from "./wordings/warnings.ts";

test("no code has two wordings", () => {
  const codes = [VALUES, CALLS, WARNINGS, FAILURES, REVERTS, POST_PROBLEMS, ROLE_PROBLEMS, RELAY_PROBLEMS].flatMap(
    Object.keys,
  );
  expect(codes.filter((code, at) => codes.indexOf(code) !== at)).toEqual([]);
});

test("a value that is spelt like a code stays a value", () => {
  expect(inWords(phrase("send", phrase("amount", 15n, 1, "signal"), "paused"))).toBe("Send 1.5 signal to paused");
});
