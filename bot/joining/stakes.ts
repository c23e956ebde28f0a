import { type Chain, requireBlock } from "../../chain/chain.ts";
import { readKind } from "../../chain/membership/kind.ts";
import { readStake, readStakeTerms, type Stake, type StakeTerms } from "../../chain/membership/stake.ts";
import { type Dao, tokenOf } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";

/** What some wallets have in a `stake` DAO. */
export interface Stakes {
  terms: StakeTerms;
  chainTime: number;
  stakes: (Stake & { account: Address })[];
}

/** `null` for a DAO of any other kind. */
export async function stakeTermsOf(chain: Chain, dao: Dao): Promise<StakeTerms | null> {
  const token = tokenOf(dao);
  return token && (await readKind(chain, token)) === "stake" ? readStakeTerms(chain, token) : null;
}

export async function readStakes(chain: Chain, terms: StakeTerms, wallets: Address[]): Promise<Stakes> {
  const read = async (account: Address) => ({ account, ...(await readStake(chain, terms, account)) });
  const [head, stakes] = await Promise.all([requireBlock(chain, "latest"), Promise.all(wallets.map(read))]);
  return { terms, chainTime: head.timestamp, stakes };
}
