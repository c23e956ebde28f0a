import type { InferResult, Kysely } from "kysely";
import { sql } from "kysely";
import { tokenOf } from "../../governance/daos/dao.ts";
import type { RoleRule, VotingThreshold } from "../../governance/daos/role-rule.ts";
import { daoOfRule } from "../../governance/daos/role-rule.ts";
import { VOTED_STATES } from "../../governance/figures/stats.ts";
import type { Address } from "../../governance/hex.ts";
import { fromJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import { DAO_COLUMNS, daoFrom } from "./daos.ts";
import { isHeldBack } from "./folds.ts";
import { roleCheckStore } from "./role-checks.ts";
import { proposalsOf } from "./stats.ts";
import type { MemberId } from "./wallets.ts";

const MOST_OPEN = 100;

function selectRules(db: Kysely<Schema>) {
  return db
    .selectFrom("role_rules")
    .leftJoin("daos", "daos.id", "role_rules.dao_id")
    .select(["role_id", "dao_id", "measure", "minimum", "token", "among", ...DAO_COLUMNS]);
}

/** None, rather than a rule that any wallet meets, if the DAO is no longer known to have a token. */
function rulesFrom(row: InferResult<ReturnType<typeof selectRules>>[number]): RoleRule[] {
  const { role_id: roleId, dao_id, measure, minimum, profile, added_block } = row;
  if (row.token !== null && minimum !== null)
    return [{ roleId, threshold: { measure: "token", token: fromJson(row.token), minimum: BigInt(minimum) } }];
  if (dao_id === null) return [{ roleId, threshold: null }];
  if (measure === null || measure === "token" || minimum === null || profile === null || added_block === null)
    return [];
  const dao = daoFrom({ ...row, dao_id, profile, added_block });
  if (measure === "voted")
    return [{ roleId, threshold: { measure, dao, minimum: BigInt(minimum), among: row.among ?? 0 } }];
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
        .where("id", "in", db.selectFrom("role_rules").select("dao_id").where("measure", "in", ["holding", "power"]))
        .execute();
      return rows.map(daoFrom);
    },

    /** A role has one rule, so this replaces any that it had. */
    async setRule(guildId: string, { roleId, threshold }: RoleRule): Promise<void> {
      const terms = {
        dao_id: daoOfRule({ roleId, threshold })?.id ?? null,
        token: threshold?.measure === "token" ? toJson(threshold.token) : null,
        among: threshold?.measure === "voted" ? threshold.among : null,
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

    /** The servers, of those that have Gavel, with a rule that no event keeps current. */
    async unwatchedServers(): Promise<string[]> {
      const rows = await db
        .selectFrom("role_rules")
        .select("guild_id")
        .distinct()
        .where("measure", "in", ["token", "voted"])
        .where("guild_id", "not in", db.selectFrom("departures").select("guild_id"))
        .execute();
      return rows.map((row) => row.guild_id);
    },

    /** The wallets that a few hundred users have linked in a server. */
    async walletsOf(guildId: string, userIds: string[]): Promise<Address[]> {
      const rows = await db
        .selectFrom("wallets")
        .select("address")
        .where("guild_id", "=", guildId)
        .where("user_id", "in", ["", ...userIds])
        .execute();
      return rows.map((row) => row.address);
    },

    /** The ids of the users who have a role from Gavel. */
    async holdersOf(guildId: string, roleId: string): Promise<Set<string>> {
      const rows = await db
        .selectFrom("role_grants")
        .select("user_id")
        .where("guild_id", "=", guildId)
        .where("role_id", "=", roleId)
        .execute();
      return new Set(rows.map((row) => row.user_id));
    },

    /**
     * For each user of a server, or for a few hundred, on how many of a DAO's last proposals a wallet of theirs voted with any
     * weight. Those are the last that closed, and all that are open, so no new vote costs anyone a role until it is over.
     * A flood's proposals are left out, or anyone could crowd out the rest.
     */
    async votingRecords(
      guildId: string,
      { dao, among }: VotingThreshold,
      userIds?: string[],
    ): Promise<Map<string, number>> {
      const heard = () =>
        proposalsOf(db, dao.id)
          .select("proposal_id")
          .where(({ not }) => not(isHeldBack(sql.val(""), sql.ref("proposals.key"), "notes")));
      const closed = heard()
        .where(
          "state",
          "in",
          VOTED_STATES.filter((state) => state !== "active"),
        )
        .orderBy("block_number", "desc")
        .orderBy("log_index", "desc")
        .limit(among);
      const counted = [
        ...(await closed.execute()),
        ...(await heard().where("state", "=", "active").limit(MOST_OPEN).execute()),
      ];
      const rows = await db
        .selectFrom("wallets")
        .innerJoin("votes", "votes.voter", "wallets.address")
        .select(["user_id", sql<number>`count(distinct proposal_id)`.as("count")])
        .where("guild_id", "=", guildId)
        .$if(userIds !== undefined, (query) => query.where("user_id", "in", ["", ...(userIds ?? [])]))
        .where("dao_id", "=", dao.id)
        .where("proposal_id", "in", ["", ...counted.map((row) => row.proposal_id)])
        .where("weight", "!=", "0")
        .groupBy("user_id")
        .execute();
      return new Map(rows.map(({ user_id, count }) => [user_id, count]));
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
