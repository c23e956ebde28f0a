import { Refusal } from "../refusal.ts";
import { oneLine } from "../text/cut.ts";

export const MAX_NAME = 40;
export const MAX_STATEMENT = 600;

/** Its start, also in letters that resemble 0 and x, or the dots in a shortened one. */
const LIKE_AN_ADDRESS = /(0|(?<!\p{L})[oоο])[xх×χ][\da-f]{3}|\.\.[\da-f]/iu;

/** What a delegate has signed about themselves. It is hostile text, and a name never stands without its address. */
export interface Statement {
  name: string;
  text: string;
  /** Unix seconds. */
  signedAt: number;
}

/** What a member typed, as it will be signed and shown. With neither, an earlier statement is withdrawn. */
export function readStatement(typed: Pick<Statement, "name" | "text">): Pick<Statement, "name" | "text"> {
  const name = oneLine(typed.name);
  const text = typed.text
    .split(/\r?\n/)
    .map(oneLine)
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  if (name.length > MAX_NAME || text.length > MAX_STATEMENT)
    throw new Refusal(`A name takes ${MAX_NAME} characters, and a statement ${MAX_STATEMENT}. Shorten it.`);
  if ((name || text) && !/[\p{L}\p{N}]/u.test(name)) throw new Refusal("Give a name with a letter or a digit in it.");
  // Anyone can sign any name, and these would pass for something that was checked.
  const seen = name.normalize("NFKD").replace(/[\p{M}\p{Default_Ignorable_Code_Point}]/gu, "");
  if (LIKE_AN_ADDRESS.test(seen) || /\.\p{L}{2}|:\/\/|[@·]/u.test(seen))
    throw new Refusal(
      "A name cannot look like an address, an ENS name, a link or a handle. Put those in the statement.",
    );
  return { name, text };
}
