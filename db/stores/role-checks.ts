import { type Kysely, sql } from "kysely";
import type { Address } from "../../governance/hex.ts";
import { batches } from "../batches.ts";
import type { Schema } from "../schema.ts";
import type { MemberId } from "./wallets.ts";

/** A member whose roles are due to be looked at. */
export interface RoleCheck extends MemberId {
  revision: number;
  /** With `block`, where the last event about them was: no older state of that chain will do. */
  chainId: number;
  block: number;
  failures: number;
  giveUpAt: number | null;
}

const MEMBER = ["guild_id", "user_id"] as const;

const again = (now: number) => ({ due_ms: now, failures: 0, revision: sql<number>`role_checks.revision + 1` });

/** The queue of members whose roles may have to change. Every reason to look is stored, so none is lost in a crash. */
export function roleCheckStore(db: Kysely<Schema>) {
  const unchanged = ({ guildId, userId, revision }: RoleCheck) =>
    sql<boolean>`guild_id = ${guildId} and user_id = ${userId} and revision = ${revision}`;

  async function markUrgent(members: MemberId[], now: number, place?: { chain_id: number; block_number: number }) {
    const news = { urgent: 1, heard_ms: now, give_up_ms: null, ...place };
    for (const batch of batches(members)) {
      await db
        .insertInto("role_checks")
        .values(batch.map(({ guildId, userId }) => ({ guild_id: guildId, user_id: userId, due_ms: now, ...news })))
        .onConflict((conflict) => conflict.columns(MEMBER).doUpdateSet({ ...again(now), ...news }))
        .execute();
    }
  }

  return {
    /** For a member whose wallets have changed. In a server with no rule, only a grant is a reason to look. */
    async mark(member: MemberId, now: number): Promise<void> {
      const rules = db.selectFrom("role_rules").select("role_id").where("guild_id", "=", member.guildId);
      const grants = db.selectFrom("role_grants").select("role_id").where("guild_id", "=", member.guildId);
      if (await rules.unionAll(grants).limit(1).executeTakeFirst()) await markUrgent([member], now);
    },

    /** Marks whoever linked one of these accounts in a server with a rule for this DAO. False if nobody did. */
    async markOwners(daoId: number, accounts: Address[], at: { chainId: number; block: number }, now: number) {
      let found = false;
      for (const batch of batches(accounts)) {
        const owners = await db
          .selectFrom("wallets")
          .select(["guild_id as guildId", "user_id as userId"])
          .distinct()
          .where("guild_id", "in", db.selectFrom("role_rules").select("guild_id").where("dao_id", "=", daoId))
          .where("address", "in", batch)
          .execute();
        await markUrgent(owners, now, { chain_id: at.chainId, block_number: at.block });
        found ||= owners.length > 0;
      }
      return found;
    },

    /** Marks everyone with a wallet in a server whose rules have changed. */
    async markServer(guildId: string, now: number): Promise<void> {
      const members = db
        .selectFrom("wallets")
        .select([...MEMBER, sql<number>`cast(${now} as bigint)`.as("due_ms")])
        .distinct()
        .where("guild_id", "=", guildId);
      await db
        .insertInto("role_checks")
        .columns([...MEMBER, "due_ms"])
        .expression(members)
        .onConflict((conflict) => conflict.columns(MEMBER).doUpdateSet(again(now)))
        .execute();
    },

    /** After a reorg: marks those to whom something happened lately, since it may now not have. */
    async markHeardSince(since: number, daoIds: number[], now: number): Promise<void> {
      const servers = db
        .selectFrom("role_rules")
        .select("guild_id")
        .where("dao_id", "in", [-1, ...daoIds]);
      await db
        .updateTable("role_checks")
        .set({ ...again(now), urgent: 1, block_number: 0 })
        .where("heard_ms", ">", since)
        .where("guild_id", "in", servers)
        .execute();
    },

    /** Marks a user in every server, for the last time. */
    async markForgotten(userId: string, now: number, giveUpAt: number): Promise<void> {
      await db
        .updateTable("role_checks")
        .set({ ...again(now), urgent: 1, heard_ms: 0, chain_id: 0, block_number: 0, give_up_ms: giveUpAt })
        .where("user_id", "=", userId)
        .execute();
    },

    /** Brings forward what has been failing in a server. */
    async retry(guildId: string, now: number): Promise<void> {
      const failing = db.updateTable("role_checks").where("guild_id", "=", guildId).where("problem", "is not", null);
      await failing.set(again(now)).execute();
    },

    /** Longest due first, leaving out the `resting` servers. */
    due(urgent: boolean, now: number, resting: string[], limit: number): Promise<RoleCheck[]> {
      return db
        .selectFrom("role_checks")
        .select(["guild_id as guildId", "user_id as userId", "revision", "failures", "give_up_ms as giveUpAt"])
        .select(["chain_id as chainId", "block_number as block"])
        .where("urgent", "=", Number(urgent))
        .where("due_ms", "<=", now)
        .where("guild_id", "not in", ["", ...resting])
        .orderBy("due_ms")
        .limit(limit)
        .execute();
    },

    /** This and the next two do nothing if the member was marked again meanwhile. */
    async settle(check: RoleCheck, sweepAt: number): Promise<void> {
      const settled = { due_ms: sweepAt, urgent: 0, failures: 0, problem: null };
      await db.updateTable("role_checks").set(settled).where(unchanged(check)).execute();
    },

    async postpone(check: RoleCheck, dueAt: number, problem: string): Promise<void> {
      const failed = { due_ms: dueAt, failures: check.failures + 1, problem };
      await db.updateTable("role_checks").set(failed).where(unchanged(check)).execute();
    },

    async drop(check: RoleCheck): Promise<void> {
      await db.deleteFrom("role_checks").where(unchanged(check)).execute();
    },

    /** How often a user's check has failed, for each server where they have one. */
    async failuresOf(userId: string): Promise<number[]> {
      const rows = await db.selectFrom("role_checks").select("failures").where("user_id", "=", userId).execute();
      return rows.map((row) => row.failures);
    },

    /** What is holding up a server's roles, and for how many members. */
    problems(guildId: string): Promise<{ problem: string; members: number }[]> {
      return db
        .selectFrom("role_checks")
        .select(["problem", db.fn.countAll<number>().as("members")])
        .where("guild_id", "=", guildId)
        .where("problem", "is not", null)
        .groupBy("problem")
        .orderBy("problem")
        .$narrowType<{ problem: string }>()
        .execute();
    },
  };
}
