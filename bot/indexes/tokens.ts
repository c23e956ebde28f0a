import { setImmediate } from "node:timers/promises";
import { spendingOf } from "../../chain/treasury/spending.ts";
import type { Listing } from "../../db/stores/treasury.ts";
import { treasuryOf } from "../../governance/daos/contracts.ts";
import { contractsOf, type Dao, tokenOf } from "../../governance/daos/dao.ts";
import { payeesIn } from "../../governance/effects/record.ts";
import { asGovernorDao } from "../../governance/governor/profile.ts";
import type { Address } from "../../governance/hex.ts";
import type { Context } from "../runtime/context.ts";

const DECODED_AT_ONCE = 50;

/** Decodes what newly passed proposals spend. */
export async function decodeSpending({ db }: Context, dao: Dao, which: "unspent" | "all"): Promise<void> {
  for (;;) {
    const proposals = await db.spendings.undecoded(dao.id, which, DECODED_AT_ONCE);
    if (proposals.length === 0) return;
    const decoded = proposals.map(({ key, actions, analysis, executor }) => {
      const spending = spendingOf(asGovernorDao(dao).profile, actions, executor);
      return {
        key,
        ...spending,
        payees: [...new Set([...spending.payees, ...payeesIn(analysis?.effects?.list ?? [])])],
      };
    });
    await db.spendings.add(dao.id, decoded);
    await setImmediate();
  }
}

/**
 * The tokens that the DAO itself stands behind: its own, and those that a proposal used. Anyone can propose, so only
 * a proposal that passed counts. Of the addresses that one only mentions, those that `logged` a transfer are taken.
 */
export async function vouchedTokens(context: Context, dao: Dao, logged: Address[]): Promise<Address[]> {
  await decodeSpending(context, dao, "all");
  const moved = new Set(logged);
  const used = (await context.db.spendings.passed(dao.id)).flatMap(({ spends, mentions }) => [
    ...spends.flatMap(({ token }) => token ?? []),
    ...mentions.filter((address) => moved.has(address)),
  ]);
  return [...new Set([tokenOf(dao)?.address ?? [], used].flat())];
}

/**
 * The tokens or accounts to show in one server, where its moderators have the last word. Any server can follow any DAO, so the
 * public goes by moderators only where all of its servers agree.
 */
export function shownAmong(
  vouched: Address[],
  { servers, listings }: { servers: number; listings: Listing[] },
  guildId: string | undefined,
): Set<Address> {
  const heard = listings.filter((listing) => guildId === undefined || listing.guildId === guildId);
  const agreeing = new Map<string, number>();
  const tokens = new Set(vouched);
  for (const { address: token, shown } of heard) {
    const count = (agreeing.get(`${token} ${shown}`) ?? 0) + 1;
    agreeing.set(`${token} ${shown}`, count);
    if (guildId === undefined && count < servers) continue;
    if (shown) tokens.add(token);
    else tokens.delete(token);
  }
  return tokens;
}

/** The further accounts that hold a DAO's funds, by the same rule. */
export async function vaultsOf({ db }: Context, dao: Dao, guildId: string | undefined): Promise<Address[]> {
  const contracts = contractsOf(dao);
  const shown = shownAmong(contracts.vaults ?? [], await db.treasury.listings(dao.id, "account"), guildId);
  return [...shown].filter((account) => account !== treasuryOf(contracts));
}
