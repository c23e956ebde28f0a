import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import type { LogWatcher } from "../sync/log-watcher.ts";
export type Roles = ReturnType<typeof startRoles>;
export function startRoles(_context: Context, _discord: Discord) {
  const watcher: LogWatcher = { topics: [], addresses: async () => [], async onLogs() {}, async onReorg() {} };
  return { watcher, async stop() {} };
}
