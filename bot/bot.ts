import { randomBytes } from "node:crypto";
import type { Context } from "./context.ts";
import { createDaos } from "./daos/daos.ts";
import { eraseDeparted, watchServers } from "./daos/servers.ts";
import type { Discord } from "./discord.ts";
import { startFeed } from "./feed/feed.ts";
import { cancelIntent } from "./links/intents/cancel.ts";
import { executeIntent } from "./links/intents/execute.ts";
import { signInIntent } from "./links/intents/sign-in.ts";
import { voteIntent } from "./links/intents/vote.ts";
import { createLinks } from "./links/links.ts";
import { createOffers } from "./links/offers.ts";
import { startLoop } from "./loop.ts";
import { createMembers } from "./members/members.ts";
import { createProposals } from "./proposals/proposals.ts";
import { startSync } from "./sync/sync.ts";

const TIDY_EVERY_MS = 3_600_000;

export interface BotOptions {
  publicUrl: string;
  /** Generated and stored when absent. */
  linkSecret: string | undefined;
  pollMs: number | undefined;
  confirmations: number;
}

export type Bot = Awaited<ReturnType<typeof startBot>>;

/** Starts all that Gavel does by itself, and returns all that commands and pages can ask of it. */
export async function startBot(context: Context, discord: Discord, options: BotOptions) {
  const { db, log, now } = context;
  const { publicUrl, pollMs, confirmations } = options;
  const secret = options.linkSecret ?? (await db.settings.keep("link_secret", randomBytes(32).toString("hex")));
  const signing = createLinks(
    context,
    {
      "sign-in": signInIntent(context, publicUrl),
      vote: voteIntent(context),
      execute: executeIntent(context),
      cancel: cancelIntent(context),
    },
    { secret, publicUrl },
  );

  await watchServers(context, discord);
  const feed = startFeed(context, discord);
  const sync = startSync(context, { pollMs, confirmations, onPosts: feed.wake });
  const tidying = startLoop(
    async () => {
      await db.links.sweep(now());
      await eraseDeparted(context);
    },
    TIDY_EVERY_MS,
    (error) => log.error({ err: error }, "Could not delete what is no longer needed"),
  );

  return {
    publicUrl,
    signing,
    links: createOffers(context, signing),
    daos: createDaos(context, { discord, sync, feed }),
    members: createMembers(context),
    proposals: createProposals(context, { discord, feed }),

    /** Whether Gavel can do its job, and what keeps it from that. */
    readiness() {
      const problems = [...(discord.isConnected() ? [] : ["Gavel is not connected to Discord."]), ...sync.problems()];
      return { ready: problems.length === 0, problems };
    },

    /** Lets the work in hand finish. */
    async stop(): Promise<void> {
      await Promise.all([sync.stop(), tidying.stop(), feed.stop()]);
    },
  };
}
