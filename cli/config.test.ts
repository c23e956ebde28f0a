import { expect, it } from "vitest";
import { readConfig, readDatabaseUrl, SETTING_NAMES } from "./config.ts";
import { shardsOf } from "./shard-settings.ts";

const LEAST = { DISCORD_TOKEN: "token", RPC_URL: "https://node.example/key" };
const read = (settings) => readConfig({ ...LEAST, ...settings });

it("needs only a token and a node, and takes a blank setting as absent", () => {
  const config = readConfig({ ...Object.fromEntries(SETTING_NAMES.map((name) => [name, " "])), ...LEAST });
  expect(config).toEqual(readConfig(LEAST));
  expect(config).toMatchObject({
    PUBLIC_URL: "http://localhost:3000",
    HOST: "127.0.0.1",
    DATABASE_URL: "data/gavel.db",
  });
  expect([config.METRICS_TOKEN, shardsOf(config)]).toEqual([undefined, undefined]);
});

it.each([
  ["DISCORD_TOKEN", " Bot abc.def ", "abc.def"],
  ["RPC_URL", "https://a.example; wss://b.example ,https://a.example", ["https://a.example", "wss://b.example"]],
  ["PUBLIC_URL", "HTTPS://Vote.Example.org/gavel/", "https://vote.example.org/gavel"],
  ["PUBLIC_URL", "http://[::1]:8080", "http://[::1]:8080"],
  ["DATABASE_URL", "PostgreSQL://u:Pw@host/db", "postgresql://u:Pw@host/db"],
  ["DATABASE_URL", "C:\\gavel\\gavel.db", "C:\\gavel\\gavel.db"],
  ["TRUST_PROXY", "Loopback, 10.0.0.0/8 ::1", ["loopback", "10.0.0.0/8", "::1"]],
  ["DASHBOARD", "OFF", false],
  ["LOG_LEVEL", "Debug", "debug"],
])("reads %s=%s", (name, text, value) => {
  expect(read({ [name]: text })[name]).toEqual(value);
});

it.each([
  ["DISCORD_TOKEN", "two SECRET words"],
  ["RPC_URL", "node.example/SECRET"],
  ["PUBLIC_URL", "http://SECRET.example.org"],
  ["PUBLIC_URL", "https://user:SECRET@example.org"],
  ["PORT", "65536"],
  ["DATABASE_URL", "mysql://user:SECRET@host/db"],
  ["DATABASE_URL", "postgres:/user:SECRET@host/db"],
  ["LINK_SECRET", "SECRET"],
  ["METRICS_TOKEN", "SECRET"],
  ["POLL_INTERVAL_MS", "4s"],
  ["TRUST_PROXY", "true"],
  ["TRUST_PROXY", "10.0.0.0/33"],
  ["CONFIRMATIONS", "-1"],
  ["DISCORD_SHARD_COUNT", "0"],
  ["DISCORD_SHARDS", "0"],
])("refuses %s=%s by name, without quoting it", (name, text) => {
  expect(() => read({ [name]: text })).toThrow(new RegExp(`\\n  ${name} `));
  expect(() => read({ [name]: text })).not.toThrow(/\bSECRET/i);
});

it.each([
  [undefined, [0, 1, 2, 3]],
  ["2", [2]],
  ["[0, 3]", [0, 3]],
  ["1 - 3,2", [1, 2, 3]],
])("reads shards %s of four", (DISCORD_SHARDS, ids) => {
  expect(shardsOf(read({ DISCORD_SHARD_COUNT: "4", DISCORD_SHARDS }))).toEqual({ count: 4, ids });
});

it.each(["4", "3-1", "one", ",", "0-99999999999"])("refuses shards %s of four", (DISCORD_SHARDS) => {
  expect(() => read({ DISCORD_SHARD_COUNT: "4", DISCORD_SHARDS })).toThrow(/\n {2}DISCORD_SHARDS must/);
});

it("reads the database's URL alone", () => {
  expect(readDatabaseUrl({})).toBe("data/gavel.db");
  expect(() => readDatabaseUrl({ DATABASE_URL: "mysql://host" })).toThrow("DATABASE_URL must be a file path");
});
