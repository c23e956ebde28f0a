import { type ExpressionBuilder, type Kysely, type Selectable, sql } from "kysely";
import type { Address } from "../../governance/hex.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import type { Schema } from "../schema.ts";
import { isDue } from "./due.ts";
import { isHeldBack } from "./folds.ts";
import type { MemberId } from "./wallets.ts";
import { ofMember } from "./wallets.ts";

type Row = Selectable<Schema["direct_messages"]>;

/** Any DM that is owed to a member. */
export interface OwedMessage extends MemberId {
  failures: number;
  triedAt: number | null;
  /** Hashes of what the attempts so far said. The first release kept none. */
  fingerprints: string[];
}

export function owedFrom<Stored extends { fingerprints: string | null }>(row: Stored) {
  const fingerprints: string[] = JSON.parse(row.fingerprints ?? "[]");
  return { ...row, fingerprints };
}

/** The columns that record one more attempt. */
export function attemptColumns({ triedAt, fingerprints }: OwedMessage, fingerprint: string, now: number) {
  return { tried_ms: triedAt ?? now, fingerprints: JSON.stringify([...new Set([...fingerprints, fingerprint])]) };
}

/** A reminder or a confirmation. */
export interface DirectMessage extends OwedMessage {
  daoId: number;
  proposalKey: string;
  kind: Row["kind"];
  account: Address;
  createdAt: number;
  /** The `ref` of the vote that the awaited one replaces. */
  replaces: string | null;
}

/** No message waits longer than this after a failure. */
export const LONGEST_WAIT_MS = 10 * 60_000;
/** A page can name any account, so there is a limit to how many one member waits for on a proposal. */
const MOST_AWAITED = 10;
const KEPT_MS = 30 * 86_400_000;
const COLUMNS = ["guild_id", "user_id", "dao_id", "proposal_key", "kind", "account", "due_ms", "created_ms"] as const;

const text = (value: string) => sql<string>`cast(${value} as text)`;
const time = (ms: number) => sql<number>`cast(${ms} as bigint)`;

/** The values of `COLUMNS` after the first three. */
function valuesOf(proposalKey: string, kind: Row["kind"], account: string, now: number) {
  const what = [text(proposalKey).as("proposal_key"), text(kind).as("kind"), text(account).as("account")];
  return [...what, time(now).as("due_ms"), time(now).as("created_ms")];
}

function voteIsSeen({ exists, selectFrom }: ExpressionBuilder<Schema, "direct_messages">) {
  return exists(
    selectFrom("proposals")
      .innerJoin("votes", (join) =>
        join.onRef("votes.dao_id", "=", "proposals.dao_id").onRef("votes.proposal_id", "=", "proposals.proposal_id"),
      )
      .select("voter")
      .whereRef("key", "=", "direct_messages.proposal_key")
      .whereRef("voter", "=", "direct_messages.account")
      .where((eb) =>
        eb("direct_messages.replaces", "is", null).or("votes.ref", "!=", eb.ref("direct_messages.replaces")),
      ),
  );
}

