import type { DirectMessage } from "../../db/stores/direct-messages.ts";
import type { Member } from "../../governance/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { reminderTime } from "../../governance/reminder-time.ts";
import type { Context } from "../context.ts";
import type { Discord } from "../discord.ts";
import { createPause } from "../feed/pause.ts";
import type { IntentKind, Link } from "../links/intent.ts";
import { startSoleLoop } from "../loop.ts";
import { type Compose, confirmationComposer, reminderComposer } from "./compose.ts";
import { sendDirect } from "./send-direct.ts";
import { gets, MOST_BOUNCES, stateOf } from "./state.ts";

const ROUND_MS = 1000;
const PER_ROUND = 10;
const TIDY_EVERY_MS = 60_000;

const isVote = (link: Link<IntentKind>): link is Link<"vote"> => link.kind === "vote";

/** Private messages: reminders for members who asked for them, and confirmations for those who voted through a link. */
export function startReminders(context: Context, discord: Discord) {
  const { db, now } = context;
  const { messages } = db.reminders;
  const pause = createPause(context, "Could not keep the record of DMs in the database; pausing them");

  async function sendDue(kind: DirectMessage["kind"], compose: Compose, signal: AbortSignal): Promise<void> {
    for (const message of await messages.due(kind, now(), PER_ROUND)) {
      if (signal.aborted || pause.isOn()) return;
      try {
        if (pause.isWary()) await messages.touch(message);
        await sendDirect(context, discord, compose, message);
        pause.succeed();
      } catch (error) {
        pause.fail(error);
      }
    }
  }

  const reminding = startSoleLoop(context, "remind members of votes", ROUND_MS, async (signal) => {
    for (const vote of await db.reminders.openVotes()) {
      if (vote.chainTime >= reminderTime(vote.status)) await messages.addReminders(vote, MOST_BOUNCES, now());
    }
    await sendDue("reminder", reminderComposer(context, discord), signal);
  });
  // Apart from reminders, which wait on the chain and come in crowds.
  const confirming = startSoleLoop(context, "confirm members' votes", ROUND_MS, (signal) =>
    sendDue("confirmation", confirmationComposer(context, discord), signal),
  );
  const tidying = startSoleLoop(context, "delete old reminders", TIDY_EVERY_MS, () => messages.sweep(now()));

  return {
    stateOf: (member: Member) => stateOf(context, member),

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
