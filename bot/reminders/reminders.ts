import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import type { IntentKind, Link } from "../links/intent.ts";
export function startReminders(_context: Context, _discord: Discord) {
  return { async onStep(_link: Link<IntentKind>, _account: string) {}, async stop() {} };
}
