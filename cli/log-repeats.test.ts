import { expect, it, vi } from "vitest";
import { DatabaseFault } from "../db/fault.ts";
import { createLog } from "./log.ts";

it("says a line once a second, a fault of the database once a minute, and how often it came", () => {
  const clock = vi.spyOn(performance, "now");
  const lines = [];
  const log = createLog("info", {}, { write: (line) => lines.push(JSON.parse(line)) });
  const fault = new DatabaseFault("full", new AbortController().signal);
  for (const ms of [0, 10, 20, 1000, 60_000]) {
    clock.mockReturnValue(ms);
    log.error({ err: fault, channel: ms }, "Disk");
    for (const chain of [1, 2]) log.child({ chain }).warn({ err: new Error("Down") }, "Node");
  }
  const said = (wanted) =>
    lines.filter(({ msg, chain = 1 }) => msg === wanted && chain === 1).map((line) => line.repeats);
  expect([said("Disk"), said("Node"), lines.length]).toEqual([[undefined, 3], [undefined, 2, undefined], 8]);
});
