import { expect, it, onTestFinished } from "vitest";
import { openDatabase } from "../../../db/database.ts";
import { createBoard } from "../../../test/sample-source/board.ts";
import { sink } from "./sink.ts";

const IDENTITY = {
  source: "board",
  ref: "board",
  name: "Board",
  noun: "board",
  chainId: 1,
  contracts: null,
  exactTimes: true,
};

it.each([
  ["reminds of a vote that is about to close", 2999, true],
  ["gives no reminder of one whose time is up, though its source still calls it open", 3001, false],
])("%s", async (_, seconds, isReminded) => {
  const db = await openDatabase(":memory:");
  onTestFinished(db.close);
  const daoId = await db.daos.addOther(IDENTITY, {}, 0);
  await db.follows.set("1", daoId, "2");
  const [dao, board] = [await db.daos.get(daoId), createBoard({})];
  board.ask("Which tree?", ["Oak", "Ash"], 3000);
  const report = board.report();
  for (const time of [report.time, report.time + seconds])
    await db.transaction((stores) => sink(stores, dao, { ...report, time }, 0));

  const kinds = [];
  for (let post = 1; post < 6; post++) kinds.push((await db.outbox.stillDue(post, 0))?.kind);
  expect(kinds).toContain("card");
  expect(kinds.includes("reminder")).toBe(isReminded);
});
