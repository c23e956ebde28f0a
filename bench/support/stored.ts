import Sqlite from "better-sqlite3";

/** Looks into a running Gavel's database, which costs it less than asking would. */
export function openStored(path: string) {
  const database = new Sqlite(path, { readonly: true });
  const votes = database.prepare<[], number>("select count(*) from votes").pluck();
  const executed = database.prepare<[], number>("select count(*) from proposals where state = 'executed'").pluck();
  const behind = database
    .prepare<[], number>(
      `select exists (select 1 from daos where not coalesce(history_block <= start_block, false))
        or exists (select 1 from proposals where stale is not null) or exists (select 1 from gaps)`,
    )
    .pluck();
  const unaudited = database.prepare<[], number>("select count(*) from daos where audited = 0").pluck();
  const findings = database.prepare<[], string>("select distinct kind from findings where kind != 'lead'").pluck();

  return {
    /** Whether every DAO has all its history, and every proposal its status. */
    isLevel: () => behind.get() === 0,

    /** Whether all that has been checked against the contracts too. */
    isAudited: () => behind.get() === 0 && unaudited.get() === 0,

    /** A time for work that was not all done would mean nothing. */
    requireVotes(expected: number): void {
      const found = votes.get();
      if (found !== expected) throw new Error(`Gavel stored ${found} votes of ${expected}.`);
      const faults = findings.all();
      if (faults.length > 0) throw new Error(`Gavel's audit has findings: ${faults.join(", ")}.`);
    },

    requireExecuted(expected: number): void {
      const found = executed.get();
      if (found !== expected) throw new Error(`Gavel saw ${found} proposals executed, of ${expected}.`);
    },

    [Symbol.dispose]: () => void database.close(),
  };
}
