import { type Chain, requireBlock } from "../../chain/chain.ts";
import { readMeasure } from "../../chain/holdings.ts";
import { toJson } from "../../db/json.ts";
import type { RoleCheck } from "../../db/stores/role-checks.ts";
import { historyProgress } from "../../governance/daos/dao.ts";
import type { RoleRule, Threshold, VotingThreshold } from "../../governance/daos/role-rule.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import type { Address } from "../../governance/hex.ts";
import { Problem } from "../../governance/problems/problem.ts";
import { type Context, chainOf } from "../runtime/context.ts";

/** Whether some wallets earn a role. It throws where the chain does not tell, so that no fault can pass for a "no". */
export type Judge = (check: RoleCheck, wallets: Address[], rule: RoleRule) => Promise<boolean>;

function once<Value>(known: Map<string, Value>, key: string, find: () => Value): Value {
  const value = known.get(key) ?? find();
  known.set(key, value);
  return value;
}

/** A judge for one round of checks. It asks for each chain's head, and for each amount, only once. */
export function createJudge(context: Context, confirmations: number): Judge {
  const heads = new Map<string, Promise<number>>();
  const amounts = new Map<string, Promise<bigint | null>>();

  async function confirmedHead(chain: Chain): Promise<number> {
    const head = await requireBlock(chain, "latest");
    return Math.max(head.number - confirmations, (await context.db.cursors.get(chain.id))?.block ?? 0);
  }

  async function votesOf({ guildId, userId }: RoleCheck, threshold: VotingThreshold): Promise<bigint> {
    const count = BigInt((await context.db.roles.votingRecords(guildId, threshold, userId)).get(userId) ?? 0);
    const { dao, minimum } = threshold;
    if (count < minimum && historyProgress(dao) < 1 && dao.historyCalls === null)
      throw new Problem(phrase("votesLoading"));
    return count;
  }

  async function total(check: RoleCheck, wallets: Address[], threshold: Threshold): Promise<bigint> {
    if (threshold.measure === "voted") return votesOf(check, threshold);
    const { token, measure } = threshold;
    const chain = chainOf(context, threshold.measure === "token" ? threshold.token : threshold.dao);
    const head = await once(heads, `${chain.id}`, () => confirmedHead(chain));
    // One block for all wallets, or tokens moved between two of them could be counted twice or not at all. And none
    // older than what is known, so that a lagging node fails rather than answer for the time before a transfer.
    const block = Math.max(head, check.chainId === chain.id ? check.block : 0);
    const read = (wallet: Address) =>
      once(amounts, `${chain.id} ${toJson(token)} ${measure} ${wallet} ${block}`, () =>
        readMeasure(chain, threshold, wallet, block),
      );
    let sum = 0n;
    for (const amount of await Promise.all(wallets.map(read))) {
      if (amount === null) throw new Problem(phrase("tokenSilent", token.symbol));
      sum += amount;
    }
    return sum;
  }

  return async (check, wallets, { threshold }) =>
    wallets.length > 0 && (!threshold || (await total(check, wallets, threshold)) >= threshold.minimum);
}
