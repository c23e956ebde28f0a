import { randomBytes } from "node:crypto";
import type { Context } from "./context.ts";
import { createDaos } from "./daos/daos.ts";
import { eraseDeparted, watchServers } from "./daos/servers.ts";
import { createAllowance } from "./dashboard/allowance.ts";
import { createDashboard } from "./dashboard/dashboard.ts";
import { startDelegates } from "./delegates/delegates.ts";
import type { Discord } from "./discord.ts";
import { startFeed } from "./feed/feed.ts";
import { createMutes } from "./feed/mutes.ts";
import { startNotices } from "./feed/notices.ts";
import { cancelIntent } from "./links/intents/cancel.ts";
import { executeIntent } from "./links/intents/execute.ts";
import { signInIntent } from "./links/intents/sign-in.ts";
import { voteIntent } from "./links/intents/vote.ts";
import { createLinks } from "./links/links.ts";
import { createOffers } from "./links/offers.ts";
import { startSoleLoop } from "./loop.ts";
import { createMembers } from "./members/members.ts";
import { membershipIntents } from "./membership/intents.ts";
import { createMembership } from "./membership/membership.ts";
import { createProposals } from "./proposals/proposals.ts";
import { proposeIntents } from "./propose/intents.ts";
import { createProposing } from "./propose/proposing.ts";
import { type RelayOptions, startRelay } from "./relay/relay.ts";
import { startReminders } from "./reminders/reminders.ts";
import { startRoles } from "./roles/roles.ts";
import { createStats } from "./stats/stats.ts";
import { startSync } from "./sync/sync.ts";
import { startTreasury } from "./treasury/treasury.ts";

const TIDY_EVERY_MS = 3_600_000;

export interface BotOptions {
  publicUrl: string;
  discordApiUrl: string | undefined;
  /** Generated and stored when absent. */
  linkSecret: string | undefined;
  pollMs: number | undefined;
  confirmations: number;
  relay: RelayOptions | null;
}

export type Bot = Awaited<ReturnType<typeof startBot>>;

/** Starts all that Gavel does by itself, and returns all that commands and pages can ask of it. */
export async function startBot(context: Context, discord: Discord, options: BotOptions) {
  const { db, now } = context;
  const { publicUrl, pollMs, confirmations } = options;
  const secret = options.linkSecret ?? (await db.settings.keep("link_secret", randomBytes(32).toString("hex")));
  await watchServers(context, discord);

  const feed = startFeed(context, discord);
  const notices = startNotices(context, feed);
  const roles = startRoles(context, discord, confirmations);
  const reminders = startReminders(context, discord);
  const sync = startSync(context, { pollMs, confirmations, watcher: roles.watcher, onPosts: feed.wake });
  const relay = startRelay(context, options.relay, pollMs);
  const treasury = startTreasury(context);
  const delegates = startDelegates(context);
  const tidying = startSoleLoop(context, "delete what is no longer needed", TIDY_EVERY_MS, async () => {
    await db.links.sweep(now());
    await db.drafts.sweep(now());
    await eraseDeparted(context);
  });

  const allowance = createAllowance(context);
  const paidHandlers = {
    "sign-in": signInIntent(context, publicUrl),
    vote: voteIntent(context),
    execute: executeIntent(context),
    cancel: cancelIntent(context),
    ...proposeIntents(context),
    ...membershipIntents(context),
  };
  const handlers = relay.offerFreeSteps(paidHandlers, allowance);
  const signing = createLinks(context, handlers, { secret, publicUrl, allowance, onStep: reminders.onStep });
  const parts = {
    signing,
    links: createOffers(context, signing),
    proposing: createProposing(context, signing, options.discordApiUrl),
    stats: createStats(context, delegates),
    sync,
    treasury,
    delegates,
  };

  return {
    ...parts,
    publicUrl,
    dashboardUrl: context.dashboardUrl,
    roles,
    reminders,
    relay,
    daos: createDaos(context, { discord, sync, feed }),
    dashboard: createDashboard(context, { ...parts, allowance }),
    members: createMembers(context, roles),
    membership: createMembership(context, signing),
    mutes: createMutes(context, feed),
    proposals: createProposals(context, { discord, feed }),

    /** Whether Gavel can do its job, and what keeps it from that. */
    readiness() {
      const problems = [...(discord.isConnected() ? [] : ["Gavel is not connected to Discord."]), ...sync.problems()];
      return { ready: problems.length === 0, problems };
    },

    /** Lets the work in hand finish. */
    async stop(): Promise<void> {
      const running = [sync, feed, notices, roles, reminders, relay, treasury, delegates, tidying];
      await Promise.all(running.map((part) => part.stop()));
    },
  };
}
