import type { CompiledQuery, DatabaseConnection, Dialect, Driver } from "kysely";

/** Runs one step of a driver's work. It may refuse to, or fail with another error than the step's. */
export type Guard = <Result>(step: () => Promise<Result>, query?: CompiledQuery) => Promise<Result>;

function watchedDriver(driver: Driver, guard: Guard): Driver {
  const watched = new WeakSet<DatabaseConnection>();

  /** In place, because a driver knows its connections by identity, and begins and commits through them. */
  function watch(connection: DatabaseConnection): DatabaseConnection {
    if (watched.has(connection)) return connection;
    watched.add(connection);
    const execute = connection.executeQuery.bind(connection);
    connection.executeQuery = (query, options) =>
      // A transaction that could not be left would outlast the fault.
      query.sql === "rollback" ? execute(query, options) : guard(() => execute(query, options), query);
    return connection;
  }

  return {
    init: (options) => driver.init(options),
    acquireConnection: async (options) => watch(await guard(() => driver.acquireConnection(options))),
    beginTransaction: (connection, settings) => driver.beginTransaction(connection, settings),
    commitTransaction: (connection) => driver.commitTransaction(connection),
    // This fails only where the transaction has ended already, and its error would hide the one that says why.
    rollbackTransaction: (connection) => driver.rollbackTransaction(connection).catch(() => {}),
    releaseConnection: (connection, options) => driver.releaseConnection(connection, options),
    destroy: (options) => driver.destroy(options),
  };
}

/** The same dialect, with every connection and statement going through `guard`. */
export function watchedDialect(dialect: Dialect, guard: Guard): Dialect {
  return {
    createDriver: () => watchedDriver(dialect.createDriver(), guard),
    createQueryCompiler: () => dialect.createQueryCompiler(),
    createAdapter: () => dialect.createAdapter(),
    createIntrospector: (db) => dialect.createIntrospector(db),
  };
}
