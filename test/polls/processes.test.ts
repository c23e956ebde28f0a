import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { freePort } from "../../sandbox/free-port.ts";
import { noteSaying, notesIn } from "../support/channel.ts";
import { ENGINE } from "../support/database.ts";
import { DAY_MS, withPolls } from "../support/polls.ts";
import { startProcess, startProcessWithClocks } from "../support/process.ts";
import { startSurroundings } from "../support/stage.ts";

const around = await startSurroundings({}, { patienceMs: 21_000 });
afterAll(() => around.close());

it("keeps every acknowledged vote through a kill, in as many processes as can share the database, and takes none after a close that it slept through", async () => {
  const running = [await startProcess(around)];
  if (ENGINE === "postgres") running.push(await startProcess(around, { PORT: `${await freePort()}` }));
  const killAll = () => Promise.all(running.splice(0).map((gavel) => gavel.kill()));
  onTestFinished(killAll);

  const { guild, channel, member, open } = withPolls(around, await around.server());
  const voters = Array.from({ length: 60 }, (_, at) => guild.createMember(`voter${at}`));
  const { card, file } = await open({ weight: "member", duration: "1 day" });
  const [early, late] = [voters.slice(0, 20), voters.slice(20)];
  await Promise.all(early.flatMap((voter) => [voter.click(card, "1. Oak"), voter.click(card, "1. Oak")]));

  let acknowledged = 0;
  for (const voter of late) {
    const onReply = ({ text }) => {
      if (text.includes("You voted") && ++acknowledged === 10) void killAll();
    };
    // Those that the kill leaves without an answer fail when the stand-in closes.
    voter.click(card, "2. Ash").then(onReply, () => {});
  }
  await expect.poll(() => running).toEqual([]);
  await sleep(200);

  running.push(await startProcessWithClocks(around, 2 * DAY_MS));
  const tried = await member.command(channel, "vote", { proposal: card.embeds[0].title.split(" ")[0], choice: "elm" });
  expect(tried.text).toContain("is closed");
  await noteSaying(channel, "Closed");
  const { result, closedAt, poll } = await file();
  const [oak, ash, elm] = result.scores.map(({ score }) => Number(score));
  expect([oak, elm, closedAt]).toEqual([20, 0, poll.closesAt]);
  expect(ash).toBeGreaterThanOrEqual(acknowledged);
  expect(ash).toBeLessThanOrEqual(late.length);
  expect(notesIn(channel)).toHaveLength(1);
});
