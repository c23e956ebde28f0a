import type { Context } from "../context.ts";
import type { Loop } from "../loop.ts";
export function startNotices(_context: Context, _feed: Loop) {
  return { async stop() {} };
}
