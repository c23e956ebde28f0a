import { Socket } from "node:net";
import { type Dialect, type Kysely, PostgresDialect, sql } from "kysely";
import { Client, type ClientConfig, Pool, TypeOverrides, types } from "pg";
import { Refusal } from "../governance/refusal.ts";

const OLDEST_VERSION = 14;
const CONNECT_MS = 10_000;

/** The server ends a session that holds a lock and has said nothing for this long, which frees the lock. */
const LEASE_MS = 6000;
/** A holder stops believing in its locks before the server does, allowing for a second between heartbeats. */
const LOCK_SILENCE_MS = 4000;
const QUERY_SILENCE_MS = 30_000;
/** After a failover, a connection that is kept busy would stay with a server that can now only be read. */
const LIFETIME_SECONDS = 60;

/** A connection that is cut without a word would otherwise keep its query waiting for a quarter of an hour. */
function givingUpAfter(silenceMs: number): ClientConfig {
  return {
    stream() {
      const socket = new Socket().setTimeout(silenceMs);
      return socket.on("timeout", () => {
        // If it was this process that stalled, the answer is waiting, and is read before the next turn.
        const { bytesRead } = socket;
        setImmediate(
          () => socket.bytesRead > bytesRead || socket.destroy(new Error("PostgreSQL did not answer in time")),
        );
      });
    },
  };
}

function configOf(connectionString: string): ClientConfig {
  return { connectionString, fallback_application_name: "gavel", connectionTimeoutMillis: CONNECT_MS };
}

/** `patient` is for migrations and backups, whose statements take as long as they take. */
export function postgresDialect(url: string, patient: boolean): Dialect {
  const parsers = new TypeOverrides();
  // Ids, counts and their sums, which SQLite gives as numbers. Amounts are text.
  for (const type of [types.builtins.INT8, types.builtins.NUMERIC]) parsers.setTypeParser(type, Number);
  const limits = {
    ...givingUpAfter(QUERY_SILENCE_MS),
    idle_in_transaction_session_timeout: LEASE_MS,
    maxLifetimeSeconds: LIFETIME_SECONDS,
  };
  const pool = new Pool({ ...configOf(url), types: parsers, ...(patient ? { keepAlive: true } : limits) });
  // A broken connection fails its query, and the pool opens another. Unheard, these events would end the process.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  return new PostgresDialect({ pool });
}

/** A connection for advisory locks, and the statement that it has to begin with. */
export function lockConnection(url: string) {
  const client = new Client({ ...configOf(url), ...givingUpAfter(LOCK_SILENCE_MS) });
  return { client, lease: `set idle_session_timeout = ${LEASE_MS}` };
}

/** Makes a transaction wait for all others, as on SQLite, so that the stores need only be right under one rule. */
export async function takeTurn<Tables>(transaction: Kysely<Tables>): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtextextended('transaction', 0))`.execute(transaction);
}

/**
 * Runs transactions in turn. A process has only one waiting at the server: if it were cut off, each of them would hold
 * all others up for a whole lease.
 */
export function transactionsInTurn<Tables>(db: Kysely<Tables>) {
  let last: Promise<unknown> = Promise.resolve();
  return <Result>(work: (transaction: Kysely<Tables>) => Promise<Result>): Promise<Result> => {
    const result = last.then(() =>
      db.transaction().execute(async (transaction) => {
        await takeTurn(transaction);
        return work(transaction);
      }),
    );
    last = result.catch(() => {});
    return result;
  };
}

export async function requireFitServer(db: Kysely<unknown>): Promise<void> {
  const { rows } = await sql<{ version: number; encoding: string }>`
    select current_setting('server_version_num')::int / 10000 as version, current_setting('server_encoding') as encoding
  `.execute(db);
  for (const { version, encoding } of rows) {
    if (version < OLDEST_VERSION) {
      throw new Refusal(`Gavel needs PostgreSQL ${OLDEST_VERSION} or later, and this is ${version}. Upgrade it.`);
    }
    if (encoding !== "UTF8") {
      throw new Refusal(`The database's encoding is ${encoding}. Make one with: createdb -E UTF8 -T template0 gavel`);
    }
  }
}
