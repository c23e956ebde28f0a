import { RpcUnavailable } from "../../chain/errors.ts";
import type { Holding } from "../../governance/daos/contracts.ts";
import { type Dao, type Member, tokenOf } from "../../governance/daos/dao.ts";
import { GIVE_UP_DAYS, type RoleRule } from "../../governance/daos/role-rule.ts";
import type { Address } from "../../governance/hex.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { isFlagged } from "../../governance/proposals/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { readStakes, type Stakes, stakeTermsOf } from "../joining/stakes.ts";
import type { Roles } from "../roles/roles.ts";
import { chainOf } from "../runtime/context.ts";
import { eligibilityOf } from "../sources/proposals.ts";
import { type BotContext, sourceOf } from "../sources/source.ts";

const OPEN_VOTES_CHECKED = 10;
/** A member's place in one DAO. */
export interface Membership {
  dao: Dao;
  /** `null` if the chain could not be asked. */
  position: { holdings: (Holding & { account: Address })[]; toVote: Proposal[]; staking: Stakes | null } | null;
}

/** Members' linked wallets, and what those can do. */
export function createWallets(context: BotContext, roles: Roles, pollTime: () => number) {
  const { db, now } = context;

  async function canVote(proposal: Proposal, wallets: Address[]): Promise<boolean> {
    const eligibilities = await Promise.all(wallets.map((wallet) => eligibilityOf(context, proposal, wallet)));
    return (
      !isFlagged(proposal) &&
      eligibilities.some((one) => !one.voted && one.objection === null && one.replaces === undefined)
    );
  }

  async function membership(dao: Dao, wallets: Address[]): Promise<Membership> {
    try {
      const source = sourceOf(context, dao);
      const open = await db.proposals.list({ daoIds: [dao.id], states: ["active"] }, OPEN_VOTES_CHECKED);
      const chain = tokenOf(dao) && chainOf(context, dao);
      const [holdings, able, staking] = await Promise.all([
        Promise.all(wallets.map(async (account) => ({ account, ...(await source.holding(context, dao, account)) }))),
        Promise.all(open.map((proposal) => canVote(proposal, wallets))),
        chain && stakeTermsOf(chain, dao).then((terms) => terms && readStakes(chain, terms, wallets)),
      ]);
      return { dao, position: { holdings, staking, toVote: open.filter((_, index) => able[index]) } };
    } catch (error) {
      if (error instanceof RpcUnavailable || error instanceof Refusal) return { dao, position: null };
      throw error;
    }
  }

  return {
    of: (member: Member) => db.wallets.of(member),

    /** It also has their roles checked, which is how a member who left and came back gets them again. */
    async overview(member: Member): Promise<{ wallets: Address[]; memberships: Membership[]; rules: RoleRule[] }> {
      const wallets = await db.wallets.of(member);
      if (wallets.length > 0) await db.roles.checks.mark(member, now()).then(roles.wake);
      const follows = wallets.length > 0 ? await db.follows.inServer(member.guildId) : [];
      const memberships = await Promise.all(follows.map(({ dao }) => membership(dao, wallets)));
      return { wallets, memberships, rules: await db.roles.rules(member.guildId) };
    },

    /** Unlinks the wallet that `typed` names: an address, `all`, or nothing where there is only one. */
    async unlink(member: Member, typed: string | null): Promise<Address[]> {
      const wallets = await db.wallets.of(member);
      if (wallets.length === 0) throw new Refusal("You have no wallet linked in this server. Use /link to link one.");
      const wanted = typed?.trim().toLowerCase();
      if (!wanted && wallets.length > 1) {
        throw new Refusal(`You have ${wallets.length} wallets linked. Run /unlink again and choose one, or "all".`);
      }
      const chosen = wallets.filter((wallet) => !wanted || wanted === "all" || wallet === wanted);
      if (chosen.length === 0) throw new Refusal("That is not one of your linked wallets. Use /me to see them.");
      await db.transaction(async (stores) => {
        await stores.wallets.unlink(member, chosen);
        await stores.roles.checks.mark(member, now());
      });
      roles.wake();
      return chosen;
    },

    /**
     * Deletes all that is kept about a user, in every server. While `rolesPending`, Discord has yet to take a role
     * back, and Gavel keeps which role and whose, and nothing else, so that not even a restart leaves it with them.
     */
    async forget({ userId }: Member): Promise<{ wallets: number; withdrawn: number; rolesPending: boolean }> {
      const deleted = await db.transaction(async (stores) => {
        await stores.links.forget(userId);
        await stores.drafts.forget(userId);
        for (const key of await stores.sharedDrafts.forget(userId)) await stores.posts.redraw(key, "state", now());
        await stores.reminders.forget(userId);
        await stores.roles.checks.markForgotten(userId, now(), now() + GIVE_UP_DAYS * 86_400_000);
        const withdrawn = await stores.polls.forget(userId, pollTime());
        return { withdrawn, wallets: await stores.wallets.forget(userId) };
      });
      return { ...deleted, rolesPending: !(await roles.allTakenBack(userId)) };
    },
  };
}
