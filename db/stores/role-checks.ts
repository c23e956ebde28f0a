import { type Kysely, type RawBuilder, sql, type Updateable } from "kysely";
import type { Phrase } from "../../governance/effects/phrase.ts";
import type { Address } from "../../governance/hex.ts";
import { batches } from "../batches.ts";
import { phraseToText, wordStored } from "../json.ts";
import type { Schema } from "../schema.ts";
import { type MemberId, ofMember } from "./wallets.ts";

/** A member whose roles are due to be looked at. */
export interface RoleCheck extends MemberId {
  revision: number;
  /** With `block`, where the last event about them was: no older state of that chain will do. */
  chainId: number;
  block: number;
  failures: number;
  giveUpAt: number | null;
}

/** Each is worked through on its own, so that no number of checks in one delays those in another. */
export type Urgency = keyof typeof URGENCY;

const URGENCY = { removal: 2, urgent: 1, routine: 0 };
const MEMBER = ["guild_id", "user_id"] as const;
const YEAR_MS = 365 * 86_400_000;

/** Keeps the order in which members were marked, and is still due if the clock is then set back. */
const atOnce = (now: number) => now - YEAR_MS;

const again = (now: number) => ({
  due_ms: atOnce(now),
  failures: 0,
  revision: sql<number>`role_checks.revision + 1`,
});

/** 1 for a member who has a role from Gavel, and so one to lose. Otherwise 0. */
const holds = (guildId: unknown = sql.ref("role_checks.guild_id"), userId: unknown = sql.ref("role_checks.user_id")) =>
  sql<number>`(case when exists (
    select 1 from role_grants where role_grants.guild_id = ${guildId} and role_grants.user_id = ${userId}
  ) then 1 else 0 end)`;

/** Where many are marked together and any of them may lose a role. */
const holdersFirst = (now: number, holding = holds()) => sql<number>`cast(${atOnce(now)} as bigint) - ${holding}`;

/** A new reason to look never makes a check less urgent. */
const atLeast = (urgency: RawBuilder<number>) =>
  sql<number>`case when role_checks.urgent > ${urgency} then role_checks.urgent else ${urgency} end`;

