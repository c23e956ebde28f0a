import { setTimeout as sleep } from "node:timers/promises";
import type { Poll } from "../../../db/stores/polls.ts";
import type { Stores } from "../../../db/stores.ts";
import { pollFileOf } from "../../../governance/polls/poll-file.ts";
import { statusOfPoll } from "../../../governance/polls/status.ts";
import { POLL_LIMITS } from "../../../governance/polls/terms.ts";
import { labelOf, type Proposal } from "../../../governance/proposals/proposal.ts";
import { Busy, Refusal } from "../../../governance/refusal.ts";
import { type Context, forPurpose } from "../../runtime/context.ts";
import { createKeyedPool } from "../../runtime/keyed-pool.ts";
import { startSoleLoop } from "../../runtime/loop.ts";
import { createRateLimit } from "../../runtime/rate-limit.ts";
import type { Polling } from "../polling.ts";
import { storedProposal } from "../proposals.ts";
import type { Source } from "../source.ts";
import { openPoll } from "./open.ts";
import { type Clerk, publish } from "./publish.ts";
import { createScales, type SpacePower } from "./scales.ts";
import { signing } from "./signed.ts";
import { openPollOf, POLL, pollOf, takesVotes } from "./stored.ts";
import { tapping, type Weigh } from "./taps.ts";

const LOOK_EVERY_MS = 1000;

/** An open poll rests this many times as long as its count took, so that a large one leaves room for its voters. */
const REST_PER_COUNT = 40;

/** How long its author waits for linked wallets to be weighed. */
const PATIENCE_MS = 2000;

/** How often one member can have wallets weighed. One that cannot be is asked about at every tap. */
const WEIGHINGS = { atOnce: 30, everyMs: 20_000 };

const inDiscord = (): never => {
  throw new Refusal("A poll takes its votes in Discord. Press an option on its card.");
};

/** Servers' own polls. It is the one source whose results Gavel works out. */
export function startPolls(own: Context, clerk: Clerk, spacePower: SpacePower): Source & { polling: Polling } {
  const { time } = clerk;
  const closing = new AbortController();
  const background = forPurpose(own, "polls");
  const scales = createScales(clerk, spacePower, closing.signal);
  const weighings = createRateLimit<string>(own.uptime, WEIGHINGS.atOnce, WEIGHINGS.everyMs);
  const tending = createKeyedPool<string>();
  const restsUntil = new Map<string, number>();
  const warn = (error: unknown) => own.log.warn({ err: error }, "Could not read a poll's weights; trying again");

  const counting = startSoleLoop(own, "count polls", LOOK_EVERY_MS, async () => {
    for (const [key, until] of restsUntil) if (until <= own.uptime()) restsUntil.delete(key);
    for (const poll of await own.db.polls.due(time())) {
      if (restsUntil.has(poll.key) && takesVotes(poll, time())) continue;
      const began = own.uptime();
      await publish(own, clerk, poll.key);
      restsUntil.set(poll.key, began + Math.min(REST_PER_COUNT * (own.uptime() - began), 30_000));
    }
  });

  const watching = startSoleLoop(own, "watch polls' chains", LOOK_EVERY_MS, async () => {
    for (const poll of await own.db.polls.watched(time()))
      void tending.run(poll.key, () => scales.tend(background, poll).catch(warn));
  });

  const weigh: Weigh = async (context, poll, userId, accounts) => {
    const weighed = await context.db.pollWeights.of(poll.key, accounts);
    const others = accounts.filter((account) => !weighed.some(({ address }) => address === account));
    if (others.length === 0) return;
    if (!weighings.take(userId)) throw new Busy("Gavel has looked up your wallets too often. Try again in a minute.");
    await scales.weigh(context, poll, others);
  };

  async function editable(stores: Stores, proposal: Proposal): Promise<Poll> {
    const poll = await openPollOf(stores, proposal, time);
    if (!(await stores.pollBallots.hasAny(poll.key))) return poll;
    throw new Refusal(
      `${labelOf(proposal)} has had its first vote, so its text can no longer change. Write in its thread instead.`,
    );
  }

  const polling: Polling = {
    ...tapping(clerk, weigh),
    ...signing(clerk, weigh),

    async open(context, wanted) {
      const key = await openPoll(context, clerk, wanted);
      clerk.onPosts();
      const proposal = await storedProposal(context, key);
      const poll = await pollOf(context.db, proposal);
      const weighing = tending.run(key, () => scales.weighLinked(background, poll).catch(warn));
      await Promise.race([weighing, sleep(PATIENCE_MS, undefined, { ref: false })]);
      return proposal;
    },

    textOf: async ({ db }, proposal) => (await editable(db, proposal)).terms.text,

    async setText(context, proposal, typed) {
      const text = typed.toWellFormed().replaceAll("\0", "").trim();
      if (text.length > POLL_LIMITS.text) throw new Refusal(`Shorten the text to ${POLL_LIMITS.text} characters.`);
      await context.db.transaction(async (stores) => {
        const { key, terms } = await editable(stores, proposal);
        await stores.polls.setTerms(key, { ...terms, text });
      });
      await publish(context, clerk, proposal.key);
    },

    async close(context, proposal) {
      await context.db.transaction(async (stores) => {
        const poll = await pollOf(stores, proposal);
        if (!takesVotes(poll, time()))
          throw new Refusal(`${labelOf(proposal)} is closed already. Use /proposal to see its result.`);
        await stores.polls.close(poll.key, time());
      });
      await publish(context, clerk, proposal.key);
      return storedProposal(context, proposal.key);
    },

    async fileOf(context, proposal) {
      const { db } = context;
      await publish(context, clerk, proposal.key);
      const { key, terms, closedAt } = await pollOf(db, proposal);
      if (terms.secret && closedAt === null) {
        throw new Refusal(
          `${labelOf(proposal)} is secret, so nobody gets its ballots until it closes. Try again then.`,
        );
      }
      const [ballots, { status }] = [await db.pollBallots.all(key), await storedProposal(context, key)];
      const isFinal = closedAt !== null && status.state === "closed";
      return pollFileOf(terms, closedAt, ballots, isFinal ? status : statusOfPoll(terms, closedAt, ballots));
    },
  };

  return {
    name: POLL,
    polling,
    claims: () => false,
    locate: () => Promise.reject(new Refusal("A poll is not followed. Use /poll create to open one.")),
    describe: () => ({ kind: "Polls", caveats: [] }),
    reached: async () => ({ position: time(), time: time() }),
    health: async () => ({ problem: null, historyProblem: null, lacks: [], audited: true }),
    problems: () => [],
    retry: watching.wake,

    async reread({ db }, keys) {
      for (const key of keys) await db.polls.markChanged(key);
      counting.wake();
    },

    async current({ db }, proposal) {
      const isOver = proposal.status.state === "active" && !takesVotes(await pollOf(db, proposal), time());
      return {
        proposal: isOver ? { ...proposal, status: { ...proposal.status, state: "counting" } } : proposal,
        time: time(),
      };
    },

    // Its voters are members, whom `polling` tells of.
    power: inDiscord,
    hasVoted: inDiscord,
    holding: inDiscord,
    cast: inDiscord,

    async stop() {
      closing.abort();
      await Promise.all([counting.stop(), watching.stop()]);
      await Promise.all([tending.idle(), scales.idle()]);
    },
  };
}
