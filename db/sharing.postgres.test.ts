import { readdirSync } from "node:fs";
import { expect, inject, it, onTestFinished } from "vitest";
import { freePort } from "../sandbox/free-port.ts";
import { askPostgres, newDatabase } from "../test/support/database.ts";
import { enterNewFolder } from "../test/support/folder.ts";
import { seedDao } from "../test/support/seed-stores.ts";
import { startTcpProxy } from "../test/support/tcp-proxy.ts";
import { restore } from "./backup.ts";
import { withConnection } from "./connection.ts";
import { openDatabase } from "./database.ts";
import { inspectDatabase } from "./inspect.ts";
import { alone, migrate } from "./migrate.ts";

const server = new URL(inject("postgres"));
const admin = (statement) => askPostgres(`${inject("postgres")}/postgres`, statement);

async function open(url, onBackup) {
  const db = await openDatabase(url, onBackup);
  onTestFinished(db.close);
  return db;
}

/** One process that can be cut off, and another that cannot. */
async function pair() {
  const url = await newDatabase();
  const proxy = await startTcpProxy(url);
  const [far, near] = [await open(proxy.url), await open(url)];
  onTestFinished(proxy.close);
  return { proxy, far, near };
}

it("migrates once, after one backup, when several start together", async () => {
  enterNewFolder();
  const url = await newDatabase();
  await withConnection(url, (connection) => alone(connection, (within) => migrate(within, 0, 2)));
  await Promise.all([1, 2, 3, 4].map(() => open(url)));
  expect(readdirSync("data")).toEqual([expect.stringContaining("format-2")]);
});

it("gives a lock to one process, until it lets go or its connection ends", async () => {
  const { proxy, far, near } = await pair();
  const holders = async () => [await far.locks.hold("job"), await near.locks.hold("job")];
  expect([await holders(), await holders()]).toEqual(Array(2).fill([true, false]));
  await far.locks.release("job");
  expect([await near.locks.hold("job"), await far.locks.hold("job")]).toEqual([true, false]);

  expect(await far.locks.hold("other")).toBe(true);
  proxy.cut();
  await expect.poll(() => near.locks.hold("other")).toBe(true);
  await expect.poll(() => far.locks.hold("other")).toBe(false);
});

it("frees the lock and the open transaction of a process that falls silent, and keeps a quiet one's lock", async () => {
  const { proxy, far, near } = await pair();
  await near.locks.hold("quiet");
  await far.locks.hold("job");
  const { promise: silenced, resolve } = Promise.withResolvers();
  const lost = far
    .transaction(async ({ settings }) => {
      await settings.keep("name", "far");
      resolve(proxy.silence());
    })
    .catch(() => "failed");
  await silenced;
  const belief = far.locks.hold("job").catch(() => "lost");

  expect(await near.transaction(({ settings }) => settings.keep("name", "near"))).toBe("near");
  await expect.poll(() => near.locks.hold("job")).toBe(true);
  expect(await Promise.race([belief, "still hoping"])).toBe("lost");
  proxy.mend();
  expect(await lost).toBe("failed");
  await expect.poll(() => far.locks.hold("quiet")).toBe(false);
});

it("lets the transactions of two processes take turns", async () => {
  const { far, near } = await pair();
  const increase = (db) =>
    db.transaction(async ({ cursors }) => {
      await cursors.set(1, { block: ((await cursors.get(1))?.block ?? 0) + 1, settled: 0, time: 0 });
    });
  await Promise.all(Array(15).fill([far, near]).flat().map(increase));
  expect((await near.cursors.get(1)).block).toBe(30);
});

it("restores into no database that has anything in it", async () => {
  enterNewFolder();
  await seedDao(await open("source.db"), 1);
  const url = await newDatabase();
  const db = await open(url);
  await expect(restore("source.db", url)).rejects.toThrow("is not empty");
  expect(await db.daos.chainIds()).toEqual([]);
});

const UNUSABLE = {
  "cannot connect to PostgreSQL (ECONNREFUSED)": async (url) =>
    url.replace(`:${server.port}/`, `:${await freePort()}/`),
  "refused the user or password": (url) => url.replace(server.password, `${server.password}-not`),
  "host, port and password in DATABASE_URL": (url) => url.replace(server.password, `${server.password}#/?`),
  "does not exist": (url) => `${url}_not`,
  "Check sslmode": (url) => `${url}?sslmode=verify-full`,
  "can only be read": async (url) => {
    await (await openDatabase(url)).close();
    await admin(`alter database ${new URL(url).pathname.slice(1)} set default_transaction_read_only = on`);
    return url;
  },
  "may not make or change tables": async (url) => {
    await admin(`create user guest password '${server.password}'`);
    return url.replace("//gavel:", "//guest:");
  },
  "encoding is LATIN1": async () => {
    await admin("create database latin encoding 'LATIN1' template template0");
    return `${inject("postgres")}/latin`;
  },
};

it.each(Object.entries(UNUSABLE))("says '%s', and not the password", async (words, spoil) => {
  const url = await spoil(await newDatabase());
  for (const attempt of [openDatabase, inspectDatabase]) {
    const error = await attempt(url).catch((thrown) => thrown);
    expect(error).toMatchObject({ name: "Refusal", message: expect.stringContaining(words) });
    expect(error.message).not.toContain(server.password);
  }
});
