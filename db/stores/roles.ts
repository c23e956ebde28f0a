import type { InferResult, Kysely } from "kysely";
import { tokenOf } from "../../governance/daos/dao.ts";
import type { RoleRule } from "../../governance/daos/role-rule.ts";
import type { Schema } from "../schema.ts";
import { DAO_COLUMNS, daoFrom } from "./daos.ts";
import { roleCheckStore } from "./role-checks.ts";
import type { MemberId } from "./wallets.ts";

function selectRules(db: Kysely<Schema>) {
  return db
    .selectFrom("role_rules")
    .leftJoin("daos", "daos.id", "role_rules.dao_id")
    .select(["role_id", "dao_id", "measure", "minimum", ...DAO_COLUMNS]);
}

/** None, rather than a rule that any wallet meets, if the DAO is no longer known to have a token. */
function rulesFrom(row: InferResult<ReturnType<typeof selectRules>>[number]): RoleRule[] {
  const { role_id: roleId, dao_id, measure, minimum, profile, added_block } = row;
  if (dao_id === null) return [{ roleId, threshold: null }];
  if (measure === null || minimum === null || profile === null || added_block === null) return [];
  const dao = daoFrom({ ...row, dao_id, profile, added_block });
  const token = tokenOf(dao);
  return token ? [{ roleId, threshold: { measure, dao, token, minimum: BigInt(minimum) } }] : [];
}

/** Which roles a server has Gavel give, and to whom it has given them. */
export function roleStore(db: Kysely<Schema>) {
  return {
    checks: roleCheckStore(db),

    async rules(guildId: string): Promise<RoleRule[]> {
      return (await selectRules(db).where("guild_id", "=", guildId).orderBy("role_id").execute()).flatMap(rulesFrom);
    },

    /** The DAOs of a chain on whose tokens some role depends. */
    async daosOn(chainId: number) {
      const rows = await db
        .selectFrom("daos")
        .select(["id as dao_id", ...DAO_COLUMNS])
        .where("chain_id", "=", chainId)
        .where("id", "in", db.selectFrom("role_rules").select("dao_id"))
        .execute();
      return rows.map(daoFrom);
    },

    /** A role has one rule, so this replaces any that it had. */
    async setRule(guildId: string, { roleId, threshold }: RoleRule): Promise<void> {
      const terms = {
        dao_id: threshold?.dao.id ?? null,
        measure: threshold?.measure ?? null,
        minimum: threshold?.minimum.toString() ?? null,
      };
      await db
        .insertInto("role_rules")
        .values({ guild_id: guildId, role_id: roleId, ...terms })
        .onConflict((conflict) => conflict.columns(["guild_id", "role_id"]).doUpdateSet(terms))
        .execute();
    },

    async removeRule(guildId: string, roleId: string): Promise<void> {
      await db.deleteFrom("role_rules").where("guild_id", "=", guildId).where("role_id", "=", roleId).execute();
    },

    /** Forgets who was given a role, so that Gavel takes it from nobody. */
    async releaseGrants(guildId: string, roleId: string): Promise<void> {
      await db.deleteFrom("role_grants").where("guild_id", "=", guildId).where("role_id", "=", roleId).execute();
    },

    /** How many members have each role from Gavel. */
    async holders(guildId: string): Promise<Map<string, number>> {
      const rows = await db
        .selectFrom("role_grants")
        .select(["role_id", db.fn.countAll<number>().as("count")])
        .where("guild_id", "=", guildId)
        .groupBy("role_id")
        .execute();
      return new Map(rows.map(({ role_id, count }) => [role_id, count]));
    },

    async granted({ guildId, userId }: MemberId): Promise<string[]> {
      const rows = await db
        .selectFrom("role_grants")
        .select("role_id")
        .where("guild_id", "=", guildId)
        .where("user_id", "=", userId)
        .execute();
      return rows.map((row) => row.role_id);
    },

    async addGrant({ guildId, userId }: MemberId, roleId: string): Promise<void> {
      await db
        .insertInto("role_grants")
        .values({ guild_id: guildId, user_id: userId, role_id: roleId })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },

    async removeGrants({ guildId, userId }: MemberId, roleIds: string[]): Promise<void> {
      await db
        .deleteFrom("role_grants")
        .where("guild_id", "=", guildId)
        .where("user_id", "=", userId)
        .where("role_id", "in", ["", ...roleIds])
        .execute();
    },
  };
}
