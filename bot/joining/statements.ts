import type { Dao, Follow, Member } from "../../governance/daos/dao.ts";
import type { Statement } from "../../governance/figures/statements.ts";
import { readStatement } from "../../governance/figures/statements.ts";
import type { Address } from "../../governance/hex.ts";
import { readAddress } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { comparable } from "../../governance/text/cut.ts";
import type { IssuedLink, Links } from "../links/links.ts";
import type { Context } from "../runtime/context.ts";

/** A search goes through this many, the most powerful first. */
const SEARCHED = 500;

/** The names and statements of a DAO's delegates, as one server has them. */
export function createStatements({ db, now }: Context, links: Links) {
  return {
    /** The one that a linked wallet of the member's has signed. */
    async own(member: Member, dao: Dao): Promise<Statement | undefined> {
      const [statement] = (await db.statements.of(dao.id, await db.wallets.of(member), member.guildId)).values();
      return statement;
    },

    of: async (dao: Dao, guildId: string, address: Address) =>
      (await db.statements.of(dao.id, [address], guildId)).get(address),

    forSigning(member: Member, dao: Dao, typed: Pick<Statement, "name" | "text">): Promise<IssuedLink> {
      return links.issue(
        "statement",
        { daoId: dao.id, ...readStatement(typed), signedAt: Math.floor(now() / 1000) },
        member,
      );
    },

    /** Those that a half-typed name or address could mean. */
    async suggest({ dao, guildId }: Follow, typed: string) {
      const text = comparable(typed);
      const all = await db.statements.ranked(dao.id, guildId, SEARCHED);
      return all.filter(({ name, address }) => comparable(name).includes(text) || address.startsWith(text));
    },

    hidden: ({ dao, guildId }: Follow) => db.statements.hidden(dao.id, guildId),

    async hide({ dao, guildId }: Follow, typed: string): Promise<Address> {
      const address = readAddress(typed);
      await db.statements.hide(dao.id, guildId, address);
      return address;
    },

    async show({ dao, guildId }: Follow, typed: string): Promise<Address> {
      const address = readAddress(typed);
      if (await db.statements.show(dao.id, guildId, address)) return address;
      throw new Refusal("This server has not hidden that address. Pick one of the suggestions.");
    },
  };
}
