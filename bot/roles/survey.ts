import { headOf } from "../../chain/chain.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { balanceView } from "../../chain/holdings.ts";
import { readMany } from "../../chain/weights/read-many.ts";
import type { TokenThreshold, VotingThreshold } from "../../governance/daos/role-rule.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Context } from "../runtime/context.ts";
import { chainOf } from "../runtime/context.ts";
import type { Loop } from "../runtime/loop.ts";
import { startSoleLoop } from "../runtime/loop.ts";

/** A token is asked about 200 wallets in one call, so this costs some 600 calls a day for a small server. */
const EVERY_MS = 5 * 60_000;
const POLLS_PER_ROUND = 10;

export interface RoleOptions {
  confirmations: number;
  pollMs: number | undefined;
}

/**
 * Looks for members whose standing has changed under a rule for any token or for a voting record. It asks for balances,
 * and hears no logs: a busy token has more of those than all governors together. Like an event, it only says whom to check.
 */
export function startSurvey(context: Context, { confirmations, pollMs }: RoleOptions, onMarked: () => void): Loop {
  const { db, log, now } = context;
  /** Who earned each role at the last look, so that one who cannot be given it is not checked at every look. */
  let last = new Map<string, Set<string>>();

  /** `null` if that cannot be told just now. */
  async function earners(guildId: string, threshold: TokenThreshold | VotingThreshold): Promise<Set<string> | null> {
    const reaching = (amounts: [string, bigint][]) =>
      new Set(amounts.flatMap(([userId, amount]) => (amount >= threshold.minimum ? userId : [])));
    if (threshold.measure === "voted")
      return reaching(
        [...(await db.roles.votingRecords(guildId, threshold))].map(([userId, count]) => [userId, BigInt(count)]),
      );
    const wallets = await db.wallets.inServer(guildId);
    if (wallets.size === 0) return new Set();
    const chain = chainOf(context, threshold.token);
    const view = balanceView(threshold, Math.max(0, (await headOf(chain)).number - confirmations));
    const balances = await readMany(chain, view, [...wallets.values()].flat());
    return (
      balances &&
      reaching(
        [...wallets].map(([userId, own]) => [
          userId,
          own.reduce((sum, wallet) => sum + (balances.get(wallet) ?? 0n), 0n),
        ]),
      )
    );
  }

  function untold(error: unknown): null {
    if (!isRpcFault(error) && !(error instanceof Refusal)) throw error;
    log.debug({ err: error }, "Could not read the balances that a role depends on");
    return null;
  }

  return startSoleLoop(
    context,
    "look for members whose roles have to change",
    pollMs ? Math.min(pollMs * POLLS_PER_ROUND, EVERY_MS) : EVERY_MS,
    async (signal) => {
      const seen = new Map<string, Set<string>>();
      for (const guildId of await db.roles.unwatchedServers()) {
        for (const { roleId, threshold } of await db.roles.rules(guildId)) {
          if (signal.aborted || (threshold?.measure !== "token" && threshold?.measure !== "voted")) continue;
          const earning = await earners(guildId, threshold).catch(untold);
          if (!earning) continue;
          // Marking all who wait under a new rule would put them ahead of whoever links a wallet meanwhile.
          const waiting = await db.roles.checks.dueIn(guildId, now());
          const holding = await db.roles.holdersOf(guildId, roleId);
          const looked = earning.difference(waiting);
          seen.set(roleId, looked);
          const changed = [
            ...[...looked].filter((userId) => !holding.has(userId) && !last.get(roleId)?.has(userId)),
            ...[...holding].filter((userId) => !earning.has(userId)),
          ];
          for (const userId of changed) await db.roles.checks.mark({ guildId, userId }, now());
          if (changed.length > 0) onMarked();
        }
      }
      last = seen;
    },
  );
}
