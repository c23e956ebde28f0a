const RESTORE = "Stop Gavel, and run gavel restore with a sound backup.";
const GOES_ON = "Gavel then goes on by itself.";

/** No path, host or word of the driver's, since anyone may be shown these. */
const WORDS = {
  full: `The disk that holds Gavel's database is full. Make room on it. ${GOES_ON}`,
  disk: `The disk that holds Gavel's database refuses to be read or written. It may be full, over a quota or size limit, read-only or failing. Mend that. ${GOES_ON}`,
  "read-only": `Gavel's database can only be read. Let Gavel write to it. ${GOES_ON}`,
  locked: `Another program has locked Gavel's database. Close it. ${GOES_ON}`,
  unreachable: `Gavel cannot reach its PostgreSQL database. Check that it is running, and the network between them. ${GOES_ON}`,
  overloaded: `Gavel's PostgreSQL database is short of memory or connections. See its log. ${GOES_ON}`,
  denied: "PostgreSQL no longer lets Gavel use its database. Check the user, password and rights in DATABASE_URL.",
  damaged: `Gavel's database is damaged. ${RESTORE}`,
  emptied: `Gavel's database has been emptied, wholly or in part. ${RESTORE}`,
  missing: `Gavel's database has been deleted or moved. Put it back if you can. Otherwise: ${RESTORE}`,
  replaced: `Another file has taken the place of Gavel's database. Put the first back if you can. Otherwise: ${RESTORE}`,
};

export type FaultCode = keyof typeof WORDS;
export const FAULT_CODES = Object.keys(WORDS) as FaultCode[];

/**
 * The database itself has failed, whatever was asked of it. The message names the cause and the next step, and is safe
 * to show. It is no `Refusal`, because code that meets one of those gives its work up for good.
 */
export class DatabaseFault extends Error {
  override name = "DatabaseFault";
  readonly code: FaultCode;
  /** Fires when the database works again. */
  readonly mended: AbortSignal;

  constructor(code: FaultCode, mended: AbortSignal) {
    super(WORDS[code]);
    this.code = code;
    this.mended = mended;
  }
}

export function isDatabaseFault(error: unknown): error is DatabaseFault {
  return error instanceof DatabaseFault;
}
