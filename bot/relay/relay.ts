import type { Chain } from "../../chain/chain.ts";
import { defaultPollMs } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/dao.ts";
import { type Context, chainOf } from "../context.ts";
import type { Allowance } from "../dashboard/allowance.ts";
import type { IntentHandlers } from "../links/intent.ts";
import { type Loop, startLoop, startSoleLoop } from "../loop.ts";
import { autoExecute, followedAmong } from "./auto-execute.ts";
import { freeDelegation, freeVote } from "./free-acts.ts";
import { withFreeStep } from "./free-steps.ts";
import { isListed, type RelayOptions } from "./options.ts";
import { queueWorker } from "./queue.ts";
import { createRelayer, type Relayer } from "./relayer.ts";

export type { RelayOptions };

const LOOK_EVERY_MS = 500;
const SWEEP_EVERY_MS = 3_600_000;

/** Any process can add to a chain's queue, but only one at a time signs from it. */
function startChain(
  context: Context,
  chain: Chain,
  options: RelayOptions,
  roundMs: number,
): { relayer: Relayer; loops: Loop[] } {
  const relayer = createRelayer(context, chain, options, () => sending.wake());
  const work = queueWorker(relayer);
  let balanceKnown = false;

  const sending = startSoleLoop(context, `relay on chain ${chain.id}`, roundMs, async (signal) => {
    await work(signal);
    if (balanceKnown) return;
    if ((await followedAmong(relayer, [...options.relayDaos, ...options.autoExecuteDaos])).length === 0) return;
    // The operator should hear of an empty account before a member does.
    await relayer.balance();
    balanceKnown = true;
  });
  if (options.autoExecuteDaos.length === 0) return { relayer, loops: [sending] };
  const job = `execute proposals on chain ${chain.id}`;
  const executing = startSoleLoop(context, job, LOOK_EVERY_MS, (signal) => autoExecute(relayer, signal));
  return { relayer, loops: [sending, executing] };
}

/** Free votes and automatic execution. With no `options` it only has the pages say that voting is not free. */
export function startRelay(context: Context, options: RelayOptions | null, pollMs = Infinity) {
  const { db, chains, log, now } = context;
  const started = new Map<number, ReturnType<typeof startChain>>();

  function relayerOn(chain: Chain, given: RelayOptions): Relayer {
    // An operator who wants news sooner gets it here too. A slower poll would only leave a stuck queue stuck.
    const roundMs = Math.min(defaultPollMs(chain.id), pollMs);
    const running = started.get(chain.id) ?? startChain(context, chain, given, roundMs);
    started.set(chain.id, running);
    return running.relayer;
  }

  function relayerFor(dao: Dao): Relayer | null {
    return options && isListed(options.relayDaos, dao.profile) ? relayerOn(chainOf(context, dao), options) : null;
  }

  const loops = [startSoleLoop(context, "delete old relay jobs", SWEEP_EVERY_MS, () => db.relays.sweep(now()))];
  if (options) {
    // A chain whose node was down at start-up joins later.
    const join = async () => void chains.list().map((chain) => relayerOn(chain, options));
    loops.push(startLoop(join, LOOK_EVERY_MS, (error) => log.error({ err: error }, "Could not start the relayer")));
  }

  return {
    offerFreeSteps(handlers: IntentHandlers, allowance: Allowance): IntentHandlers {
      const sources = { relayerFor, allowance };
      return {
        ...handlers,
        vote: withFreeStep(context, sources, handlers.vote, freeVote),
        delegate: withFreeStep(context, sources, handlers.delegate, freeDelegation),
      };
    },

    async stop(): Promise<void> {
      await Promise.all(loops.map((loop) => loop.stop()));
      await Promise.all([...started.values()].flatMap((chain) => chain.loops.map((loop) => loop.stop())));
    },
  };
}
