import { Refusal } from "../refusal.ts";

/** An argument as typed: text, or a list for an array or a tuple. */
export type Typed = string | Typed[];

export const MAX_DEPTH = 10;
const CLOSERS: Record<string, string> = { "[": "]", "(": ")" };
/** Phones type curly quotation marks. */
const TOKEN = /\s*(?:([[\](),])|"((?:[^"\\]|\\.)*)"|“([^”]*)”|([^\s[\](),"“][^[\](),"“\n]*))/gy;

/**
 * Arguments separated by commas or line breaks, with arrays in `[]`, tuples in `()` or `[]`, and quotation marks where
 * text needs them. It is not read as JSON, which would round large numbers.
 */
export function splitArguments(text: string): Typed[] {
  const top = { items: [] as Typed[], closer: "" };
  const open = [top];
  let read = 0;
  let afterValue = false;
  for (const [match, sign, quoted, curly, bare = ""] of text.matchAll(TOKEN)) {
    const { items, closer } = open.at(-1) ?? top;
    read += match.length;
    if (sign === "]" || sign === ")") {
      if (sign !== closer) throw new Refusal(`A ${sign} closes nothing. Check the brackets.`);
      open.pop();
    } else if (sign === ",") {
      if (!afterValue) throw new Refusal('A value is missing before a comma. Write "" for empty text.');
    } else if (afterValue && !match.includes("\n")) {
      throw new Refusal("A comma is missing between two values.");
    } else if (sign) {
      const inner = { items: [], closer: CLOSERS[sign] ?? "" };
      items.push(inner.items);
      if (open.push(inner) > MAX_DEPTH) throw new Refusal(`Lists may be nested ${MAX_DEPTH - 1} deep at most.`);
    } else {
      items.push(quoted === undefined ? (curly ?? bare.trim()) : unescaped(quoted));
    }
    afterValue = sign === undefined || sign === "]" || sign === ")";
  }
  if (text.slice(read).trim()) throw new Refusal("A quotation mark is never closed.");
  if (open.length > 1) throw new Refusal(`A ${open.at(-1)?.closer} is missing. Check the brackets.`);
  return top.items;
}

function unescaped(quoted: string): string {
  try {
    return JSON.parse(`"${quoted.replaceAll("\n", "\\n")}"`);
  } catch {
    throw new Refusal("Quoted text has a stray backslash or a tab. Write them as \\\\ and \\t.");
  }
}
