import type { Context } from "../context.ts";
import type { Links } from "../links/links.ts";
export function createMembership(_context: Context, _links: Links) {
  return {};
}
