import Sqlite from "better-sqlite3";

/** Looks into a running Gavel's database, which costs it less than asking would. */
export function openStored(path: string) {
  const database = new Sqlite(path, { readonly: true });
  const votes = database.prepare<[], number>("select count(*) from votes").pluck();
  const behind = database
    .prepare<[], number>(
      `select exists (select 1 from daos where not coalesce(history_block <= start_block, false))
        or exists (select 1 from proposals where stale is not null)`,
    )
    .pluck();

  return {
    /** Whether every DAO has all its history, and every proposal its status. */
    isLevel: () => behind.get() === 0,

    /** A time for work that was not all done would mean nothing. */
    requireVotes(expected: number): void {
      const found = votes.get();
      if (found !== expected) throw new Error(`Gavel stored ${found} votes of ${expected}.`);
    },

    [Symbol.dispose]: () => void database.close(),
  };
}
