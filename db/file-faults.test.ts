import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import Sqlite from "better-sqlite3";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { enterNewFolder } from "../test/support/folder.ts";
import { MEMBER } from "../test/support/seed-stores.ts";
import { pageOf, zeroPage } from "../test/support/spoil-file.ts";
import { backUp, restore } from "./backup.ts";
import { claimDatabase } from "./connection.ts";
import { isDatabaseFault, openDatabase } from "./database.ts";
import { inspectDatabase } from "./inspect.ts";

const FILE = "gavel.db";

/** As `gavel start` opens it. */
async function start() {
  const release = await claimDatabase(FILE);
  const db = await openDatabase(FILE).catch((error) => Promise.reject(error).finally(release));
  const stop = () => db.close().then(release);
  onTestFinished(stop);
  return { db, stop };
}

async function used() {
  enterNewFolder();
  const { db, stop } = await start();
  await db.wallets.link(MEMBER, "0xa", 5);
  await backUp(FILE, "backup.db");
  return { db, stop };
}

describe("a file that was spoilt while Gavel was stopped", () => {
  function leaveNoTables() {
    truncateSync(FILE);
    new Sqlite(FILE).exec("vacuum").close();
  }

  function makeReadOnly() {
    // SQLite's own mark of a file that it may only read, since file modes do not hold root back.
    writeFileSync(FILE, readFileSync(FILE).fill(3, 18, 19));
  }

  it.each([
    ["a zeroed page", () => zeroPage(FILE, pageOf(FILE, "votes")), "gavel.db is damaged"],
    ["a zeroed first page", () => zeroPage(FILE, 0), "gavel.db is damaged"],
    ["half of it gone", () => truncateSync(FILE, readFileSync(FILE).length / 2), "gavel.db is damaged"],
    ["nothing in it", () => truncateSync(FILE), "gavel.db is empty, but Gavel has run on it before"],
    ["no tables", leaveNoTables, "gavel.db is empty, but"],
    ["no file", () => rmSync(FILE), "gavel.db is missing, but Gavel has run on it before"],
  ])("with %s is named by start, doctor and backup, and can be restored", async (_how, spoil, words) => {
    await (await used()).stop();
    spoil();
    for (const attempt of [start, () => inspectDatabase(FILE), () => backUp(FILE, "copy.db"), start]) {
      await expect(attempt()).rejects.toThrow(new RegExp(`^${words}.*gavel restore`));
    }
    expect(readdirSync(".").filter((name) => name.startsWith("copy"))).toEqual([]);
    await restore("backup.db", FILE);
    expect(await (await start()).db.wallets.of(MEMBER)).toEqual(["0xa"]);
  });

  it("so that it can only be read is named by start and doctor", async () => {
    await (await used()).stop();
    makeReadOnly();
    for (const attempt of [start, () => inspectDatabase(FILE)]) await expect(attempt()).rejects.toThrow("read-only");
  });

  it("starts anew once the operator has deleted what the refusal names", async () => {
    await (await used()).stop();
    truncateSync(FILE);
    const { message } = await start().catch((error) => error);
    rmSync(/delete (.*)\.$/.exec(message)[1]);
    expect(await (await start()).db.wallets.of(MEMBER)).toEqual([]);
  });

  it("keeps the log of a crash through a refusal, and out of what is restored", async () => {
    const { db } = await used();
    await db.wallets.link(MEMBER, "0xb", 6);
    copyFileSync(`${FILE}-wal`, "crashed.db-wal");
    writeFileSync("crashed.db", "");
    await expect(openDatabase("crashed.db")).rejects.toThrow("crashed.db is empty, but");
    expect(existsSync(`${await restore("backup.db", "crashed.db")}-wal`)).toBe(true);
    const restored = await openDatabase("crashed.db");
    onTestFinished(restored.close);
    expect(await restored.wallets.of(MEMBER)).toEqual(["0xa"]);
  });
});

describe("while Gavel runs", () => {
  it("a full file is named though it can be read, undoes its transaction whole, and mends", async () => {
    const pragma = vi.spyOn(Sqlite.prototype, "pragma");
    const { db } = await used();
    const [connection] = pragma.mock.contexts.filter(({ name, open }) => name === FILE && open);
    connection.pragma("max_page_count = 1");
    const error = await db
      .transaction(async ({ settings, wallets }) => {
        await wallets.link(MEMBER, "0xb", 6);
        await settings.keep("large", "x".repeat(100_000));
      })
      .catch((thrown) => thrown);
    expect([isDatabaseFault(error), error.code]).toEqual([true, "full"]);
    expect(await db.wallets.of(MEMBER)).toEqual(["0xa"]);
    expect(db.problem()).toMatch(/disk .* is full\. Make room/);

    connection.pragma("max_page_count = 100000");
    await expect.poll(db.problem).toBeNull();
    expect(error.mended.aborted).toBe(true);
  });

  it("a statement's own mistake is no fault of the database", async () => {
    const { db } = await used();
    await expect(db.links.addChallenge("no such link", { nonce: "n" })).rejects.toThrow("FOREIGN KEY");
    expect(db.problem()).toBeNull();
  });

  it("a zeroed page is found though nothing reads it, and forgotten once it is whole", async () => {
    const { db } = await used();
    const mend = zeroPage(FILE, pageOf(FILE, "departures"));
    await expect.poll(db.problem).toContain("is damaged");
    await expect(db.servers.markLeft("1", 5)).rejects.toMatchObject({ code: "damaged" });
    mend();
    await expect.poll(db.problem).toBeNull();
    await db.servers.markLeft("1", 5);
  });

  it("nothing is written to a file that was moved or replaced, until it is back", async () => {
    const { db } = await used();
    renameSync(FILE, "away.db");
    await expect.poll(db.problem).toContain("deleted or moved");
    copyFileSync("backup.db", FILE);
    await expect.poll(db.problem).toContain("Another file has taken the place");
    await expect(db.wallets.link(MEMBER, "0xb", 6)).rejects.toMatchObject({ code: "replaced" });
    renameSync("away.db", FILE);
    await expect.poll(db.problem).toBeNull();
    expect(await db.wallets.of(MEMBER)).toEqual(["0xa"]);
  });

  it("an emptied file is named, and not taken for new at the next start", async () => {
    const { db, stop } = await used();
    truncateSync(FILE);
    await expect.poll(db.problem).toContain("has been emptied");
    await stop();
    await expect(start()).rejects.toThrow(/gavel.db is (empty|damaged).*gavel restore/);
  });
});
