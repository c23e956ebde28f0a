import { POST_PROBLEMS } from "../problems/posts.ts";
import { RELAY_PROBLEMS } from "../problems/relay.ts";
import { ROLE_PROBLEMS } from "../problems/roles.ts";
import { CALLS } from "./wordings/calls.ts";
import { EDITS } from "./wordings/edits.ts";
import { FAILURES } from "./wordings/failures.ts";
import { REVERTS } from "./wordings/reverts.ts";
import { VALUES } from "./wordings/values.ts";
import { WARNINGS } from "./wordings/warnings.ts";

/** Codes and the order of their values are stored, so a released one may be reworded, but never renamed or dropped. */
const WORDINGS = {
  ...VALUES,
  ...CALLS,
  ...WARNINGS,
  ...FAILURES,
  ...REVERTS,
  ...EDITS,
  ...POST_PROBLEMS,
  ...ROLE_PROBLEMS,
  ...RELAY_PROBLEMS,
};

export type Code = keyof typeof WORDINGS;

/**
 * Something to say, as a code and its values. A bare string is shown as it is: an address, a token's symbol, or a whole
 * sentence that an older release stored.
 */
export type Phrase = string | readonly [Code, ...(Phrase | number | bigint | boolean)[]];

/** Where a wording takes any text, its phrase takes another phrase. */
type ValuesOf<Wording> = Wording extends (...values: infer Values) => string
  ? { [At in keyof Values]: string extends Values[At] ? Phrase : Values[At] }
  : [];

/** Checks the values against the code's wording. */
export function phrase<Said extends Code>(code: Said, ...values: ValuesOf<(typeof WORDINGS)[Said]>): Phrase {
  return [code, ...values] as Phrase;
}

export function codeOf(said: Phrase): Code | null {
  return typeof said === "string" ? null : said[0];
}

/** Plain text. It may quote hostile text, such as a token's name or a contract's own words. */
export function inWords(said: Phrase): string {
  if (typeof said === "string") return said;
  const [code, ...values] = said;
  const wording = WORDINGS[code] as string | ((...values: unknown[]) => string);
  if (typeof wording === "string") return wording;
  return wording(...values.map((value) => (typeof value === "object" ? inWords(value) : value)));
}
