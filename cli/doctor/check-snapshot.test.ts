import { afterAll, beforeAll, expect, it } from "vitest";
import { startHub } from "../../test/support/snapshot-hub.ts";
import { readConfig } from "../config.ts";
import { checkSnapshot } from "./check-snapshot.ts";

let hub;
beforeAll(async () => {
  hub = await startHub({ apiKey: "the-right-key" });
});
afterAll(() => hub.close());

it.each([
  [undefined, undefined, "ok", "with no API key"],
  ["the-right-key", undefined, "ok", "takes the API key"],
  ["a-wrong-key", undefined, "FAIL", "Check SNAPSHOT_API_KEY"],
  [undefined, "down", "FAIL", "check SNAPSHOT_HUB_URL"],
  [undefined, "throttled", "warn", "set SNAPSHOT_API_KEY"],
])("with the key %s and a hub that is %s", async (SNAPSHOT_API_KEY, fault, level, words) => {
  hub.controls.fault = () => fault;
  // Without its path, as it is often typed.
  const SNAPSHOT_HUB_URL = new URL(hub.settings.SNAPSHOT_HUB_URL).origin;
  const config = readConfig({ DISCORD_TOKEN: "token", ...hub.settings, SNAPSHOT_HUB_URL, SNAPSHOT_API_KEY });
  expect(await checkSnapshot(config, true)).toMatchObject([{ level, text: expect.stringContaining(words) }]);
});
