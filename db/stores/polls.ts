import { type Kysely, type Selectable, sql } from "kysely";
import type { Hex } from "../../governance/hex.ts";
import type { Terms } from "../../governance/polls/terms.ts";
import { fromNullableJson } from "../json.ts";
import type { Schema } from "../schema.ts";

/** What is kept of the chain that an open poll's weights are on. */
export interface Watch {
  /** Of the block at which they were fixed. */
  hash: Hex;
  /** Whether the wallets that were linked at the opening have all been weighed. */
  hasWeighedAll: boolean;
  /** Whether the node lacks old state, so that the token's transfers have to be read as they come. `null` until asked. */
  followsToken: boolean | null;
  /** How far those have been read, and how many there were. `lost` once they cannot all be had. */
  ledger: { block: number; hash: Hex; logs: number } | "lost";
}

export interface Poll {
  key: string;
  daoId: number;
  guildId: string;
  authorId: string | null;
  terms: Terms;
  closedAt: number | null;
  revision: number;
  watch: Watch | null;
}

function pollFrom(row: Selectable<Schema["polls"]>): Poll {
  const { key, revision, dao_id: daoId, guild_id: guildId, author_id: authorId, closed_at: closedAt } = row;
  return {
    key,
    revision,
    daoId,
    guildId,
    authorId,
    closedAt,
    terms: JSON.parse(row.terms),
    watch: fromNullableJson(row.watch),
  };
}

const CHANGED = { revision: sql<number>`revision + 1`, due_at: 0 };

/** Polls, and which of them have to be counted or closed. */
export function pollStore(db: Kysely<Schema>) {
  const all = () => db.selectFrom("polls").selectAll();
  const update = (key: string) => db.updateTable("polls").where("key", "=", key);
  const takesVotes = (time: number) => sql<boolean>`closed_at is null and closes_at > ${time}`;

  return {
    async add({ key, daoId, guildId, authorId, terms, watch }: Omit<Poll, "revision" | "closedAt">): Promise<void> {
      const owners = { dao_id: daoId, guild_id: guildId, author_id: authorId };
      const watched = watch && { watch: JSON.stringify(watch), watch_at: 0 };
      await db
        .insertInto("polls")
        .values({
          key,
          ...owners,
          ...watched,
          terms: JSON.stringify(terms),
          closes_at: terms.closesAt,
          revision: 1,
          due_at: 0,
        })
        .execute();
    },

    async get(key: string): Promise<Poll | undefined> {
      return (await all().where("key", "=", key).execute()).map(pollFrom)[0];
    },

    async openIn(guildId: string, time: number): Promise<Poll[]> {
      return (await all().where("guild_id", "=", guildId).where(takesVotes(time)).execute()).map(pollFrom);
    },

    /** Those that have changed since they were counted, or whose time is up. */
    async due(time: number): Promise<Poll[]> {
      return (await all().where("due_at", "<=", time).execute()).map(pollFrom);
    },

    /** Those whose chain has to be looked at. */
    async watched(time: number): Promise<Poll[]> {
      return (await all().where("watch_at", "<=", time).where(takesVotes(time)).execute()).map(pollFrom);
    },

    async markChanged(key: string): Promise<void> {
      await update(key).set(CHANGED).execute();
    },

    async setTerms(key: string, terms: Terms): Promise<void> {
      await update(key)
        .set({ ...CHANGED, terms: JSON.stringify(terms) })
        .execute();
    },

    /** False if a count as new has been stored already. */
    async markCounted({ key, revision, closedAt, terms }: Poll): Promise<boolean> {
      const next = closedAt === null ? terms.closesAt : null;
      const { numUpdatedRows } = await update(key)
        .set({
          counted: revision,
          due_at: sql<number | null>`case when revision = ${revision} then cast(${next} as bigint) else 0 end`,
        })
        .where("counted", "<", revision)
        .executeTakeFirst();
      return numUpdatedRows > 0n;
    },

    /** Takes no more votes, and deletes all that ties its ballots to anyone. Takes a transaction. */
    async close(key: string, time: number): Promise<void> {
      await update(key)
        .set({ ...CHANGED, closed_at: time, watch: null, watch_at: null })
        .where("closed_at", "is", null)
        .execute();
      await db.updateTable("poll_ballots").set({ user_id: null }).where("poll_key", "=", key).execute();
      for (const table of ["poll_wallets", "poll_flows"] as const)
        await db.deleteFrom(table).where("poll_key", "=", key).execute();
    },

    async setWatch(key: string, watch: Watch): Promise<void> {
      await update(key)
        .set({ watch: JSON.stringify(watch) })
        .where("closed_at", "is", null)
        .execute();
    },

    /** With `null`, its chain is left alone until a voter needs it. */
    async watchAgain(key: string, time: number | null): Promise<void> {
      await update(key).set({ watch_at: time }).where("closed_at", "is", null).execute();
    },

    /**
     * Unties a user from their ballots and polls. Where only that tie keeps them from voting twice, the ballot goes with
     * it. Returns how many did. Takes a transaction.
     */
    async forget(userId: string, time: number): Promise<number> {
      const theirs = db.selectFrom("poll_ballots").select("poll_key").where("user_id", "=", userId);
      const open = (await all().where("key", "in", theirs).where(takesVotes(time)).execute()).map(pollFrom);
      const byMember = open.filter(({ terms }) => terms.weight.by === "member");
      for (const { key } of byMember) {
        await db.deleteFrom("poll_ballots").where("poll_key", "=", key).where("user_id", "=", userId).execute();
        await update(key).set(CHANGED).execute();
      }
      await db.updateTable("poll_ballots").set({ user_id: null }).where("user_id", "=", userId).execute();
      await db
        .updateTable("polls")
        .set({ ...CHANGED, author_id: null })
        .where("author_id", "=", userId)
        .execute();
      return byMember.length;
    },
  };
}
