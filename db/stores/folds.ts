import { type Expression, type Kysely, sql } from "kysely";
import type { Address } from "../../governance/hex.ts";
import { type Carded, type Flood, type Precedents, RECENT_SECONDS } from "../../governance/posts/flood.ts";
import { hasPassed, LIVE_STATES } from "../../governance/proposals/lifecycle.ts";
import { type Proposal, STATES } from "../../governance/proposals/proposal.ts";
import type { Schema } from "../schema.ts";
import { proposalStore } from "./proposals.ts";

const NAMED_IN_DIGEST = 5;

/** What the feed has made of a proposal. */
export interface Fold {
  account: string;
  /** The flood in whose digest it is, if it was given no card. */
  flood: string | null;
  /** It is folded, or led up to a flood, and so gets no notes. */
  quiet: boolean;
  /** It could pass, so nothing about it is held back. */
  contends: boolean;
}

const awaitsVotes = sql<boolean>`(proposals.state in ('pending', 'active') and proposals.dropped = 0)`;

/** Whether a server is spared a proposal's card, or its notes and DMs. No mute or flood hides one that could pass. */
export function isHeldBack(
  guildId: Expression<string>,
  proposalKey: string | Expression<string>,
  what: "card" | "notes",
) {
  const folded = what === "card" ? sql`folds.flood is not null` : sql`folds.quiet = 1`;
  const muted = sql`
    select 1 from mutes
    where mutes.guild_id = ${guildId} and mutes.dao_id = held.dao_id and mutes.proposer = held.proposer`;
  return sql<boolean>`exists (
    select 1 from proposals as held left join folds on folds.proposal_key = held.key
    where held.key = ${proposalKey} and coalesce(folds.contends, 0) = 0 and (${folded} or exists (${muted})))`;
}