/** The queue of members whose roles may have to change. Every reason to look is stored, so none is lost in a crash. */
export function roleCheckStore(db: Kysely<Schema>) {
  const unchanged = (check: RoleCheck) => sql<boolean>`${ofMember(check)} and revision = ${check.revision}`;

  async function markUrgent(
    members: MemberId[],
    mayLose: boolean,
    now: number,
    place?: { chain_id: number; block_number: number },
  ) {
    const news = { heard_ms: now, give_up_ms: null, ...place };
    const rowOf = ({ guildId, userId }: MemberId) => {
      const urgent = mayLose ? sql<number>`1 + ${holds(guildId, userId)}` : URGENCY.urgent;
      return { guild_id: guildId, user_id: userId, due_ms: atOnce(now), urgent, ...news };
    };
    const changes = { ...again(now), ...news, urgent: atLeast(sql.ref("excluded.urgent")) };
    for (const batch of batches(members)) {
      await db
        .insertInto("role_checks")
        .values(batch.map(rowOf))
        .onConflict((conflict) => conflict.columns(MEMBER).doUpdateSet(changes))
        .execute();
    }
  }

  async function end(check: RoleCheck, outcome: Updateable<Schema["role_checks"]>): Promise<void> {
    const ended = await db.updateTable("role_checks").set(outcome).where(unchanged(check)).executeTakeFirst();
    if (ended.numUpdatedRows > 0n) return;
    // The new mark may be a sale that came just before this check gave them a role, when they had none to lose.
    await db
      .updateTable("role_checks")
      .set({ urgent: sql<number>`1 + ${holds()}` })
      .where(ofMember(check))
      .where("urgent", "=", URGENCY.urgent)
      .execute();
  }

  return {
    /** For a member whose wallets have changed. In a server with no rule, only a grant is a reason to look. */
    async mark(member: MemberId, now: number): Promise<void> {
      const rules = db.selectFrom("role_rules").select("role_id").where("guild_id", "=", member.guildId);
      const grants = db.selectFrom("role_grants").select("role_id").where("guild_id", "=", member.guildId);
      if (await rules.unionAll(grants).limit(1).executeTakeFirst()) await markUrgent([member], true, now);
    },

    /**
     * Marks whoever linked one of these accounts in a server with a rule for this DAO. False if nobody did.
     * `fell`: the accounts may now have less than before.
     */
    async markOwners(
      daoId: number,
      { accounts, fell }: { accounts: Address[]; fell: boolean },
      at: { chainId: number; block: number },
      now: number,
    ) {
      let found = false;
      for (const batch of batches(accounts)) {
        const owners = await db
          .selectFrom("wallets")
          .select(["guild_id as guildId", "user_id as userId"])
          .distinct()
          .where("guild_id", "in", db.selectFrom("role_rules").select("guild_id").where("dao_id", "=", daoId))
          .where("address", "in", batch)
          .execute();
        await markUrgent(owners, fell, now, { chain_id: at.chainId, block_number: at.block });
        found ||= owners.length > 0;
      }
      return found;
    },

    /** Marks everyone with a wallet in a server whose rules have changed. */
    async markServer(guildId: string, now: number): Promise<void> {
      const members = db
        .selectFrom("wallets")
        .select([
          ...MEMBER,
          holdersFirst(now, holds(sql.ref("wallets.guild_id"), sql.ref("wallets.user_id"))).as("due_ms"),
        ])
        .distinct()
        .where("guild_id", "=", guildId);
      await db
        .insertInto("role_checks")
        .columns([...MEMBER, "due_ms"])
        .expression(members)
        .onConflict((conflict) => conflict.columns(MEMBER).doUpdateSet({ ...again(now), due_ms: holdersFirst(now) }))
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
        .set({ ...again(now), due_ms: holdersFirst(now), urgent: atLeast(sql.lit(URGENCY.urgent)), block_number: 0 })
        .where("heard_ms", ">", since)
        .where("guild_id", "in", servers)
        .execute();
    },

    /** Marks a user in every server, for the last time. */
    async markForgotten(userId: string, now: number, giveUpAt: number): Promise<void> {
      await db
        .updateTable("role_checks")
        .set({
          ...again(now),
          urgent: URGENCY.removal,
          heard_ms: 0,
          chain_id: 0,
          block_number: 0,
          give_up_ms: giveUpAt,
        })
        .where("user_id", "=", userId)
        .execute();
    },

    /** Brings forward what has been failing in a server. */
    async retry(guildId: string, now: number): Promise<void> {
      const failing = db.updateTable("role_checks").where("guild_id", "=", guildId).where("problem", "is not", null);
      await failing.set(again(now)).execute();
    },

    /**
     * Brings back the times that a fast clock wrote. No check waits over `longestMs`, and one that failed waits
     * `firstRetryMs` at most, twice that after a second failure, and so on.
     */
    async mendTimes(now: number, most: { firstRetryMs: number; longestMs: number; giveUpMs: number }): Promise<void> {
      const checks = db.updateTable("role_checks");
      const wait = sql<number>`due_ms - cast(${now} as bigint)`;
      const longestRetry = sql<number>`case when failures between 1 and 20
        then cast(${most.firstRetryMs} as bigint) * (1 << (failures - 1)) end`;
      await checks
        .set({ due_ms: now })
        .where(({ eb, or, and }) =>
          or([
            eb(wait, ">", most.longestMs),
            eb(wait, ">", longestRetry),
            and([eb(wait, ">", 0), eb("failures", "=", 0), eb("urgent", ">", URGENCY.routine)]),
          ]),
        )
        .execute();
      await checks.set({ heard_ms: now }).where("heard_ms", ">", now).execute();
      const giveUpAt = now + most.giveUpMs;
      await checks.set({ give_up_ms: giveUpAt }).where("give_up_ms", ">", giveUpAt).execute();
    },

    /** Longest due first, leaving out the `resting` servers. */
    due(urgency: Urgency, now: number, resting: string[], limit: number): Promise<RoleCheck[]> {
      return db
        .selectFrom("role_checks")
        .select(["guild_id as guildId", "user_id as userId", "revision", "failures", "give_up_ms as giveUpAt"])
        .select(["chain_id as chainId", "block_number as block"])
        .where("urgent", "=", URGENCY[urgency])
        .where("due_ms", "<=", now)
        .where("guild_id", "not in", ["", ...resting])
        .orderBy("due_ms")
        .limit(limit)
        .execute();
    },

    /** Those of a few checks whose members have not been marked since. */
    async stillCurrent(checks: RoleCheck[]): Promise<RoleCheck[]> {
      const rows = await db
        .selectFrom("role_checks")
        .select([...MEMBER, "revision"])
        .where("user_id", "in", ["", ...checks.map((check) => check.userId)])
        .execute();
      return checks.filter(({ guildId, userId, revision }) =>
        rows.some((row) => row.guild_id === guildId && row.user_id === userId && row.revision === revision),
      );
    },

    /** The ids of a server's users who wait for their turn. */
    async dueIn(guildId: string, now: number): Promise<Set<string>> {
      const due = db.selectFrom("role_checks").where("guild_id", "=", guildId).where("due_ms", "<=", now);
      return new Set((await due.select("user_id").execute()).map((row) => row.user_id));
    },

    /** This and the next two leave a member due who was marked again meanwhile. */
    async settle(checks: RoleCheck[], sweepAt: number): Promise<void> {
      const outcome = { due_ms: sweepAt, urgent: URGENCY.routine, failures: 0, problem: null };
      for (const check of checks) await end(check, outcome);
    },

    async postpone(check: RoleCheck, dueAt: number, problem: Phrase): Promise<void> {
      await end(check, { due_ms: dueAt, failures: check.failures + 1, problem: phraseToText(problem) });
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
    async problems(guildId: string): Promise<{ problem: string; members: number }[]> {
      const rows = await db
        .selectFrom("role_checks")
        .select(["problem", db.fn.countAll<number>().as("members")])
        .where("guild_id", "=", guildId)
        .where("problem", "is not", null)
        .groupBy("problem")
        .orderBy("problem")
        .$narrowType<{ problem: string }>()
        .execute();
      return rows.map((row) => ({ ...row, problem: wordStored(row.problem) }));
    },
  };
}
