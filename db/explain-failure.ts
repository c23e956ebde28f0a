import { DatabaseError } from "pg";
import { Refusal } from "../governance/refusal.ts";
import { classifySqlite, codeOf } from "./classify-failure.ts";
import { hasBeenUsed } from "./file-history.ts";

export const USE_A_BACKUP = "Use gavel restore with a sound backup.";

/** What a failure to use a SQLite file means to an operator. Anything else is left as it is. */
export function explainFile(path: string, error: unknown): unknown {
  const code = codeOf(error);
  const refusal = (text: string) => new Refusal(text, { cause: error });
  if (code === "SQLITE_NOTADB" && !hasBeenUsed(path)) {
    return refusal(`${path} is not a SQLite database. Check the path. It was not changed.`);
  }
  const fault = classifySqlite(error);
  if (fault === "damaged") return refusal(`${path} is damaged. ${USE_A_BACKUP}`);
  if (fault === "emptied") return refusal(`${path} has lost some of its tables. ${USE_A_BACKUP}`);
  if (fault === "full") return refusal(`The disk that holds ${path} is full. Make room on it.`);
  if (fault === "locked") return refusal(`Another program has locked ${path}. Close it, and try again.`);
  if (fault === "disk" && !code.startsWith("SQLITE_CANTOPEN")) {
    return refusal(
      `The disk that holds ${path} refused a read or a write (${code}). ` +
        "It may be full, over a quota or size limit, or failing. Mend that, and try again.",
    );
  }
  if (!fault && !/^E(ACCES|PERM|ROFS|NOTDIR|ISDIR|EXIST|NOENT|LOOP|NAMETOOLONG)$/.test(code)) return error;
  return refusal(
    `Gavel cannot write to ${path} (${code}). It must be a file that is not read-only, in a folder that this user may write to.`,
  );
}

const POSTGRES_REFUSALS: [code: RegExp, words: string][] = [
  [/^28P01$/, "PostgreSQL refused the user or password in DATABASE_URL. Check them, and write @ as %40 and # as %23."],
  [
    /^28/,
    "PostgreSQL does not let this user in from here. Check the user, pg_hba.conf, and ?sslmode= in DATABASE_URL.",
  ],
  [/^3D000$/, "The database that DATABASE_URL names does not exist. Make it, as with: createdb gavel"],
  [/^(42501|3F000)$/, "The user in DATABASE_URL may not make or change tables. Make it the owner of the database."],
  [/^25006$/, "DATABASE_URL leads to a database that can only be read. Use the primary server."],
  [/^53100$/, "The disk that holds the PostgreSQL database is full. Make room on it."],
  [/^XX00[12]$/, `The PostgreSQL database is damaged. Make a new one. ${USE_A_BACKUP}`],
  [/^57P0[123]$/, "PostgreSQL is starting or stopping. Try again once it is running."],
  [/^53300$/, "PostgreSQL has no connection to spare. Raise its max_connections: each Gavel takes up to 11."],
];

/** The same for PostgreSQL. The driver's words are left out: from a mistyped URL they can quote the password. */
export function explainPostgres(error: unknown): unknown {
  if (error instanceof Refusal) return error;
  const code = codeOf(error);
  if (error instanceof DatabaseError) {
    const known = POSTGRES_REFUSALS.find(([pattern]) => pattern.test(code))?.[1];
    return new Refusal(
      known ?? `PostgreSQL refused: ${error.message} (${code}). Check DATABASE_URL and the server's log.`,
    );
  }
  const remedy = /SSL|TLS|CERT|SIGNATURE/i.test(`${code} ${error}`)
    ? "Check sslmode and sslrootcert in DATABASE_URL."
    : "Check that it is running, and the host, port and password in DATABASE_URL.";
  return new Refusal(`Gavel cannot connect to PostgreSQL${code && ` (${code})`}. ${remedy}`);
}
