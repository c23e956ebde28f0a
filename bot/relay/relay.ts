import type { Chain } from "../../chain/chain.ts";
import { defaultPollMs } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { IntentHandlers } from "../links/intent.ts";
import { chainOf } from "../runtime/context.ts";
import { type Loop, startLoop, startSoleLoop } from "../runtime/loop.ts";
import type { BotContext } from "../sources/source.ts";
import type { Allowance } from "../visitors/allowance.ts";
import { autoExecute, followedAmong } from "./auto-execute.ts";
import { createBindings } from "./bindings.ts";
import { freeDelegation, freeVote } from "./free-acts.ts";
import { withFreeStep } from "./free-steps.ts";
import type { RelayOptions } from "./options.ts";
import { queueWorker } from "./queue.ts";
import { createRelayer, type RelayContext, type Relayer } from "./relayer.ts";

export type { RelayOptions };

const LOOK_EVERY_MS = 500;

/** Any process can add to a chain's queue, but only one at a time signs from it. */
function startChain(context: RelayContext, chain: Chain, roundMs: number): { relayer: Relayer; loops: Loop[] } {
  const { options } = context;
  const relayer = createRelayer(context, chain, () => sending.wake());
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
export function startRelay(context: BotContext, options: RelayOptions | null, pollMs = Infinity) {
  const { chains, log } = context;
  const paying = options && { ...context, options, bindings: createBindings(context, options) };
  const started = new Map<number, ReturnType<typeof startChain>>();

  function relayerOn(chain: Chain, given: RelayContext): Relayer {
    // An operator who wants news sooner gets it here too. A slower poll would only leave a stuck queue stuck.
    const roundMs = Math.min(defaultPollMs(chain.id), pollMs);
    const running = started.get(chain.id) ?? startChain(given, chain, roundMs);
    started.set(chain.id, running);
    return running.relayer;
  }

  async function relayerFor(dao: Dao): Promise<Relayer | null> {
    if (!paying || !dao.contracts || !(await paying.bindings.isListed(paying.options.relayDaos, dao.contracts)))
      return null;
    return relayerOn(chainOf(context, dao), paying);
  }

  /** A chain whose node was down at start-up joins later. */
  async function join(given: RelayContext): Promise<void> {
    await given.bindings.noteListing();
    for (const chain of chains.list()) relayerOn(chain, given);
  }
  const report = (error: unknown) => log.error({ err: error }, "Could not start the relayer");
  const joining = paying && startLoop(() => join(paying), LOOK_EVERY_MS, report);

  return {
    offerFreeSteps(handlers: IntentHandlers, allowance: Allowance): IntentHandlers {
      const parts = { relayerFor, allowance };
      return {
        ...handlers,
        vote: withFreeStep(context, parts, handlers.vote, freeVote),
        delegate: withFreeStep(context, parts, handlers.delegate, freeDelegation),
      };
    },

    async stop(): Promise<void> {
      await joining?.stop();
      await Promise.all([...started.values()].flatMap((chain) => chain.loops.map((loop) => loop.stop())));
    },
  };
}
