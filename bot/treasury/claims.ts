import type { Member } from "../../governance/daos/dao.ts";
import { readAddress } from "../../governance/hex.ts";
import type { Links } from "../links/links.ts";
import type { Context } from "../runtime/context.ts";
import type { startTreasury } from "./treasury.ts";

/** Finds a member's grants, and hands out the link that claims from one. */
export function createClaims(context: Context, treasury: ReturnType<typeof startTreasury>, links: Links) {
  return {
    /**
     * The grants of the member's linked wallets, or all of them if those have none, since anyone may send a claim. With
     * just one, or a `wallet` that is named, there is a link if anything can be claimed.
     */
    async find(member: Member, typedDao: string | null, wallet: string | null) {
      const { dao, treasury: figures } = await treasury.fresh({ guildId: member.guildId, dao: typedDao });
      const wanted = wallet && readAddress(wallet);
      const wallets = wanted ? [wanted] : await context.db.wallets.of(member);
      const own = figures.grants.filter((grant) => wallets.includes(grant.payee) || grant.wallet === wanted);
      const grants = (own.length > 0 || wanted ? own : figures.grants).toSorted(
        (a, b) => Number(b.claimable > 0n) - Number(a.claimable > 0n),
      );
      const [grant, other] = grants;
      const intent = grant &&
        !other &&
        grant.claimable > 0n && { daoId: dao.id, wallet: grant.wallet, asset: grant.asset, payee: grant.payee };
      return { dao, grants, freshness: figures, link: intent ? await links.issue("claim", intent, member) : null };
    },
  };
}
