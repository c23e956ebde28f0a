import { once } from "node:events";
import { createServer } from "node:http";
import { REST } from "discord.js";
import { afterAll, beforeAll, expect, it } from "vitest";
import { connectDiscord } from "../../bot/runtime/discord/connect.ts";
import { readLoginLimit } from "../../bot/runtime/discord/login-limit.ts";
import { checkDiscord } from "../../cli/doctor/check-discord.ts";
import { createLog } from "../../cli/log.ts";
import { startDiscord } from "../../sandbox/discord/start-discord.ts";

const DAY = 86_400_000;
let discord, front, apiUrl, limit;

// The stand-in, but for its count of logins.
beforeAll(async () => {
  discord = await startDiscord();
  front = createServer(async ({ url, headers: { authorization } }, response) => {
    const body = await (await fetch(new URL(url, discord.apiUrl), { headers: { authorization } })).json();
    Object.assign(body.session_start_limit ?? {}, limit);
    response.setHeader("content-type", "application/json").end(JSON.stringify(body));
  });
  await once(front.listen(0, "127.0.0.1"), "listening");
  apiUrl = `http://127.0.0.1:${front.address().port}${new URL(discord.apiUrl).pathname}`;
});
afterAll(async () => {
  front.close().closeAllConnections();
  await discord.close();
});

it.each([1, 16])(
  "keeps 50 logins through a day of instant crashes on %i shards, and never waits long",
  async (shards) => {
    const rest = new REST({ api: apiUrl, globalRequestsPerSecond: Infinity }).setToken(discord.token);
    const waits = [];
    for (limit = { remaining: 600, reset_after: DAY }; limit.reset_after > 0; limit.remaining -= shards) {
      const { waitMs } = await readLoginLimit(rest, shards);
      waits.push(waitMs);
      limit.reset_after -= waitMs;
    }
    expect(limit.remaining).toBeGreaterThanOrEqual(50);
    expect(waits[0]).toBe(0);
    expect(Math.max(...waits)).toBeLessThan(shards * 4 * 60_000);
  },
);

it("does not log in while only the reserve is left, says why, and does once the count starts again", async () => {
  limit = { remaining: 50, reset_after: 10 };
  const lines = [];
  const log = createLog("info", {}, { write: (line) => lines.push(line) });
  let connected = false;
  const connecting = connectDiscord({ token: discord.token, apiUrl }, log).finally(() => (connected = true));
  await expect.poll(() => connected || lines.length).toBeGreaterThan(1);
  expect([connected, lines[0]]).toEqual([false, expect.stringContaining("50 of the 1000 logins")]);
  limit = {};
  await (await connecting).close();
});

it.each([
  [400, ["ok", "warn", "ok"]],
  [50, ["FAIL"]],
])("has doctor tell of %i logins left, without waiting", async (remaining, levels) => {
  limit = { remaining, reset_after: DAY };
  const findings = await checkDiscord({ DISCORD_TOKEN: discord.token, DISCORD_API_URL: apiUrl }, []);
  expect(findings.map(({ level }) => level)).toEqual(levels);
  expect(findings.find(({ level }) => level !== "ok").text).toContain(`${remaining} of the 1000 logins`);
});
