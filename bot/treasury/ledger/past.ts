import type { Chain } from "../../../chain/chain.ts";
import { isRpcFault, RequestDeclined, RpcUnavailable } from "../../../chain/errors.ts";
import { existedAt, readBook, readDeposits } from "../../../chain/treasury/balances.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import type { Book, PastBalance } from "../../../governance/figures/ledger.ts";
import { bookKey, ORIGIN } from "../../../governance/figures/ledger.ts";
import type { BalancePoint } from "../../../governance/figures/treasury.ts";
import type { Address } from "../../../governance/hex.ts";
import type { Context } from "../../runtime/context.ts";
import { hashOf } from "../../runtime/hash.ts";

export interface Holders {
  dao: Dao;
  /** The treasury first. Every balance is of all of them together. */
  accounts: Address[];
  /** The treasury's first block. */
  start: number;
  head: { block: number; time: number };
}

export type Past = Awaited<ReturnType<typeof openPast>>;

/** What the chain held and when, for one request. It asks for each thing once, keeps the answer, and stops when it must. */
export async function openPast(
  { db, uptime }: Context,
  chain: Chain,
  { dao, accounts, start, head }: Holders,
  { deadline, keeps }: { deadline: number; keeps: boolean },
) {
  const holders = hashOf(accounts.toSorted());
  const [balances, times] = [await db.ledger.balances(dao.id, holders), await db.ledger.times(dao.id)];
  times.set(head.block, head.time);
  let isCutShort = false;
  /** Nodes keep their newest state, so one that lacks a block's lacks all before it. */
  let lacksUpTo = -1;

  /** `null` if the time is up, or the node does not tell. */
  async function ask<Answer>(question: () => Promise<Answer>): Promise<Answer | null> {
    isCutShort ||= uptime() >= deadline;
    if (isCutShort) return null;
    return question().catch((error: unknown) => {
      if (!isRpcFault(error)) throw error;
      // A node that gave no answer at all may give one to the next request.
      isCutShort ||= error instanceof RpcUnavailable && !(error instanceof RequestDeclined);
      return null;
    });
  }

  function readingsOf(book: Book): PastBalance[] {
    return [ORIGIN, ...(balances.get(bookKey(book)) ?? []).filter(({ block }) => block <= head.block)];
  }

  /** The head is another with each request, so what is read there is not kept. */
  async function add(book: Book, reading: PastBalance): Promise<PastBalance> {
    const key = bookKey(book);
    balances.set(key, [...(balances.get(key) ?? []).filter(({ block }) => block !== reading.block), reading]);
    if (keeps && reading.block < head.block) await db.ledger.keepBalance(dao.id, holders, key, reading);
    return reading;
  }

  async function readAt(book: Book, block: number): Promise<{ amount: bigint | null } | null> {
    const amount = await readBook(chain, book, accounts, block);
    const isDoubtful = amount === 0n && block >= start && start > 0 && block < head.block;
    return isDoubtful && !(await existedAt(chain, { account: accounts[0] ?? "", block })) ? null : { amount };
  }

  async function timeOf(block: number): Promise<number | null> {
    const known = times.get(block);
    if (known !== undefined) return known;
    const time = (await ask(() => chain.block(block)))?.timestamp ?? null;
    if (time === null) return null;
    times.set(block, time);
    if (keeps) await db.ledger.keepTime(dao.id, block, time);
    return time;
  }

  return {
    readingsOf,
    timeOf,
    isCutShort: () => isCutShort,

    /** Takes in a balance that was read elsewhere. */
    async learn(book: Book, { block, time, amount }: BalancePoint): Promise<void> {
      times.set(block, time);
      if (!readingsOf(book).some((reading) => reading.block === block))
        await add(book, { block, amount, deposits: null });
    },

    async balanceOf(book: Book, block: number): Promise<PastBalance | null> {
      const known = readingsOf(book).find((reading) => reading.block === block);
      if (known || block <= lacksUpTo) return known ?? null;
      const answer = await ask(() => readAt(book, block));
      if (!answer) lacksUpTo = block;
      return answer && answer.amount !== null ? add(book, { block, amount: answer.amount, deposits: null }) : null;
    },

    async findDeposits(book: Book, reading: PastBalance): Promise<void> {
      const deposits = reading.deposits ? null : await ask(() => readDeposits(chain, accounts, reading.block));
      if (deposits) await add(book, { ...reading, deposits });
    },

    /** The last block at or before a time, which is -1 if there is none. `null` if it could not be found. */
    async lastBlockBy(time: number): Promise<number | null> {
      if (time >= head.time) return head.block;
      let [low, high] = [-1, head.block];
      for (const [block, at] of times)
        [low, high] = at <= time ? [Math.max(low, block), high] : [low, Math.min(high, block)];
      for (let turn = 0; high - low > 1; turn++) {
        const [from, to] = [times.get(low), times.get(high)];
        // Guessing by the pace of blocks is quickest where that is even, and halving where it is not.
        const share = turn % 3 === 2 || from === undefined || to === undefined ? 0.5 : (time - from) / (to - from);
        const probe = Math.min(high - 1, Math.max(low + 1, Math.floor(low + (high - low) * share)));
        const at = await timeOf(probe);
        if (at === null) return null;
        [low, high] = at <= time ? [probe, high] : [low, probe];
      }
      return low;
    },
  };
}
