import type { Chain } from "../../../../chain/chain.ts";
import { describeChain } from "../../../../chain/known-chains.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import type { Context } from "../../../runtime/context.ts";
import { startLoop } from "../../../runtime/loop.ts";
import { type Follower, type FollowerOptions, startFollower } from "./follower.ts";
import { paceOf } from "./pace.ts";
import { shareStandings } from "./standings.ts";

export interface SyncOptions extends Omit<FollowerOptions, "pace"> {
  /** Each chain's own pace if absent. */
  pollMs: number | undefined;
}

/** A process that has lost its lock may not know yet. Its transactions then fail, and undo none of its successor's. */
function whileHolding(context: Context, lock: string): Context {
  const { db } = context;
  const transaction: Context["db"]["transaction"] = (work) =>
    db.transaction(async (stores) => {
      if (!(await db.locks.hold(lock))) throw new Error(`Another process has taken over the job to ${lock}.`);
      return work(stores);
    });
  return { ...context, db: { ...db, transaction } };
}

export type Sync = ReturnType<typeof startSync>;

/** Runs a follower for each chain that no other process follows, including one whose node only answers later. */
export function startSync(context: Context, options: SyncOptions) {
  const followers = new Map<number, Follower>();
  const ledElsewhere = new Set<number>();
  let chainsWithDaos: number[] = [];
  const standings = shareStandings(context);

  async function leadOrLeave(chain: Chain): Promise<void> {
    const lock = `follow chain ${chain.id}`;
    const leading = await context.db.locks.hold(lock).catch(() => null);
    const follower = followers.get(chain.id);
    if (leading === false) ledElsewhere.add(chain.id);
    else ledElsewhere.delete(chain.id);
    if (leading && !follower) {
      context.log.info({ chain: chain.id }, "This process follows the chain");
      const pace = paceOf(chain.id, options.pollMs);
      followers.set(chain.id, startFollower(whileHolding(context, lock), chain.for("live"), { ...options, pace }));
    } else if (!leading && follower) {
      followers.delete(chain.id);
      await follower.stop();
    }
    if (leading !== null) await standings.share(chain.id, followers.get(chain.id)?.health());
  }

  const joining = startLoop(
    async () => {
      await Promise.all(context.chains.list().map(leadOrLeave));
      chainsWithDaos = await context.db.daos.chainIds();
    },
    500,
    (error) => context.log.error({ err: error }, "Could not start following a chain"),
  );

  /** Why a chain is not in sync, or `null` if it is. */
  function problem(chainId: number): string | null {
    const { name } = describeChain(chainId);
    const database = context.db.problem();
    if (database) return `${name} cannot be followed. ${database}`;
    if (ledElsewhere.has(chainId)) return null;
    if (!context.chains.get(chainId)) return `No working URL in RPC_URL leads to ${name}.`;
    const health = followers.get(chainId)?.health();
    if (health?.isLevel) return null;
    return health?.problem ? `${name} is out of sync. ${health.problem}` : `Gavel is catching up with ${name}.`;
  }

  return {
    problem,

    /** How a chain's follower stands, in whichever process it runs. */
    standing: (chainId: number) => standings.of(chainId, followers.get(chainId)?.health()),

    /** What is wrong with any chain that has a URL or a DAO. */
    problems(): string[] {
      const chainIds = new Set([...context.chains.list().map(({ id }) => id), ...chainsWithDaos]);
      if (chainIds.size === 0 && context.chains.endpoints().length > 0) return ["No URL in RPC_URL has answered yet."];
      return [...chainIds].flatMap((chainId) => problem(chainId) ?? []);
    },

    /** How this process follows each chain that it leads. */
    followed: () => [...followers].map(([chainId, follower]) => ({ chainId, ...follower.health() })),

    historyProblem: (dao: GovernorDao) => followers.get(dao.profile.chainId)?.historyProblem(dao.id) ?? null,

    /** Polls a chain now. */
    wake: (chainId: number) => followers.get(chainId)?.wake(),

    /** Has whatever was resting after a failure tried again now. */
    retry: (chainId: number) => followers.get(chainId)?.retry(),

    async stop(): Promise<void> {
      await joining.stop();
      await Promise.all([...followers.values()].map((follower) => follower.stop()));
    },
  };
}
