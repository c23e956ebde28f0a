import { setImmediate } from "node:timers/promises";
import { SqliteDialect, type SqliteDialectConfig, SqliteDriver } from "kysely";

/** How long queries, and the work on their results, may run before the network gets a turn. */
const SLICE_MS = 3;

class SharingDriver extends SqliteDriver {
  #sliceBegan: number | null = null;

  override async acquireConnection() {
    if (this.#sliceBegan !== null && performance.now() - this.#sliceBegan > SLICE_MS) await setImmediate();
    if (this.#sliceBegan === null) {
      this.#sliceBegan = performance.now();
      void setImmediate().then(() => (this.#sliceBegan = null));
    }
    return super.acquireConnection();
  }
}

/**
 * SQLite answers at once, so all the commands that queued behind a transaction would run to their end in one go, while
 * newer ones wait to be acknowledged. This dialect pauses the queue now and then.
 */
export class ThreadSharingDialect extends SqliteDialect {
  readonly #config: SqliteDialectConfig;

  constructor(config: SqliteDialectConfig) {
    super(config);
    this.#config = config;
  }

  override createDriver() {
    return new SharingDriver(this.#config);
  }
}
