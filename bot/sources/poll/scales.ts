import { requireBlock } from "../../../chain/chain.ts";
import { ACCOUNTS_PER_CALL } from "../../../chain/weights/read-many.ts";
import { readWeights } from "../../../chain/weights/read-weights.ts";
import type { Poll, Watch } from "../../../db/stores/polls.ts";
import type { Address } from "../../../governance/hex.ts";
import { inParts } from "../../../governance/in-parts.ts";
import { type ChainWeight, isOnChain, type WeightBy } from "../../../governance/polls/weight.ts";
import { Unavailable } from "../../../governance/refusal.ts";
import { type Context, chainOf } from "../../runtime/context.ts";
import { createKeyedPool } from "../../runtime/keyed-pool.ts";
import { catchUp, keepsOldState, weighByLedger } from "./ledger.ts";
import type { Clerk } from "./publish.ts";

/** For this long, a reorg may yet replace the block at which a poll opened. */
const YOUNG_SECONDS = 900;
const YOUNG_LOOK_SECONDS = 15;

/** A token is followed often enough for a node that keeps the logs of only a hundred blocks. */
const FOLLOW = { blocks: 40, leastSeconds: 3, mostSeconds: 60 };

export type SpacePower = (context: Context, weight: WeightBy<"space">, account: Address) => Promise<bigint>;

/** Finds what wallets weighed when a poll opened, and stores that. Each poll's chain is asked one thing at a time. */
export function createScales({ time }: Clerk, spacePower: SpacePower, closing: AbortSignal) {
  const turns = createKeyedPool<string>();
  const waiting = new Map<string, { accounts: Set<Address>; done: Promise<void> }>();
  const isYoung = ({ terms }: Poll) => time() - terms.opensAt < YOUNG_SECONDS;

  function changeWatch({ db }: Context, key: string, change: Partial<Watch>): Promise<void> {
    return db.transaction(async ({ polls }) => {
      const watch = (await polls.get(key))?.watch;
      if (watch) await polls.setWatch(key, { ...watch, ...change });
    });
  }

  /** Keeps nothing if the poll has closed, or has been weighed on another branch, since it was read. */
  function keep({ db }: Context, poll: Poll, weights: Map<Address, bigint>): Promise<void> {
    return db.transaction(async ({ polls, pollWeights }) => {
      const present = await polls.get(poll.key);
      if (present?.closedAt === null && present.watch?.hash === poll.watch?.hash) await pollWeights.put(poll, weights);
    });
  }

  /** If a reorg has replaced its block, all are weighed again: weights from two branches could count a token twice. */
  async function onPresentBranch(context: Context, poll: Poll, weight: ChainWeight): Promise<Poll> {
    const { db } = context;
    const { key, watch } = poll;
    if (!watch || !isYoung(poll)) return poll;
    const chain = chainOf(context, weight);
    const { hash } = await requireBlock(chain, weight.block);
    if (hash === watch.hash) return poll;

    const weights = await readWeights(
      chain,
      weight,
      (await db.pollWeights.all(key)).map(({ address }) => address),
    );
    const renewed = { ...watch, hash, ledger: { block: weight.block, hash, logs: 0 } };
    await db.transaction(async ({ polls, pollBallots, pollWeights }) => {
      if ((await polls.get(key))?.watch?.hash !== watch.hash) return;
      const before = await pollWeights.all(key);
      if (!weights || before.length !== weights.size)
        throw new Unavailable("The chain has just reorganised. Try again in a minute.");
      await pollWeights.put(poll, weights, { replace: true });
      await pollWeights.clearFlows(key);
      const changed = before.filter(({ address, weight }) => weights.get(address) !== weight);
      for (const { ballotId } of changed) if (ballotId) await pollBallots.reweigh(key, ballotId);
      await polls.setWatch(key, renewed);
      await polls.markChanged(key);
    });
    return { ...poll, watch: renewed };
  }

  async function weighOnChain(context: Context, key: string, weight: ChainWeight, accounts: Address[]): Promise<void> {
    const stored = await context.db.polls.get(key);
    if (!stored?.watch) return;
    const [poll, chain] = [await onPresentBranch(context, stored, weight), chainOf(context, weight)];
    const weights =
      (await readWeights(chain, weight, accounts)) ??
      (weight.by === "holding" ? await weighByLedger(context, { poll, weight, chain }, accounts, closing) : null);
    if (weights) await keep(context, poll, weights);
  }

  /** Those who come while the chain is being asked share the next call. */
  function weighSoon(context: Context, key: string, weight: ChainWeight, accounts: Address[]): Promise<void> {
    const batch = waiting.get(key) ?? {
      accounts: new Set<Address>(),
      done: turns.enqueue(key, () => {
        const all = [...(waiting.get(key)?.accounts ?? [])];
        waiting.delete(key);
        return weighOnChain(context, key, weight, all);
      }),
    };
    waiting.set(key, batch);
    for (const account of accounts) batch.accounts.add(account);
    return batch.done;
  }

  /** Returns the seconds until the poll's token has to be read again, or `null` if it need not be followed. */
  async function followToken(context: Context, poll: Poll, weight: ChainWeight): Promise<number | null> {
    const { key, watch } = poll;
    if (weight.by !== "holding" || !watch || watch.ledger === "lost") return null;
    const held = { poll, weight, chain: chainOf(context, weight) };
    const followsToken = watch.followsToken ?? !(await keepsOldState(held));
    if (watch.followsToken === null) await changeWatch(context, key, { followsToken });
    if (!followsToken) return null;
    await turns.enqueue(key, () => catchUp(context, held, closing));
    const seconds = Math.round(FOLLOW.blocks * (await held.chain.blockSeconds()).own);
    return Math.min(Math.max(seconds, FOLLOW.leastSeconds), FOLLOW.mostSeconds);
  }

  /** A voter then waits for no node, and the node is asked while it still has the state. */
  async function weighLinked(context: Context, poll: Poll): Promise<void> {
    const { weight } = poll.terms;
    if (!isOnChain(weight) || poll.watch?.hasWeighedAll !== false) return;
    for (const part of inParts(await context.db.pollWeights.unweighed(poll), ACCOUNTS_PER_CALL)) {
      if (closing.aborted) return;
      await turns.enqueue(poll.key, () => weighOnChain(context, poll.key, weight, part));
    }
    await changeWatch(context, poll.key, { hasWeighedAll: true });
  }

  return {
    weighLinked,
    idle: turns.idle,

    /** Stores the weights of those of these accounts that can be told. */
    async weigh(context: Context, poll: Poll, accounts: Address[]): Promise<void> {
      const { weight } = poll.terms;
      if (isOnChain(weight)) return weighSoon(context, poll.key, weight, accounts);
      if (weight.by !== "space") return;
      const powers = accounts.map(async (account) => [account, await spacePower(context, weight, account)] as const);
      await keep(context, poll, new Map(await Promise.all(powers)));
    },

    /** Does what no voter asks for, and notes when to do so again. */
    async tend(context: Context, given: Poll): Promise<void> {
      const {
        key,
        terms: { weight },
      } = given;
      if (!isOnChain(weight)) return;
      // In case this fails.
      await context.db.polls.watchAgain(key, time() + YOUNG_LOOK_SECONDS);
      await turns.enqueue(key, async () => void (await onPresentBranch(context, given, weight)));
      await weighLinked(context, given);
      const waits = [
        (await followToken(context, given, weight)) ?? [],
        isYoung(given) ? YOUNG_LOOK_SECONDS : [],
      ].flat();
      await context.db.polls.watchAgain(key, waits.length > 0 ? time() + Math.min(...waits) : null);
    },
  };
}