/** The outbox for DMs. Each row is copied from one that `/forget` deletes, so none is added for a forgotten member. */
export function directMessageStore(db: Kysely<Schema>) {
  const insert = (...more: "replaces"[]) =>
    db
      .insertInto("direct_messages")
      .columns([...COLUMNS, ...more])
      .onConflict((conflict) => conflict.doNothing());
  const about = ({ userId, proposalKey, kind }: Pick<DirectMessage, "userId" | "proposalKey" | "kind">) =>
    sql<boolean>`user_id = ${userId} and proposal_key = ${proposalKey} and kind = ${kind}`;
  const just = (message: DirectMessage) =>
    sql<boolean>`${about(message)} and guild_id = ${message.guildId} and account = ${message.account}`;
  const update = (message: DirectMessage) => db.updateTable("direct_messages").where(just(message));

  return {
    /** Owes a reminder to each subscriber who has none for it yet, and has a wallet unless it is a poll. True if any. */
    async addReminders({ key, dao }: Pick<Proposal, "key" | "dao">, mostBounces: number, now: number) {
      const subscribers = db
        .selectFrom("subscribers")
        .innerJoin("follows", "follows.guild_id", "subscribers.guild_id")
        .select(["subscribers.guild_id", "user_id", "dao_id", ...valuesOf(key, "reminder", "", now)])
        .where("dao_id", "=", dao.id)
        .where("wants", "=", "all")
        .where("bounces", "<", mostBounces)
        .where(({ not }) => not(isHeldBack(sql.ref("follows.guild_id"), key, "notes")))
        .where("subscribers.guild_id", "not in", db.selectFrom("departures").select("guild_id"))
        .where(({ exists, or, selectFrom }) =>
          or([
            sql.lit(dao.own !== undefined),
            exists(
              selectFrom("wallets")
                .select("address")
                .whereRef("wallets.guild_id", "=", "subscribers.guild_id")
                .whereRef("wallets.user_id", "=", "subscribers.user_id"),
            ),
          ]),
        );
      return Boolean((await insert().expression(subscribers).executeTakeFirst()).numInsertedOrUpdatedRows);
    },

    /** Owes a link's member a confirmation, from when this account's vote is seen. */
    async addConfirmation(link: { id: string; userId: string; proposalKey: string }, account: Address, now: number) {
      const awaited = db.selectFrom("direct_messages").select("account");
      if ((await awaited.where(about({ ...link, kind: "confirmation" })).execute()).length >= MOST_AWAITED) return;
      const owner = db
        .selectFrom("links")
        .innerJoin("follows", "follows.guild_id", "links.guild_id")
        .select(["links.guild_id", "user_id", "dao_id", ...valuesOf(link.proposalKey, "confirmation", account, now)])
        .where("links.id", "=", link.id)
        .where("dao_id", "in", db.selectFrom("proposals").select("dao_id").where("key", "=", link.proposalKey));
      const earlier = db
        .selectFrom("votes")
        .innerJoin("proposals", (join) =>
          join.onRef("votes.dao_id", "=", "proposals.dao_id").onRef("votes.proposal_id", "=", "proposals.proposal_id"),
        )
        .select(db.fn.max("ref").as("ref"))
        .where("key", "=", link.proposalKey)
        .where("voter", "=", account);
      await insert("replaces")
        .expression(owner.select(earlier.as("replaces")))
        .execute();
    },

    /** Anyone's, or one member's. */
    async due(kind: Row["kind"], now: number, limit: number, member?: MemberId): Promise<DirectMessage[]> {
      const rows = await db
        .selectFrom("direct_messages")
        .select(["guild_id as guildId", "user_id as userId", "proposal_key as proposalKey", "kind", "account"])
        .select([
          "failures",
          "tried_ms as triedAt",
          "fingerprints",
          "created_ms as createdAt",
          "replaces",
          "dao_id as daoId",
        ])
        .where("kind", "=", kind)
        .where("state", "=", "unsent")
        .where(isDue(now, { pauseMs: 0, retryMs: LONGEST_WAIT_MS }))
        .where(member ? ofMember(member) : sql.lit(true))
        .$if(kind === "confirmation", (query) => query.where(voteIsSeen))
        .orderBy("due_ms")
        .limit(limit)
        .execute();
      return rows.map(owedFrom);
    },

    /** Whether another server that follows the DAO has sent this user the same, or is part-way through that. */
    async isSentElsewhere(message: DirectMessage): Promise<boolean> {
      const others = db
        .selectFrom("direct_messages")
        .select("guild_id")
        .where(about(message))
        .where("guild_id", "!=", message.guildId)
        .where("state", "in", ["sent", "unsent"])
        .where("tried_ms", "is not", null);
      return (await others.executeTakeFirst()) !== undefined;
    },

    /** A write that does no harm, to learn whether the database takes any. */
    async touch(message: DirectMessage): Promise<void> {
      await update(message)
        .set((eb) => ({ due_ms: eb("due_ms", "-", 1) }))
        .execute();
    },

    /** False if it is no longer owed, as after `/forget`. */
    async markTried(message: DirectMessage, fingerprint: string, now: number): Promise<boolean> {
      const { numUpdatedRows } = await update(message)
        .set(attemptColumns(message, fingerprint, now))
        .executeTakeFirst();
      return numUpdatedRows > 0n;
    },

    async postpone(message: DirectMessage, dueAt: number): Promise<void> {
      await update(message)
        .set({ due_ms: dueAt, failures: message.failures + 1 })
        .execute();
    },

    /** A reminder stays, so that it is not sent again. A confirmation ties a member to an account, so it goes. */
    async finish(message: DirectMessage, state: Exclude<Row["state"], "unsent">): Promise<void> {
      if (message.kind === "reminder") await update(message).set({ state, fingerprints: null }).execute();
      else await db.deleteFrom("direct_messages").where(just(message)).execute();
    },

    /** Has the reminders that a member did not get decided afresh, as when they link a wallet. */
    async reconsider({ guildId, userId }: MemberId): Promise<void> {
      await db
        .deleteFrom("direct_messages")
        .where("user_id", "=", userId)
        .where("guild_id", "=", guildId)
        .where("state", "in", ["skipped", "failed"])
        .execute();
    },

    /**
     * Deletes what is about a vote that has closed, unless a confirmation is still owed, and all that is old. While its
     * vote is open, a reminder is old only if the clock has stepped, and deleting it would have it sent again.
     */
    async sweep(now: number): Promise<void> {
      await db
        .deleteFrom("direct_messages")
        .where((eb) => {
          const proposal = eb
            .selectFrom("proposals")
            .select("key")
            .whereRef("key", "=", "direct_messages.proposal_key");
          const closed = proposal.where("proposals.state", "not in", ["pending", "active", "unknown"]);
          const open = proposal.where("proposals.state", "=", "active").where("dropped", "=", 0);
          const needed = eb("kind", "=", "reminder").and(eb.exists(open));
          return eb.or([
            eb.and([eb.exists(closed), eb.not(voteIsSeen(eb))]),
            eb.and([eb("created_ms", "<", now - KEPT_MS), eb.not(needed)]),
          ]);
        })
        .execute();
    },
  };
}
