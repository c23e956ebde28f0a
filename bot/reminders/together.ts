import type { DirectMessage } from "../../db/stores/direct-messages.ts";
import type { Stores } from "../../db/stores.ts";
import type { Context } from "../runtime/context.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import type { BotContext } from "../sources/source.ts";
import { reminderComposer } from "./compose.ts";
import { drawReminders, MOST_TOGETHER, type Reminder } from "./draw-messages.ts";
import type { DirectQueue } from "./send-direct.ts";

/** One DAO's reminders that go to a member as one DM. */
export type Bundle = DirectMessage & { all: DirectMessage[] };

/** What some members are owed. Those that were tried together stay together, so that none of them is sent twice. */
export async function dueBundles({ db, now }: Context, limit: number): Promise<Bundle[]> {
  const { messages } = db.reminders;
  const keyOf = ({ guildId, userId, daoId, triedAt }: DirectMessage) => [guildId, userId, daoId, triedAt].join();
  const bundles: Bundle[] = [];
  for (const one of new Map(
    (await messages.due("reminder", now(), limit)).map((message) => [keyOf(message), message]),
  ).values()) {
    const owed = await messages.due("reminder", now(), 10 * MOST_TOGETHER, one);
    const all = owed
      .filter((message) => keyOf(message) === keyOf(one))
      .sort((a, b) => (a.proposalKey < b.proposalKey ? -1 : 1))
      .slice(0, MOST_TOGETHER);
    if (all[0]) bundles.push({ ...all[0], all });
  }
  return bundles;
}

/** The queue of reminders, for one round. What is recorded of a bundle is recorded of all in it at once. */
export function bundleQueue(context: BotContext, discord: Discord): DirectQueue<Bundle> {
  const { db } = context;
  const composeOne = reminderComposer(context, discord);
  const onAll = <Result>(
    { all }: Bundle,
    record: (messages: Stores["reminders"]["messages"], message: DirectMessage) => Promise<Result>,
  ) =>
    db.transaction(async ({ reminders }) => {
      const results: Result[] = [];
      for (const message of all) results.push(await record(reminders.messages, message));
      return results;
    });

  return {
    kind: "reminder",
    store: {
      touch: db.reminders.messages.touch,
      markTried: async (bundle, fingerprint, now) =>
        (await onAll(bundle, (messages, each) => messages.markTried(each, fingerprint, now))).every(Boolean),
      postpone: async (bundle, dueAt) => void (await onAll(bundle, (messages, each) => messages.postpone(each, dueAt))),
      finish: async (bundle, state) => void (await onAll(bundle, (messages, each) => messages.finish(each, state))),
    },

    async compose(bundle) {
      const reminders: Reminder[] = [];
      for (const message of bundle.all) {
        const reminder = await composeOne(message);
        if (reminder) reminders.push(reminder);
        else {
          // Skipped, and not sent: it is decided afresh if they link another wallet.
          await db.reminders.messages.finish(message, "skipped");
          bundle.all = bundle.all.filter((other) => other !== message);
        }
      }
      // Its nonce comes from this, and has to be of what it really says.
      bundle.proposalKey = bundle.all.map(({ proposalKey }) => proposalKey).join();
      return drawReminders(reminders);
    },
  };
}
