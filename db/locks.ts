import type { Client } from "pg";
import { lockConnection } from "./postgres.ts";
import type { Guard } from "./watched-dialect.ts";

const HEARTBEAT_MS = 1000;

/** Lets processes that share a database share the work. A lock ends with its holder's connection. */
export interface Locks {
  /** Takes the lock if it is free. True while this process has it. */
  hold(name: string): Promise<boolean>;
  release(name: string): Promise<void>;
  close(): Promise<void>;
}

/** For SQLite, which only ever has one process. */
export const SOLE_PROCESS: Locks = { hold: async () => true, release: async () => {}, close: async () => {} };

interface Session {
  client: Client;
  held: Set<string>;
  /** Queries on one connection go one at a time. */
  queue: Promise<unknown>;
  /** The server ends a session that falls silent, which is how the locks of a process that is cut off come free. */
  heartbeat: NodeJS.Timeout;
  ending?: Promise<void>;
}

/** PostgreSQL's advisory locks, all on one connection of their own. */
export function advisoryLocks(url: string, guard: Guard): Locks {
  let session: Session | null = null;

  function end(ended: Session): Promise<void> {
    if (session === ended) session = null;
    clearInterval(ended.heartbeat);
    ended.ending ??= ended.client.end().catch(() => {});
    return ended.ending;
  }

  function open(): Session {
    const { client, lease } = lockConnection(url);
    const beat = () => inTurn(() => client.query("select 1")).catch(() => {});
    const opened: Session = {
      client,
      held: new Set(),
      queue: client.connect().then(() => client.query(lease)),
      heartbeat: setInterval(beat, HEARTBEAT_MS).unref(),
    };
    client.on("error", () => end(opened));
    return opened;
  }

  function inTurn<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    session ??= open();
    const current = session;
    const result = current.queue.then(() => work(current));
    current.queue = result;
    result.catch(() => end(current));
    return guard(() => result);
  }

  return {
    hold: (name) =>
      inTurn(async ({ client, held }) => {
        // A lock that we have is only as good as the connection, so that is tried each time.
        const text = held.has(name)
          ? "select $1::text is not null"
          : "select pg_try_advisory_lock(hashtextextended($1, 0))";
        const { rows } = await client.query({ text, values: [name], rowMode: "array" });
        if (rows[0]?.[0] === true) held.add(name);
        return held.has(name);
      }),

    release: (name) =>
      inTurn(async ({ client, held }) => {
        if (held.delete(name)) await client.query("select pg_advisory_unlock(hashtextextended($1, 0))", [name]);
      }),

    close: async () => (session ? end(session) : undefined),
  };
}
