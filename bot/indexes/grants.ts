import { readerOf } from "../../chain/abi.ts";
import type { Chain } from "../../chain/chain.ts";
import { isGrantContract, readGrant } from "../../chain/grants.ts";
import { readBalance } from "../../chain/treasury/balances.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import type { Grant } from "../../governance/figures/grants.ts";
import type { Asset } from "../../governance/figures/treasury.ts";
import type { Address } from "../../governance/hex.ts";
import { largerOf } from "../../governance/larger-of.ts";
import type { Context } from "../runtime/context.ts";
import type { Visit } from "./on-demand/index-spec.ts";

/** Each costs four calls a refresh, until all of it has been claimed. */
const MOST_READ = 50;

const settingFor = (chainId: number) => `grant_contract:${chainId}`;

/** The contract that opens grants on a chain: the one deployed through this Gavel, or else one that the DAO has used. */
export async function grantContractOf({ db }: Context, chain: Chain, dao: Dao): Promise<Address | null> {
  const used = (await db.spendings.grants(dao.id)).map(({ opener }) => opener);
  for (const address of [...new Set([(await db.settings.get(settingFor(chain.id))) ?? [], used].flat())].slice(0, 4)) {
    if (await isGrantContract(chain, address)) return address;
  }
  return null;
}

export const keepGrantContract = ({ db }: Context, chainId: number, address: Address) =>
  db.settings.set(settingFor(chainId), address);

/** The grants that executed proposals have opened, newest first, and how many more there may be. */
export async function measureGrants(
  { context, chain, dao, head }: Visit,
  assetOf: (token: Address | null) => Asset,
  before: Grant[],
): Promise<{ grants: Grant[]; unreadGrants: number }> {
  const grants: Grant[] = [];
  const openers = new Map<Address, boolean>();
  let [read, unreadGrants] = [0, 0];
  for (const { opener, wallet, token, amount, duration, cliff, proposal } of await context.db.spendings.grants(
    dao.id,
  )) {
    const known = before.find((grant) => grant.wallet === wallet);
    if (known && known.claimed >= known.amount && known.claimable === 0n) {
      grants.push(known);
      continue;
    }
    if (++read > MOST_READ) {
      unreadGrants++;
      continue;
    }
    if (!known && !openers.has(opener)) openers.set(opener, await isGrantContract(chain, opener));
    const state = (known || openers.get(opener)) && (await readGrant(chain, wallet, token, head.number));
    if (!state) continue;
    const startsAt = known?.startsAt ?? Number(await readerOf(chain, wallet, head.number).uint("start()"));
    const times = { startsAt, cliffAt: startsAt + Number(cliff), endsAt: startsAt + Number(duration) };
    // Whatever else the wallet was sent vests with it.
    const whole = state.claimed + ((await readBalance(chain, token, { account: wallet, block: head.number })) ?? 0n);
    grants.push({ wallet, asset: assetOf(token), amount: largerOf(amount, whole), ...times, ...state, proposal });
  }
  return { grants, unreadGrants };
}
