import type { Context } from "../context.ts";
export type ProposeIntents = Record<never, never>;
export function proposeIntents(_context: Context) {
  return {};
}
