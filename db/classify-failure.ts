import { DatabaseError } from "pg";
import type { FaultCode } from "./fault.ts";

type Rules = [pattern: RegExp, code: FaultCode][];

const SQLITE: Rules = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)$/, "full"],
  [/^SQLITE_(CORRUPT|NOTADB)/, "damaged"],
  [/^SQLITE_READONLY_DBMOVED$/, "missing"],
  [/^SQLITE_(READONLY|PERM)/, "read-only"],
  [/^SQLITE_BUSY/, "locked"],
  [/^(SQLITE_(IOERR|CANTOPEN)|EFBIG$|EIO$)/, "disk"],
];

const POSTGRES: Rules = [
  [/^53100$/, "full"],
  [/^53/, "overloaded"],
  [/^58/, "disk"],
  [/^25006$/, "read-only"],
  [/^55P03$/, "locked"],
  [/^XX00[12]$/, "damaged"],
  [/^(3D000|57P04)$/, "missing"],
  [/^42P01$/, "emptied"],
  [/^(28|42501$)/, "denied"],
  [/^(08(?!P01)|57P|25P03$)/, "unreachable"],
];

export function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

function lookUp(rules: Rules, error: unknown): FaultCode | null {
  return rules.find(([pattern]) => pattern.test(codeOf(error)))?.[1] ?? null;
}

/** What is wrong with a SQLite file. `null` if the fault is the statement's, as when it breaks a constraint. */
export function classifySqlite(error: unknown): FaultCode | null {
  return codeOf(error) === "SQLITE_ERROR" && /no such table/.test(String(error)) ? "emptied" : lookUp(SQLITE, error);
}

/** The same for PostgreSQL, whose driver reports a lost connection in many ways, most of them with no code. */
export function classifyPostgres(error: unknown): FaultCode | null {
  if (error instanceof DatabaseError) return lookUp(POSTGRES, error);
  return error instanceof TypeError || error instanceof RangeError ? null : "unreachable";
}
