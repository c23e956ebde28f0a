import { randomBytes } from "node:crypto";
import { createBrowsing } from "./browse/browse.ts";
import { createDaos } from "./daos/daos.ts";
import { createMutes } from "./daos/mutes.ts";
import { watchServers } from "./daos/servers.ts";
import { createDashboard } from "./dashboard/dashboard.ts";
import { startDelegates } from "./delegates/delegates.ts";
import { createNonVoters } from "./delegates/non-voters.ts";
import { startFeed } from "./feed/feed.ts";
import { startNotices } from "./feed/notices.ts";
import { statementIntent } from "./joining/intents/statement.ts";
import { joiningIntents } from "./joining/intents.ts";
import { createJoining } from "./joining/joining.ts";
import { createStatements } from "./joining/statements.ts";
import { ballotIntent } from "./links/intents/ballot.ts";
import { cancelIntent } from "./links/intents/cancel.ts";
import { deleteIntent } from "./links/intents/delete.ts";
import { executeIntent } from "./links/intents/execute.ts";
import { signInIntent } from "./links/intents/sign-in.ts";
import { voteIntent } from "./links/intents/vote.ts";
import { createLinks } from "./links/links.ts";
import { createOffers } from "./links/offers.ts";
import { createPolls } from "./polls/polls.ts";
import { pollBallotIntent } from "./polls/sign-ballot.ts";
import { createComposer } from "./propose/composer.ts";
import { proposeIntents } from "./propose/intents.ts";
import { createProposing } from "./propose/proposing.ts";
import { createSharing } from "./propose/sharing.ts";
import { signedProposalIntent } from "./propose/signed-intent.ts";
import { type RelayOptions, startRelay } from "./relay/relay.ts";
import { startReminders } from "./reminders/reminders.ts";
import { startRoles } from "./roles/roles.ts";
import { type Context, forPurpose } from "./runtime/context.ts";
import { startCountingCalls } from "./runtime/count-calls.ts";
import type { Discord } from "./runtime/discord/connect.ts";
import { startSoleLoop } from "./runtime/loop.ts";
import { startSteadyClock } from "./runtime/steady-clock.ts";
import { watchDatabase } from "./runtime/watch-database.ts";
import { startGovernors } from "./sources/governor/governor.ts";
import { startPolls } from "./sources/poll/poll.ts";
import type { SnapshotOptions } from "./sources/snapshot/hub/hub.ts";
import { startSnapshot } from "./sources/snapshot/snapshot.ts";
import type { Source } from "./sources/source.ts";
import { createStats } from "./stats/stats.ts";
import { tidy } from "./tidy.ts";
import { createClaims } from "./treasury/claims.ts";
import { grantIntents } from "./treasury/grant-intents.ts";
import { startTreasury } from "./treasury/treasury.ts";
import { createAllowance } from "./visitors/allowance.ts";
import { createWallets } from "./wallets/wallets.ts";

const TIDY_EVERY_MS = 3_600_000;

export interface BotOptions {
  publicUrl: string;
  discordApiUrl: string | undefined;
  /** Generated and stored when absent. */
  linkSecret: string | undefined;
  pollMs: number | undefined;
  confirmations: number;
  relay: RelayOptions | null;
  snapshot: SnapshotOptions;
  /** The time by which polls open and close, in Unix seconds, if it is not the wall clock's. */
  pollTime?: (() => number) | undefined;
  /** Each starts a further source. `onPosts` has the outbox emptied now. */
  sources?: ((context: Context, onPosts: () => void) => Source)[] | undefined;
}

export type Bot = Awaited<ReturnType<typeof startBot>>;

