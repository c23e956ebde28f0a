import { type Kysely, type SqlBool, sql } from "kysely";
import { batches } from "../batches.ts";
import type { Schema } from "../schema.ts";

type Summary = Schema["vote_counts"];
type Counted = Pick<Schema["votes"], "voter" | "proposal_id" | "choice" | "block_number" | "log_index">;

const COUNTED = ["voter", "proposal_id", "choice", "block_number", "log_index"] as const;
const NOTHING = { low_block: 0, low_index: 0, high_block: -1, high_index: 0, has_splits: 0, voters: 0 };

const above = (it: Omit<Summary, "dao_id">) =>
  sql<SqlBool>`(block_number, log_index) > (${it.high_block}, ${it.high_index})`;
const below = (it: Omit<Summary, "dao_id">) =>
  sql<SqlBool>`(block_number, log_index) < (${it.low_block}, ${it.low_index})`;
const ballotOf = (vote: Pick<Counted, "voter" | "proposal_id">) => `${vote.voter} ${vote.proposal_id}`;

function groupBy(votes: Counted[], column: "voter" | "proposal_id"): Map<string, Counted[]> {
  const groups = new Map<string, Counted[]>();
  for (const vote of votes) {
    const group = groups.get(vote[column]);
    if (group) group.push(vote);
    else groups.set(vote[column], [vote]);
  }
  return groups;
}

/**
 * Counts distinct voters, per DAO and per proposal, and the proposals that each voted on. (How many votes there are is
 * `proposals.vote_count`.) The follower adds votes above those that are counted and history adds them below, so one
 * range per DAO tells which are new, and loading history costs nothing extra. Change it only within a transaction.
 */
