import { defaultPollMs, describeChain } from "../../chain/known-chains.ts";
import type { Dao } from "../../governance/dao.ts";
import type { Context } from "../context.ts";
import { startLoop } from "../loop.ts";
import { type Follower, startFollower } from "./follower.ts";

/** A chain is out of sync once this many polls, and at least `PATIENCE_MS`, have passed without a good one. */
const PATIENCE_POLLS = 5;
const PATIENCE_MS = 5000;

export interface SyncOptions {
  /** Each chain's own default if absent. */
  pollMs: number | undefined;
  confirmations: number;
  onPosts(): void;
}

export type Sync = ReturnType<typeof startSync>;

/** Runs one follower for each chain, including a chain whose node only answers later. */
export function startSync(context: Context, options: SyncOptions) {
  const followers = new Map<number, Follower>();
  let chainsWithDaos: number[] = [];
  const pollMsOf = (chainId: number) => options.pollMs ?? defaultPollMs(chainId);

  const joining = startLoop(
    async () => {
      chainsWithDaos = await context.db.daos.chainIds();
      for (const chain of context.chains.list()) {
        if (followers.has(chain.id)) continue;
        followers.set(chain.id, startFollower(context, chain, { ...options, pollMs: pollMsOf(chain.id) }));
      }
    },
    500,
    (error) => context.log.error({ err: error }, "Could not start following a chain"),
  );

  /** Why a chain is not in sync, or `null` if it is. */
  function problem(chainId: number): string | null {
    const { name } = describeChain(chainId);
    const health = followers.get(chainId)?.health();
    if (!health) return `No working URL in RPC_URL leads to ${name}.`;
    const patience = Math.max(PATIENCE_MS, PATIENCE_POLLS * pollMsOf(chainId));
    if (health.levelAt !== null && context.now() - health.levelAt <= patience) return null;
    return health.problem ? `${name} is out of sync. ${health.problem}` : `Gavel is catching up with ${name}.`;
  }

  return {
    problem,

    /** What is wrong with any chain that has a URL or a DAO. */
    problems(): string[] {
      const chainIds = new Set([...followers.keys(), ...chainsWithDaos]);
      if (chainIds.size === 0) return ["No URL in RPC_URL has answered yet."];
      return [...chainIds].flatMap((chainId) => problem(chainId) ?? []);
    },

    historyProblem: (dao: Dao) => followers.get(dao.profile.chainId)?.historyProblem(dao.id) ?? null,

    /** Polls a chain now. */
    wake: (chainId: number) => followers.get(chainId)?.wake(),

    async stop(): Promise<void> {
      await joining.stop();
      await Promise.all([...followers.values()].map((follower) => follower.stop()));
    },
  };
}
