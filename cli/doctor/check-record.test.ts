import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { openDatabase } from "../../db/database.ts";
import { newFolder } from "../../test/support/folder.ts";
import { checkRecord } from "./check-record.ts";

const GOVERNOR = `0x${"1".repeat(40)}`;

it("lists gaps and what the audit found, up to a screenful", async () => {
  const file = join(newFolder(), "gavel.db");
  const db = await openDatabase(file);
  onTestFinished(db.close);
  const daoId = await db.daos.add({ chainId: 8453, address: GOVERNOR, ids: "counted", caveats: [] }, 100);
  await db.follows.set("1", daoId, "10", 100);
  const report = async () => (await checkRecord(file)).map(({ level, text }) => `${level} ${text}`);
  expect(await report()).toEqual([expect.stringMatching(/^ok It has no gaps/)]);

  await db.gaps.add(8453, { from: 200, to: 800 });
  await db.findings.add(daoId, "votes", [7n]);
  expect(await report()).toEqual([
    expect.stringMatching(/^warn Blocks 200 to 800 of Base have not been read.* add a URL/),
    expect.stringContaining(`warn ${GOVERNOR} on Base: The listed votes on #7 do not add up`),
  ]);

  for (let gap = 1; gap <= 10; gap++) await db.gaps.add(8453, { from: gap * 1000, to: gap * 1000 });
  expect((await report()).slice(10)).toEqual([expect.stringContaining("2 more warnings")]);
});
