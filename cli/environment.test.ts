import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { beforeEach, expect, it } from "vitest";
import { enterNewFolder } from "../test/support/folder.ts";
import { readConfig } from "./config.ts";
import { readEnvironment } from "./environment.ts";

beforeEach(() => {
  const before = process.env;
  process.env = {};
  enterNewFolder();
  return () => {
    process.env = before;
  };
});

it.each([
  ["plain", "PORT=80\nHOST=::\n", "utf8"],
  ["with a BOM and CRLF", "\ufeffPORT=80\r\nHOST=::\r\n", "utf8"],
  ["as UTF-16", "\ufeffPORT=80\r\nHOST=::", "utf16le"],
  ["like code", "export port = \"80\";\nHost='::' ;", "utf8"],
  ["with notes", "My settings\n# PORT=1\nPORT=80 # web\n\nHOST=::", "utf8"],
])("reads a .env that is written %s", (_how, text, encoding) => {
  writeFileSync(".env", text, encoding);
  expect(readEnvironment()).toEqual({ PORT: "80", HOST: "::" });
});

it("prefers the environment, unless that is blank", () => {
  Object.assign(process.env, { PORT: "1", HOST: "" });
  writeFileSync(".env", "PORT=2\nHOST=::");
  expect(readEnvironment()).toEqual({ PORT: "1", HOST: "::" });
});

it("does without a .env, and says so when one cannot be read", () => {
  expect(readEnvironment()).toEqual({});
  mkdirSync(".env");
  expect(readEnvironment).toThrow("The file .env could not be read (EISDIR)");
});

it("asks for only the token when given the example", () => {
  copyFileSync(new URL("../.env.example", import.meta.url), ".env");
  expect(() => readConfig(readEnvironment())).toThrow(/:\n {2}DISCORD_TOKEN is required.*$/);
});
