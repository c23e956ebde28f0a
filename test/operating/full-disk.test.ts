import { afterAll, beforeAll, expect, it } from "vitest";
import { cardSaying, cardsIn } from "../support/channel.ts";
import { deployGovernor } from "../support/governors.ts";
import { healthOf, METRICS_TOKEN } from "../support/health.ts";
import { spawnGavel, startProcess } from "../support/process.ts";
import { limitFileSize } from "../support/spoil-file.ts";
import { startSurroundings } from "../support/stage.ts";

const WORDS = "The disk that holds Gavel's database refuses";
let around, gavel;

beforeAll(async () => {
  around = await startSurroundings({ METRICS_TOKEN });
  gavel = await startProcess(around);
});
afterAll(async () => {
  await gavel.kill();
  await around.close();
});

it("names a disk that takes no more in the log, /readyz, /metrics and replies, and goes on once it does", async () => {
  const { problems, metrics } = healthOf(around);
  const dao = await deployGovernor(around.chain.url, "oz5");
  const { channel, member } = await around.server(dao.address);
  await expect.poll(problems).toEqual([]);

  limitFileSize(gavel.child.pid, 1024);
  await dao.propose({ description: "# Made on a bad day" });
  await expect.poll(problems).toEqual([expect.stringContaining(WORDS)]);
  expect(await metrics()).toMatch(/^gavel_database_up 0$.*^gavel_database_fault\{cause="disk"\} 1$/ms);
  expect((await member.command(channel, "link")).text).toContain(`Tell whoever runs it: ${WORDS}`);
  await gavel.says(`"cause":"disk","msg":"${WORDS}`);

  limitFileSize(gavel.child.pid, "unlimited");
  await cardSaying(channel, "Made on a bad day");
  await expect.poll(problems).toEqual([]);
  await gavel.says("The database works again");
  expect(cardsIn(channel)).toHaveLength(1);
  expect(await metrics()).toMatch(/^gavel_database_up 1$/m);
});

it("has doctor name such a disk", async () => {
  const limited = [
    "prlimit",
    "--fsize=100000",
    process.execPath,
    new URL("../../cli/gavel.ts", import.meta.url).pathname,
  ];
  const { code, output } = await spawnGavel(["doctor"], around.env, around.folder, limited).ended;
  expect([code, output]).toEqual([1, expect.stringMatching(/FAIL +Database +The disk that holds .* may be full/)]);
});
