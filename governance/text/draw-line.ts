import { defuse } from "./defuse.ts";
import type { Line } from "./plain-lines.ts";

/** One line of a proposal's text, safe to put in a message. */
export function drawLine({ kind, text, number }: Line): string {
  const safe = defuse(text, 1500);
  // Escaped, or Discord would count the list afresh.
  if (number !== undefined) return `${number}\\. ${safe}`;
  if (kind === "heading") return `\n**${safe}**`;
  return kind === "item" ? `• ${safe}` : safe;
}
