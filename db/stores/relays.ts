import { type Kysely, type Selectable, sql } from "kysely";
import type { Phrase } from "../../governance/effects/phrase.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { ProposalStatus } from "../../governance/proposals/proposal.ts";
import { fromJson, toJson } from "../json.ts";
import type { Schema } from "../schema.ts";
import type { JobState, Share } from "../tables/relay.ts";

const GWEI = 10n ** 9n;
const DAY_MS = 86_400_000;
const HOUR_MS = 3_600_000;
const KEPT_MS = 90 * DAY_MS;
/** A job counts against the budget for as long as it is open, and for a day from its end. */
const WHILE_OPEN = Number.MAX_SAFE_INTEGER;

/** The limits that a transaction is signed with, and what is set aside for a rollup's data fee. */
export interface Terms {
  gas: bigint;
  maxFee: bigint;
  tip: bigint | null;
  dataFee: bigint;
}

/** One nonce's transactions. Any of `hashes` may be mined; the first is the newest, and `raw` is that one. */
export interface Signed {
  sender: Address;
  nonce: number;
  raw: Hex;
  hashes: Hex[];
  /** Those of `hashes` that carry no call, and only use the nonce up. */
  blanks: Hex[];
  at: number;
}

/** A call that the relayer has agreed to pay for. Times are milliseconds on the steady clock. */
export interface Job {
  id: number;
  revision: number;
  chainId: number;
  kind: "vote" | "delegation" | "execution" | "filler";
  share: Share;
  /** What it is for, such as one voter on one proposal. */
  actKey: string;
  /** Jobs with the same one could spoil each other, so only one of them is open at a time. */
  conflictKey: string;
  /** That of the page which asked for it. */
  ticket: string | null;
  call: { to: Address; data: Hex };
  state: JobState;
  terms: Terms;
  /** In wei: the most that it can cost until it is mined, and then what it did cost. */
  cost: bigint;
  signed: Signed | null;
  mined: { hash: Hex; succeeded: boolean; block: { number: number; hash: Hex } } | null;
  /** How many times in a row a node would not take it. */
  refusals: number;
  /** How many dry runs in a row the node has refused to make, and when it last did. */
  unchecked: { times: number; at: number } | null;
  /** Why it was given up. */
  problem: Phrase | null;
  createdAt: number;
  /** When its nonce was first found used, with no receipt of ours to show for it. */
  missingAt: number | null;
  endedAt: number | null;
}

export type NewJob = Omit<Job, "id" | "revision">;

/** When a proposal's step was first tried, and when it is next due. */
export interface Tries {
  firstAt: number;
  dueAt: number;
}

function jobFrom({ id, revision, state, subject, lane, body }: Selectable<Schema["relay_jobs"]>): Job {
  return { ...fromJson<NewJob>(body), actKey: subject, conflictKey: lane, id, revision, state };
}

function rowOf(job: NewJob) {
  return {
    chain_id: job.chainId,
    subject: job.actKey,
    lane: job.conflictKey,
    share: job.share,
    state: job.state,
    cost_gwei: Number((job.cost + GWEI - 1n) / GWEI),
    charged_until_ms: job.endedAt === null ? WHILE_OPEN : job.endedAt + DAY_MS,
    block_number: job.mined?.block.number ?? null,
    body: toJson(job),
  };
}

function withTimes(job: Job, change: (time: number) => number): Job {
  const { signed, unchecked, createdAt, missingAt, endedAt } = job;
  return {
    ...job,
    signed: signed && { ...signed, at: change(signed.at) },
    unchecked: unchecked && { ...unchecked, at: change(unchecked.at) },
    createdAt: change(createdAt),
    missingAt: missingAt && change(missingAt),
    endedAt: endedAt && change(endedAt),
  };
}