/** Starts all that Gavel does by itself, and returns all that commands and pages can ask of it. */
export async function startBot(given: Context, discord: Discord, options: BotOptions) {
  const { db } = given;
  const { publicUrl, pollMs, confirmations } = options;
  const secret = options.linkSecret ?? (await db.settings.keep("link_secret", randomBytes(32).toString("hex")));
  const clock = await startSteadyClock(given);
  const base = { ...given, steady: clock.steady };

  const catchUpWithServers = watchServers(base, discord);
  await catchUpWithServers().catch((error: unknown) => clock.stop().then(() => Promise.reject(error)));
  const watching = watchDatabase(base, catchUpWithServers);
  const counting = await startCountingCalls(base);
  const feed = startFeed(base, discord);
  const roles = startRoles(forPurpose(base, "roles"), discord, { confirmations, pollMs });

  const governors = startGovernors(base, { pollMs, confirmations, watcher: roles.watcher, onPosts: feed.wake });
  const snapshot = startSnapshot(base, options.snapshot, feed.wake);
  const { pollTime = () => Math.floor(given.now() / 1000) } = options;
  const polls = startPolls(base, { time: pollTime, onPosts: feed.wake }, snapshot.powerOn);
  const sources = [...(options.sources ?? []).map((start) => start(base, feed.wake)), polls, snapshot, governors];
  const context = { ...base, sources };
  // For the parts that show no time to anyone, and store only those that free an allowance or erase a draft.
  const onSteadyClock = { ...context, now: clock.steady };

  const notices = startNotices(forPurpose(context, "names"), feed);
  const reminders = startReminders(forPurpose(context, "reminders"), discord);
  const relay = startRelay(forPurpose(context, "relay"), options.relay, pollMs);
  const treasury = startTreasury(forPurpose(onSteadyClock, "treasury"));
  const delegates = startDelegates(forPurpose(onSteadyClock, "delegates"));
  const tidying = startSoleLoop(context, "delete what is no longer needed", TIDY_EVERY_MS, () => tidy(context));

  const allowance = createAllowance(context);
  const paidHandlers = {
    "sign-in": signInIntent(context, publicUrl),
    vote: voteIntent(context),
    execute: executeIntent(context),
    cancel: cancelIntent(context),
    ballot: ballotIntent(context),
    delete: deleteIntent(context),
    "propose-signed": signedProposalIntent(context),
    "poll-ballot": pollBallotIntent(context, polls.polling, discord),
    ...proposeIntents(context),
    ...joiningIntents(context),
    ...grantIntents(context),
    statement: statementIntent(context, publicUrl),
  };
  const handlers = relay.offerFreeSteps(paidHandlers, allowance);
  const signing = createLinks(context, handlers, { secret, publicUrl, allowance, onStep: reminders.onStep });
  const proposing = createProposing(onSteadyClock, signing, options.discordApiUrl);
  const parts = {
    signing,
    links: createOffers(context, signing),
    proposing,
    joining: createJoining(context, signing),
    nonVoters: createNonVoters(forPurpose(context, "delegates"), delegates),
    stats: createStats(context, delegates),
    treasury,
    delegates,
  };

  const dashboard = createDashboard(forPurpose(context, "visitor"), { ...parts, allowance });

  return {
    ...parts,
    publicUrl,
    dashboardUrl: context.dashboardUrl,
    roles,
    reminders,
    relay,
    daos: createDaos(context, { discord, feed }),
    dashboard,
    wallets: createWallets(context, roles, pollTime),
    polls: createPolls(context, polls.polling, signing),
    composer: createComposer(context, { proposing, allowance, secret, publicUrl }),
    sharing: createSharing(context, { proposing, discord, feed }),
    claims: createClaims(context, treasury, signing),
    statements: createStatements(context, signing),
    browse: createBrowsing(context, { discord, feed }),
    mutes: createMutes(context, feed),
    followed: governors.followed,

    /** Whether Gavel can do its job, and what keeps it from that. */
    readiness() {
      const [database, connected] = [db.problem(), discord.isConnected()];
      const ofDiscord = connected ? [] : ["Gavel is not connected to Discord."];
      // No chain can be followed without the database, and that is no fault of its node.
      const problems = database
        ? [database, ...ofDiscord]
        : [...ofDiscord, ...sources.flatMap((source) => source.problems())];
      return { ready: problems.length === 0, problems };
    },

    /** Lets the work in hand finish. */
    async stop(): Promise<void> {
      await dashboard.changes.stop();
      const running = [...sources, feed, notices, roles, reminders, relay, treasury, delegates, tidying, watching];
      await Promise.all(running.map((part) => part.stop()));
      await counting.stop();
      await clock.stop();
    },
  };
}
