import { type Chain, requireBlock } from "../../chain/chain.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { readMeasure, readMeasures } from "../../chain/holdings.ts";
import { toJson } from "../../db/json.ts";
import type { RoleCheck } from "../../db/stores/role-checks.ts";
import { historyProgress } from "../../governance/daos/dao.ts";
import type { RoleRule, Threshold, VotingThreshold } from "../../governance/daos/role-rule.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import type { Address } from "../../governance/hex.ts";
import { Problem } from "../../governance/problems/problem.ts";
import { type Context, chainOf } from "../runtime/context.ts";
import { once } from "./once.ts";

/** Whether some wallets earn a role. It throws where the chain does not tell, so that no fault can pass for a "no". */
export type Judge = (check: RoleCheck, wallets: Address[], rule: RoleRule) => Promise<boolean>;

function noneTold(error: unknown): Map<Address, bigint> {
  if (!isRpcFault(error)) throw error;
  return new Map();
}

/** A judge for one round of checks. It asks for each chain's head once, and about a server's members together. */
export function createJudge(context: Context, confirmations: number, round: RoleCheck[]): Judge {
  const { roles } = context.db;
  const byServer = Map.groupBy(round, (check) => check.guildId);
  const heads = new Map<string, Promise<number>>();
  const records = new Map<string, Promise<Map<string, number>>>();
  const batches = new Map<string, Promise<Map<Address, bigint>>>();
  const amounts = new Map<string, Promise<bigint | null>>();

  const usersIn = (guildId: string, only = (_check: RoleCheck) => true) =>
    (byServer.get(guildId) ?? []).filter(only).map(({ userId }) => userId);

  async function confirmedHead(chain: Chain): Promise<number> {
    const head = await requireBlock(chain, "latest");
    return Math.max(head.number - confirmations, (await context.db.cursors.get(chain.id))?.block ?? 0);
  }

  async function votesOf({ guildId, userId }: RoleCheck, threshold: VotingThreshold): Promise<bigint> {
    const { dao, minimum, among } = threshold;
    // A count that was made while history loaded is no answer once it has.
    const key = `${guildId} ${dao.id} ${among} ${historyProgress(dao) < 1}`;
    const counts = await once(records, key, () => roles.votingRecords(guildId, threshold, usersIn(guildId)));
    const count = BigInt(counts.get(userId) ?? 0);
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
    const blockOf = (one: RoleCheck) => Math.max(head, one.chainId === chain.id ? one.block : 0);
    const block = blockOf(check);
    const view = `${chain.id} ${toJson(token)} ${measure} ${block}`;
    const together = await once(batches, `${view} ${check.guildId}`, async () => {
      const users = usersIn(check.guildId, (one) => blockOf(one) === block);
      const all = await roles.walletsOf(check.guildId, users);
      return all.length > 1 ? readMeasures(chain, threshold, all, block).catch(noneTold) : new Map();
    });
    // What a batch does not tell is asked alone, so a wallet that the token refuses holds up only its owner.
    const read = (wallet: Address) =>
      together.get(wallet) ?? once(amounts, `${view} ${wallet}`, () => readMeasure(chain, threshold, wallet, block));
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
