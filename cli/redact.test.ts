import { expect, it } from "vitest";
import { redactor } from "./redact.ts";

const KEY = "ab".repeat(32);

it.each([
  [
    { DISCORD_TOKEN: " Bot abc.defgh.ijk " },
    "sent abc.defgh.ijk twice: abc.defgh.ijk",
    "sent [hidden] twice: [hidden]",
  ],
  [{ RELAYER_PRIVATE_KEY: ` 0X${KEY}` }, `key=${KEY}`, "key=[hidden]"],
  [{ DEPLOYER_PRIVATE_KEY: KEY }, `key=0x${KEY}`, "key=0x[hidden]"],
  [{ LINK_SECRET: "a-long-secret", METRICS_TOKEN: "a-long-token" }, "a-long-secret a-long-token", "[hidden] [hidden]"],
  [{ RPC_URL: "https://node.example, https://node.example/v2/KEY" }, "at https://node.example/v2/KEY", "at [hidden]"],
  [{ DATABASE_URL: "postgres://u:pass@word@host/db" }, "postgres://u:pass@word@host/db pass@word", "[hidden] [hidden]"],
  [{}, `GET /s/${"x".repeat(48)}/next`, "GET /s/[hidden]/next"],
  [{}, `POST /c/${"x".repeat(48)}/save`, "POST /c/[hidden]/save"],
  [{}, `/webhooks/123/${"y".repeat(60)}/messages`, "/webhooks/123/[hidden]/messages"],
])("hides the secrets of %j", (env, text, safe) => {
  expect(redactor(env)(text)).toBe(safe);
});

it("leaves paths, routes and ordinary words alone", () => {
  const text = "data/gavel.db is on /s/:token for a test";
  expect(redactor({ DATABASE_URL: "data/gavel.db", DISCORD_TOKEN: "test", RPC_URL: "" })(text)).toBe(text);
});
