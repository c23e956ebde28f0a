import type { Context } from "../context.ts";
import type { IntentHandlers } from "../links/intent.ts";
export type RelayOptions = Record<never, never>;
export function startRelay(_context: Context, _options: RelayOptions | null) {
  return { offerFreeSteps: (handlers: IntentHandlers) => handlers, async stop() {} };
}
