import { BUSY_MONTH, blockMsOf } from "../../bot/sources/governor/sync/expected-calls.ts";
import { paceOf } from "../../bot/sources/governor/sync/pace.ts";
import { addTraffic, MONTH_MS, type Traffic } from "../../chain/free-plans.ts";
import { tryNode } from "../../cli/doctor/check-nodes.ts";
import { chainTime } from "../../sandbox/local-chain.ts";
import type { LocalProposal } from "../../sandbox/local-dao.ts";
import { deployCrowdedDao, PROPOSER } from "../support/crowd.ts";
import { startDrivenChain } from "./driven-chain.ts";
import { createTimeline } from "./timeline.ts";
import { type Offer, startWatchedBot, type WatchedBot } from "./watched-bot.ts";

const MINUTE_MS = 60_000;
/** For history to be read, and for a feed to be trusted. */
const START_MS = 3 * MINUTE_MS;
/** Long enough for Gavel to see any one step of a proposal's life before the next. */
const PAUSE_MS = 40_000;
/** Before a vote's deadline. */
const REMINDER_SECONDS = 86_400;
/** Proposals that are made while nothing is open, when looks are furthest apart. Each is then cancelled. */
const FROM_IDLE = 6;
const CARD_PATIENCE_MS = 2 * MINUTE_MS;
const NEVER = Number.POSITIVE_INFINITY;

export type Months = Awaited<ReturnType<typeof runMonths>>[number];

/** Takes a Gavel for each offer through an idle and a busy stretch of so many audit rounds, and scales them to a month. */
export async function runMonths(chainId: number, offers: Offer[], rounds: number) {
  const pace = paceOf(chainId, undefined);
  const steadyMs = rounds * pace.round;
  const votes = Math.ceil((BUSY_MONTH.votes * steadyMs) / MONTH_MS);
  await using cleanUp = new AsyncDisposableStack();
  const chain = cleanUp.use(await startDrivenChain(chainId));
  const dao = await deployCrowdedDao(chain.url, 3 * votes, { quorum: 1 });
  const epochMs = (await chainTime(dao.node)) * 1000;
  const subjects: WatchedBot[] = [];
  for (const offer of offers) subjects.push(cleanUp.use(await startWatchedBot(offer, chain.url, epochMs)));
  const time = createTimeline(chain, blockMsOf(chainId), epochMs, subjects);
  const wait = (ms: number) => time.runTo(time.now() + ms);
  const slowest = new Map<WatchedBot, number>();
  let made = 0;

  async function trafficOf(stretch: () => Promise<unknown>): Promise<(bot: WatchedBot) => Traffic> {
    await stretch();
    const taken = new Map(subjects.map((bot) => [bot, bot.takeTraffic()]));
    return (bot) => taken.get(bot) as Traffic;
  }

  async function propose(): Promise<LocalProposal> {
    let proposal!: LocalProposal;
    const minedAt = await time.inNextBlock(async () => (proposal = await dao.propose(PROPOSER, `Proposal ${++made}`)));
    const waiting = new Set(subjects.filter((bot) => slowest.get(bot) !== NEVER));
    for (; ; await time.step()) {
      const waitedMs = time.now() - minedAt;
      for (const bot of waiting) {
        const hasCome = bot.cards.has(proposal.id);
        if (!hasCome && waitedMs < CARD_PATIENCE_MS) continue;
        waiting.delete(bot);
        slowest.set(bot, Math.max(slowest.get(bot) ?? 0, hasCome ? waitedMs : NEVER));
      }
      if (waiting.size === 0) return proposal;
    }
  }

  const start = await trafficOf(async () => {
    await Promise.all(subjects.map((bot) => bot.follow(dao.governor)));
    await wait(START_MS);
  });
  const idle = await trafficOf(() => wait(steadyMs));

  await trafficOf(async () => {
    for (let sample = 0; sample < FROM_IDLE; sample++) {
      const proposal = await propose();
      await time.inNextBlock(() => dao.cancel(proposal, PROPOSER));
      // So that the next falls at another moment between two looks.
      await wait(PAUSE_MS + (sample * pace.look.ranges.idle) / FROM_IDLE);
    }
  });

  const open: LocalProposal[] = [];
  const eachOpen = async (act: (proposal: LocalProposal) => Promise<unknown>) => {
    for (const proposal of open) await time.inNextBlock(() => act(proposal));
  };
  /** Skips to a moment in the life of the newest proposal, and waits until Gavel has next read the head. */
  async function skipTo(getter: string, lessSeconds = 0): Promise<void> {
    time.skipTo(Number(await dao.contract.getFunction(getter)(open.at(-1)?.id)) - lessSeconds + 1);
    await wait(pace.head.filter.idle + pace.look.filter.idle);
  }
  const opening = await trafficOf(async () => {
    while (open.length < BUSY_MONTH.openAtOnce) open.push(await propose());
    await skipTo("proposalSnapshot");
    await eachOpen((proposal) => dao.vote(proposal, PROPOSER, "for"));
    await wait(PAUSE_MS);
  });
  const voting = await trafficOf(async () => {
    const began = time.now();
    for (let voter = 0; voter < votes; voter++) {
      await time.inNextBlock(() => dao.voteAlone((open[voter % open.length] as LocalProposal).id, voter));
      await time.runTo(began + ((voter + 1) * steadyMs) / votes);
    }
  });
  const closing = await trafficOf(async () => {
    await skipTo("proposalDeadline", REMINDER_SECONDS);
    await skipTo("proposalDeadline");
    await eachOpen((proposal) => dao.queue(proposal));
    await wait(PAUSE_MS);
    await skipTo("proposalEta");
    await eachOpen((proposal) => dao.execute(proposal));
    await wait(PAUSE_MS);
  });

  const [months, lives] = [MONTH_MS / steadyMs, BUSY_MONTH.proposals / open.length];
  const results = [];
  for (const bot of subjects) {
    const slowestCardMs = slowest.get(bot) ?? NEVER;
    // One that gave no card has failed its row already, and the others' figures are still wanted.
    if (slowestCardMs !== NEVER) {
      bot.gavel.stored.requireVotes(votes + open.length);
      bot.gavel.stored.requireExecuted(open.length);
    }
    const { node, finding } = await tryNode(bot.url, 0);
    if (!node) throw new Error(`The doctor says: ${finding.text}`);
    results.push({
      offer: bot.offer,
      /** The URL as the doctor sees it. */
      node,
      start: start(bot),
      idle: addTraffic([months, idle(bot)]),
      busy: addTraffic([months, voting(bot)], [lives, opening(bot)], [lives, closing(bot)]),
      slowestCardMs,
    });
  }
  return results;
}
