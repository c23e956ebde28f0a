import { defuse } from "./defuse.ts";
import type { Line } from "./plain-lines.ts";

/** One line of a proposal's text, safe to put in a message. */
export function drawLine({ kind, text }: Line): string {
  const safe = defuse(text, 1500);
  if (kind === "heading") return `\n**${safe}**`;
  return kind === "item" ? `• ${safe}` : safe;
}
