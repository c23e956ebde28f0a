import type { Takeover } from "../../db/stores/takeovers.ts";
import type { Member } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { isNearlyDue, reminderTime } from "../../governance/posts/notes.ts";
import type { IntentKind, Link } from "../links/intent.ts";
import type { Discord } from "../runtime/discord/connect.ts";
import { startSoleLoop } from "../runtime/loop.ts";
import { createPause } from "../runtime/setbacks.ts";
import { type BotContext, reachedBy } from "../sources/source.ts";
import { composeTakeover, confirmationComposer } from "./compose.ts";
import { type DirectQueue, type Owed, sendDirect } from "./send-direct.ts";
import { gets, MOST_BOUNCES, stateOf } from "./state.ts";
import { bundleQueue, dueBundles } from "./together.ts";

const ROUND_MS = 1000;
const PER_ROUND = 10;
const TIDY_EVERY_MS = 60_000;

const isVote = (link: Link<IntentKind>): link is Link<"vote"> => link.kind === "vote";

/** Private messages: reminders that members asked for, confirmations of their votes, and warnings of a lost wallet. */
export function startReminders(context: BotContext, discord: Discord) {
  const { db, now } = context;
  const { messages, takeovers } = db.reminders;
  const pause = createPause(context, "Could not keep the record of DMs in the database; pausing them");

  async function sendAll<Message extends Owed>(queue: DirectQueue<Message>, due: Message[], signal: AbortSignal) {
    for (const message of due) {
      if (signal.aborted || pause.isOn()) return;
      try {
        if (pause.isWary()) await queue.store.touch(message);
        await sendDirect(context, discord, queue, message);
        pause.succeed();
      } catch (error) {
        pause.fail(error);
      }
    }
  }

  const reminding = startSoleLoop(context, "remind members of votes", ROUND_MS, async (signal) => {
    const times = new Map<string, number>();
    for (const votes of Map.groupBy(await db.reminders.openVotes(), ({ dao }) => dao.id).values()) {
      let isNews = false;
      // The soonest first, so that one which is due takes along those that nearly are.
      for (const vote of votes.sort((a, b) => reminderTime(a.status) - reminderTime(b.status))) {
        const clock = `${vote.dao.source} ${vote.dao.chainId}`;
        const time = times.get(clock) ?? (await reachedBy(context, vote.dao)).time;
        times.set(clock, time);
        const isDue = time >= reminderTime(vote.status) || (isNews && isNearlyDue(vote.status, time));
        if (isDue && (await messages.addReminders(vote, MOST_BOUNCES, now()))) isNews = true;
      }
    }
    await sendAll(bundleQueue(context, discord), await dueBundles(context, PER_ROUND), signal);
  });
  // Apart from reminders, which wait on their sources and come in crowds.
  const confirming = startSoleLoop(context, "confirm members' votes", ROUND_MS, async (signal) => {
    const warn = (takeover: Takeover) => composeTakeover(discord, takeover);
    await sendAll({ kind: "warning", store: takeovers, compose: warn }, await takeovers.due(now(), PER_ROUND), signal);
    const [kind, compose] = ["confirmation" as const, confirmationComposer(context, discord)];
    await sendAll({ kind, store: messages, compose }, await messages.due(kind, now(), PER_ROUND), signal);
  });
  const tidying = startSoleLoop(context, "delete old reminders", TIDY_EVERY_MS, async () => {
    await messages.sweep(now());
    await takeovers.sweep(now());
  });

  return {
    stateOf: (member: Member) => stateOf(context, member),

    takeoversOf: (member: Member) => takeovers.of(member),

    async turnOn(member: Member): Promise<void> {
      await db.transaction(async ({ reminders }) => {
        await reminders.subscribe(member);
        await reminders.messages.reconsider(member);
      });
      reminding.wake();
    },

    turnOff: (member: Member) => db.reminders.silence(member),

    /** Has a member told when the account that was given their ballot is seen to vote. */
    async onStep(link: Link<IntentKind>, account: Address): Promise<void> {
      if (!isVote(link) || !link.member || !(await gets(context, link.member, "confirmation"))) return;
      const { proposalKey } = link.intent;
      await messages.addConfirmation({ id: link.id, userId: link.member.userId, proposalKey }, account, now());
    },

    async stop(): Promise<void> {
      await Promise.all([reminding, confirming, tidying].map((loop) => loop.stop()));
    },
  };
}
