import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "dotenv";
import { expect, it } from "vitest";
import { z } from "zod";
import { readConfig } from "../../cli/config.ts";
import { notes } from "../../cli/setting-notes.ts";
import { settingsOf } from "../../test/release/support/surface.ts";
import { GENERATED_FILES } from "./generated.ts";
import { describeSetting, envExample } from "./settings.ts";

const ROOT = join(import.meta.dirname, "../..");
const LEAST = { DISCORD_TOKEN: "token", RPC_URL: "https://node.example" };

const uncommented = () => parse(envExample().replace(/^# (?=[A-Z_]+=)/gm, ""));

it.each(Object.entries(GENERATED_FILES))("%s is what the code says", async (path, make) => {
  const written = readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");
  expect(written, `${path} is out of date. Run \`npm run docs\``).toBe(await make());
});

it("lists every setting that `gavel start` and `gavel deploy` read, and no other", async () => {
  expect(Object.keys(uncommented()).sort()).toEqual(await settingsOf(ROOT, LEAST));
});

it("shows defaults that change nothing when they are set", () => {
  expect(readConfig({ ...uncommented(), ...LEAST })).toEqual(readConfig(LEAST));
});

it("refuses a setting with no description, or with a default that it cannot show", () => {
  expect(() => describeSetting("NEW", z.string())).toThrow("NEW has no description");
  const hidden = z.number().default(5).register(notes, { about: "New" });
  expect(() => describeSetting("NEW", hidden)).toThrow("NEW hides its default");
});