/** The relayer's queue and budget. */
export function relayStore(db: Kysely<Schema>) {
  const jobs = () => db.selectFrom("relay_jobs").selectAll();
  const inState = (chainId: number, state: JobState) =>
    jobs().where("chain_id", "=", chainId).where("state", "=", state);

  const store = {
    auto: autoStore(db),

    /** The chains on which some server follows a governor with this address. */
    async chainsFollowing(address: Address): Promise<number[]> {
      const daos = db
        .selectFrom("daos")
        .innerJoin("follows", "follows.dao_id", "daos.id")
        .where("address", "=", address);
      return (await daos.select("chain_id").distinct().orderBy("chain_id").execute()).map((row) => row.chain_id);
    },

    /** Within a transaction, keeps every other one from drawing on this chain's budget until it ends. */
    async lockBudget(chainId: number): Promise<void> {
      await db
        .insertInto("relay_budgets")
        .values({ chain_id: chainId })
        .onConflict((conflict) => conflict.column("chain_id").doUpdateSet({ chain_id: chainId }))
        .execute();
    },

    /** In wei: `charged` is all that counts against the budget, and `reserved` the part that is not yet paid. */
    async usage(chainId: number, now: number): Promise<Record<"charged" | "reserved" | Share, bigint>> {
      const rows = await db
        .selectFrom("relay_jobs")
        .select([
          "share",
          sql<string>`cast(sum(cost_gwei) as text)`.as("charged"),
          sql<string | null>`cast(sum(cost_gwei) filter (where charged_until_ms = ${WHILE_OPEN}) as text)`.as(
            "reserved",
          ),
        ])
        .where("chain_id", "=", chainId)
        .where("charged_until_ms", ">", now)
        .groupBy("share")
        .execute();
      const usage = { charged: 0n, reserved: 0n, repeatable: 0n, votes: 0n, upkeep: 0n };
      for (const { share, charged, reserved } of rows) {
        usage[share] = BigInt(charged) * GWEI;
        usage.charged += usage[share];
        usage.reserved += BigInt(reserved ?? 0) * GWEI;
      }
      return usage;
    },

    async add(job: NewJob): Promise<Job> {
      return jobFrom(await db.insertInto("relay_jobs").values(rowOf(job)).returningAll().executeTakeFirstOrThrow());
    },

    /** Throws if another process has changed the job since it was read, so that two never act on one. */
    async save(job: Job): Promise<Job> {
      const row = await db
        .updateTable("relay_jobs")
        .set({ ...rowOf(job), revision: job.revision + 1 })
        .where("id", "=", job.id)
        .where("revision", "=", job.revision)
        .returningAll()
        .executeTakeFirstOrThrow(() => new Error(`Relay job ${job.id} was changed by another process.`));
      return jobFrom(row);
    },

    /** Oldest first. */
    async list(chainId: number, state: JobState): Promise<Job[]> {
      return (await inState(chainId, state).orderBy("id").execute()).map(jobFrom);
    },

    /** Of the jobs that a reorg could still undo, the one in the highest block. */
    async lastMined(chainId: number): Promise<Job | undefined> {
      const query = inState(chainId, "mined").orderBy("block_number", "desc").orderBy("id", "desc");
      const row = await query.limit(1).executeTakeFirst();
      return row && jobFrom(row);
    },

    async finalise(chainId: number, minedBefore: number): Promise<void> {
      await db
        .updateTable("relay_jobs")
        .set((eb) => ({ state: "final", revision: eb("revision", "+", 1) }))
        .where("chain_id", "=", chainId)
        .where("state", "=", "mined")
        .where("charged_until_ms", "<", minedBefore + DAY_MS)
        .execute();
    },

    /** Newest first. */
    async about(actKey: string): Promise<Job[]> {
      return (await jobs().where("subject", "=", actKey).orderBy("id", "desc").execute()).map(jobFrom);
    },

    async openIn(conflictKey: string): Promise<Job | undefined> {
      const row = await jobs()
        .where("lane", "=", conflictKey)
        .where("state", "in", ["queued", "sent"])
        .executeTakeFirst();
      return row && jobFrom(row);
    },

    /** Takes all that is dated after `latest` to have happened `now`. What it cost then counts for a day from now. */
    async pullBack(latest: number, now: number): Promise<void> {
      const rows = await jobs()
        .where("charged_until_ms", ">", latest + DAY_MS)
        .execute();
      for (const job of rows.map(jobFrom)) {
        const pulled = withTimes(job, (time) => (time > latest ? now : time));
        if (toJson(pulled) !== toJson(job)) await store.save(pulled);
      }
      const steps = db.updateTable("auto_steps");
      await steps.set({ first_ms: now }).where("first_ms", ">", latest).execute();
      await steps
        .set({ due_ms: now })
        .where("due_ms", ">", latest + HOUR_MS)
        .execute();
    },

    async sweep(now: number): Promise<void> {
      const before = now - KEPT_MS;
      await db.deleteFrom("relay_jobs").where("charged_until_ms", "<", before).execute();
    },
  };
  return store;
}

function autoStore(db: Kysely<Schema>) {
  return {
    /** Proposals that passed and are not yet carried out, oldest first. */
    async passed(daoIds: number[]): Promise<{ key: string; status: ProposalStatus }[]> {
      const rows = await db
        .selectFrom("proposals")
        .select(["key", "status"])
        .where("dao_id", "in", [-1, ...daoIds])
        .where("state", "in", ["succeeded", "queued"])
        .where("dropped", "=", 0)
        .orderBy("block_number")
        .orderBy("log_index")
        .$narrowType<{ status: string }>()
        .execute();
      return rows.map((row) => ({ ...row, status: fromJson(row.status) }));
    },

    tries(actKey: string): Promise<Tries | undefined> {
      return db
        .selectFrom("auto_steps")
        .select(["first_ms as firstAt", "due_ms as dueAt"])
        .where("subject", "=", actKey)
        .executeTakeFirst();
    },

    async setTries(daoId: number, actKey: string, { firstAt, dueAt }: Tries): Promise<void> {
      await db
        .insertInto("auto_steps")
        .values({ subject: actKey, dao_id: daoId, first_ms: firstAt, due_ms: dueAt })
        .onConflict((conflict) => conflict.column("subject").doUpdateSet({ due_ms: dueAt }))
        .execute();
    },
  };
}