export function voteCountStore(db: Kysely<Schema>) {
  const votesOf = (daoId: number) => db.selectFrom("votes").where("dao_id", "=", daoId);
  const within = (it: Summary) => votesOf(it.dao_id).where(sql<SqlBool>`not (${above(it)} or ${below(it)})`);
  const save = (it: Summary) => db.updateTable("vote_counts").set(it).where("dao_id", "=", it.dao_id).execute();
  const summaryOf = (daoId: number) =>
    db.selectFrom("vote_counts").selectAll().where("dao_id", "=", daoId).executeTakeFirst();

  async function hasPartialVotes(daoId: number): Promise<boolean> {
    const row = await db.selectFrom("daos").select("profile").where("id", "=", daoId).executeTakeFirst();
    return JSON.parse(row?.profile ?? "null")?.partialVotes === true;
  }

  /** Writing the row makes any other process wait for this transaction. */
  function lock(daoId: number): Promise<Summary> {
    return db
      .insertInto("vote_counts")
      .values({ dao_id: daoId, ...NOTHING })
      .onConflict((conflict) => conflict.column("dao_id").doUpdateSet({ dao_id: daoId }))
      .returningAll()
      .executeTakeFirstOrThrow();
  }

  /**
   * One of `votes` for each ballot that `rest` does not have. Only a fractional or a partial vote lets a voter vote
   * again.
   */
  async function ballotsBeyond(rest: Summary, votes: Counted[]): Promise<Counted[]> {
    if (rest.has_splits === 0) return votes;
    const ballots = new Map(votes.map((vote) => [ballotOf(vote), vote]));
    for (const batch of batches(votes)) {
      const others = await within(rest)
        .select(["voter", "proposal_id"])
        .where("voter", "in", [...groupBy(batch, "voter").keys()])
        .where("proposal_id", "in", [...groupBy(batch, "proposal_id").keys()])
        .execute();
      for (const other of others) ballots.delete(ballotOf(other));
    }
    return [...ballots.values()];
  }

  /** Adds votes to the counts, or takes them out. Returns how many voters there then are. */
  async function apply(rest: Summary, votes: Counted[], sign: 1 | -1): Promise<number> {
    const { dao_id } = rest;
    const ballots = await ballotsBeyond(rest, votes);
    const byVoter = groupBy(ballots, "voter");
    const voters = [...groupBy(votes, "voter")].map(([voter, own]) => ({
      dao_id,
      voter,
      proposals: sign * (byVoter.get(voter)?.length ?? 0),
      last_block: own.reduce((last, vote) => Math.max(last, vote.block_number), 0),
    }));
    let total = rest.voters;
    for (const batch of batches(voters)) {
      const rows = await db
        .insertInto("voter_counts")
        .values(batch)
        .onConflict((conflict) =>
          conflict.columns(["dao_id", "voter"]).doUpdateSet({
            proposals: sql`voter_counts.proposals + excluded.proposals`,
            last_block: sql`case when excluded.last_block > voter_counts.last_block
              then excluded.last_block else voter_counts.last_block end`,
          }),
        )
        .returning(["voter", "proposals"])
        .execute();
      // A voter has come who has no ballots but these, and gone who has none.
      total += sign * rows.filter((row) => row.proposals === (sign > 0 ? byVoter.get(row.voter)?.length : 0)).length;
    }
    const proposals = [...groupBy(ballots, "proposal_id")];
    for (const batch of batches(proposals)) {
      await db
        .insertInto("proposal_counts")
        .values(batch.map(([proposal_id, own]) => ({ dao_id, proposal_id, voters: sign * own.length })))
        .onConflict((conflict) =>
          conflict
            .columns(["dao_id", "proposal_id"])
            .doUpdateSet({ voters: sql`proposal_counts.voters + excluded.voters` }),
        )
        .execute();
    }
    return total;
  }

  async function uncount(daoId: number, fork: number): Promise<void> {
    const summary = await lock(daoId);
    if (summary.high_block <= fork) return;
    const votes = await within(summary).select(COUNTED).where("block_number", ">", fork).execute();
    const rest = { ...summary, high_block: fork, high_index: Number.MAX_SAFE_INTEGER };
    rest.voters = await apply(rest, votes, -1);
    await save(summary.low_block > fork ? { ...rest, ...NOTHING } : rest);

    // The `+ 0` keeps the database to the index by voter, where it would walk back through all the DAO's votes.
    const last = sql<number>`coalesce((select max(block_number + 0) from votes where votes.voter = voter_counts.voter
      and votes.dao_id = ${daoId} and block_number + 0 <= ${fork}), 0)`;
    const touched = sql<SqlBool>`dao_id = ${daoId} and last_block > ${fork}`;
    await db.deleteFrom("voter_counts").where(touched).where("proposals", "=", 0).execute();
    await db.updateTable("voter_counts").set({ last_block: last }).where(touched).execute();
  }

  async function startAfresh(daoId: number): Promise<void> {
    await lock(daoId);
    await save({ dao_id: daoId, ...NOTHING });
    await db.deleteFrom("voter_counts").where("dao_id", "=", daoId).execute();
    await db.deleteFrom("proposal_counts").where("dao_id", "=", daoId).execute();
  }

  return {
    startAfresh,

    /** How many votes are still to be counted, up to `limit` on each side of the range. */
    async backlog(daoId: number, limit: number): Promise<number> {
      const summary = (await summaryOf(daoId)) ?? NOTHING;
      let waiting = 0;
      for (const side of [above, below]) {
        const votes = votesOf(daoId).select("log_index").where(side(summary));
        // The order keeps PostgreSQL to the index, where it would search the whole table for rows that are not there.
        const some = votes.orderBy("block_number").orderBy("log_index").limit(limit).as("waiting");
        const counting = db.selectFrom(some).select(db.fn.countAll<number>().as("count"));
        waiting += (await counting.executeTakeFirstOrThrow()).count;
      }
      return waiting;
    },

    /** Counts up to `limit` more votes. False if there were none. */
    async countMore(daoId: number, limit: number): Promise<boolean> {
      const summary = await lock(daoId);
      const next = (side: typeof above, order: "asc" | "desc") =>
        votesOf(daoId)
          .select(COUNTED)
          .where(side(summary))
          .orderBy("block_number", order)
          .orderBy("log_index", order)
          .limit(limit)
          .execute();
      const newer = await next(above, "asc");
      const votes = newer.length > 0 ? newer : await next(below, "desc");
      if (votes.length === 0) return false;

      const high = newer.at(-1);
      const low = high ? (summary.high_block === NOTHING.high_block ? newer[0] : undefined) : votes.at(-1);
      if (votes.some(({ choice }) => choice === "split") || (await hasPartialVotes(daoId))) summary.has_splits = 1;
      summary.voters = await apply(summary, votes, 1);
      await save({
        ...summary,
        ...(high && { high_block: high.block_number, high_index: high.log_index }),
        ...(low && { low_block: low.block_number, low_index: low.log_index }),
      });
      return true;
    },

    /** Takes the votes above `fork` out of the summaries. Call it before they are deleted. */
    async rollBack(chainId: number, fork: number): Promise<void> {
      const newer = sql<SqlBool>`exists (select 1 from votes where dao_id = daos.id and block_number > ${fork})`;
      const daos = await db.selectFrom("daos").select("id").where("chain_id", "=", chainId).where(newer).execute();
      for (const { id } of daos) await uncount(id, fork);
    },

    /** Takes single votes of one DAO out of the summaries, as when they are replaced. */
    async noteRemoved(daoId: number, votes: Counted[]): Promise<void> {
      const summary = await lock(daoId);
      const order = (vote: Counted, block: number, index: number) =>
        vote.block_number - block || vote.log_index - index;
      const counted = votes.filter(
        (vote) =>
          order(vote, summary.low_block, summary.low_index) >= 0 &&
          order(vote, summary.high_block, summary.high_index) <= 0,
      );
      if (counted.length === 0) return;
      await save({ ...summary, voters: await apply(summary, counted, -1) });
      const voters = counted.map(({ voter }) => voter);
      await db
        .deleteFrom("voter_counts")
        .where("dao_id", "=", daoId)
        .where("voter", "in", voters)
        .where("proposals", "=", 0)
        .execute();
    },

    /** A node can give a log only after later ones. If one lands among the counted, its DAO is counted afresh. */
    async noteAdded(votes: Pick<Schema["votes"], "dao_id" | "block_number" | "log_index">[]): Promise<void> {
      const newestFirst = [...votes].sort((a, b) => b.block_number - a.block_number || b.log_index - a.log_index);
      const oldest = new Map(newestFirst.map((vote) => [vote.dao_id, vote]));
      for (const [daoId, { block_number, log_index }] of oldest) {
        const summary = await lock(daoId);
        if ((summary.high_block - block_number || summary.high_index - log_index) >= 0) await startAfresh(daoId);
      }
    },
  };
}