/** Which proposals have a card and which are in a digest. Like posts, this outlives a DAO's removal. */
export function foldStore(db: Kysely<Schema>) {
  const withProposals = (daoId: number) =>
    db
      .selectFrom("folds")
      .innerJoin("proposals", "proposals.key", "folds.proposal_key")
      .where("folds.dao_id", "=", daoId);
  const live = (daoId: number) =>
    db
      .selectFrom("proposals")
      .leftJoin("folds", "folds.proposal_key", "proposals.key")
      .where("proposals.dao_id", "=", daoId)
      .where("state", "in", LIVE_STATES)
      .where("dropped", "=", 0);
  const isFolded = sql<boolean>`(folds.flood is not null and folds.contends = 0)`;

  async function nearestFlood(daoId: number, { account, at }: Omit<Carded, "key">): Promise<Precedents["flood"]> {
    const folded = withProposals(daoId)
      .select(["flood", "made_at", sql<number>`case when ${awaitsVotes} then 1 else 0 end`.as("open")])
      .where("account", "=", account)
      .where("flood", "like", "account:%")
      .$narrowType<{ flood: string }>()
      .limit(1);
    const [nearest] = [
      ...(await folded.where("made_at", "<=", at).orderBy("made_at", "desc").execute()),
      ...(await folded.where("made_at", ">", at).orderBy("made_at").execute()),
    ]
      .map(({ flood, made_at, open }) => ({ id: flood, gap: Math.abs(made_at - at), open }))
      .filter(({ gap, open }) => open === 1 || gap <= RECENT_SECONDS)
      .sort((a, b) => a.gap - b.gap);
    return nearest ?? null;
  }

  return {
    /** A DAO's newest proposals, but for those that a flood keeps quiet, or that this server has muted. */
    async heard(daoId: number, limit: number, guildId = ""): Promise<string[]> {
      const rows = await db
        .selectFrom("proposals")
        .select("key")
        .where("dao_id", "=", daoId)
        .where("dropped", "=", 0)
        .where(({ not }) => not(isHeldBack(sql.val(guildId), sql.ref("proposals.key"), "notes")))
        .orderBy("block_number", "desc")
        .limit(limit)
        .execute();
      return rows.map(({ key }) => key);
    },

    async get(proposalKey: string): Promise<Fold | undefined> {
      const row = await db.selectFrom("folds").selectAll().where("proposal_key", "=", proposalKey).executeTakeFirst();
      return row && { account: row.account, flood: row.flood, quiet: row.quiet === 1, contends: row.contends === 1 };
    },

    async set(daoId: number, { key, account, at }: Carded, { flood, quiet, contends }: Omit<Fold, "account">) {
      const values = { account, made_at: at, flood, quiet: Number(quiet), contends: Number(contends) };
      await db
        .insertInto("folds")
        .values({ proposal_key: key, dao_id: daoId, ...values })
        .onConflict((conflict) => conflict.column("proposal_key").doUpdateSet(values))
        .execute();
    },

    /** Returns those that were not quiet yet. */
    async quieten(proposalKeys: string[]): Promise<string[]> {
      const rows = await db
        .updateTable("folds")
        .set({ quiet: 1 })
        .where("proposal_key", "in", ["", ...proposalKeys])
        .where("quiet", "=", 0)
        .returning("proposal_key")
        .execute();
      return rows.map((row) => row.proposal_key);
    },

    /** A card that a reorg has since dropped was still posted, and so still counts. */
    async precedents({ dao, proposer }: Proposal, carded: Carded): Promise<Precedents> {
      const cards = await withProposals(dao.id)
        .select(["key", "account", "made_at as at"])
        .where("flood", "is", null)
        .where("key", "!=", carded.key)
        .where((eb) =>
          eb.or([eb.between("made_at", carded.at - RECENT_SECONDS, carded.at + RECENT_SECONDS), awaitsVotes]),
        )
        .execute();
      const passed = await db
        .selectFrom("proposals")
        .select("key")
        .where("proposer", "=", proposer)
        .where("dao_id", "=", dao.id)
        .where("state", "in", STATES.filter(hasPassed))
        .where("key", "!=", carded.key)
        .where("dropped", "=", 0)
        .limit(1)
        .execute();
      return { cards, flood: await nearestFlood(dao.id, carded), proven: passed.length > 0 };
    },

    /** `null` while none of its proposals has been read, as when its DAO has just been added again. */
    async flood(daoId: number, id: string): Promise<Flood | null> {
      const read = withProposals(daoId).where("flood", "=", id).where("state", "is not", null);
      if (!(await read.select("key").limit(1).executeTakeFirst())) {
        const folded = db.selectFrom("folds").select("flood").where("dao_id", "=", daoId).where("flood", "=", id);
        if (await folded.limit(1).executeTakeFirst()) return null;
      }
      const members = read.where("dropped", "=", 0);
      const counts = await members
        .select(({ fn }) => [
          fn.countAll<number>().as("count"),
          fn.countAll<number>().filterWhere("contends", "=", 1).as("contending"),
          fn.countAll<number>().filterWhere("contends", "=", 0).filterWhere(awaitsVotes).as("open"),
        ])
        .executeTakeFirstOrThrow();
      const oldest = members.select("key").orderBy("block_number").orderBy("log_index").limit(NAMED_IN_DIGEST);
      const first = await proposalStore(db).getAll((await oldest.execute()).map(({ key }) => key));
      return { id, ...counts, first };
    },

    /** The keys of a DAO's proposals in which something is still to be done, oldest first, but for the folded. */
    async liveUnfolded(daoId: number): Promise<string[]> {
      const unfolded = live(daoId).where(({ not }) => not(isFolded));
      const rows = await unfolded.select("key").orderBy("block_number").orderBy("log_index").execute();
      return rows.map(({ key }) => key);
    },

    /** For each flood, the key of one such proposal by each of its proposers. */
    async liveFolded(daoId: number): Promise<string[]> {
      const folded = live(daoId).where(isFolded).groupBy(["flood", "proposer"]);
      return (await folded.select(({ fn }) => fn.min("key").as("key")).execute()).map(({ key }) => key);
    },

    /** Who has proposals in which something is still to be done, the busiest first. */
    busiest(daoId: number, startingWith: string, limit: number): Promise<{ proposer: Address; count: number }[]> {
      return live(daoId)
        .select(({ fn }) => ["proposer", fn.countAll<number>().as("count")])
        .where(sql`substr(proposer, 1, ${sql.lit(startingWith.length)})`, "=", startingWith)
        .groupBy("proposer")
        .orderBy("count", "desc")
        .limit(limit)
        .execute();
    },
  };
}
