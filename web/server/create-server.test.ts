import { readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { Refusal } from "../../governance/refusal.ts";
import { CONFIRMED, createScriptedServer, TRANSACTION } from "../../test/support/scripted-signing.ts";
import { PER_MINUTE } from "./limits.ts";
import { PAGE_ROOT } from "./pages.ts";

const readiness = { ready: true, problems: [] };
const { app, addLink, logged } = await createScriptedServer({ readiness: () => readiness });
afterAll(() => app.close());

const account = `0x${"ab".repeat(20)}`;
const signer = { account, chainId: 1 };
const post = (token, call, payload, rest = {}) =>
  app.inject({ method: "POST", url: `/s/${token}/${call}`, payload, ...rest });

it("is alive while it is not ready, and names the problems", async () => {
  expect((await app.inject("/readyz")).statusCode).toBe(200);
  Object.assign(readiness, { ready: false, problems: ["Discord is not connected."] });
  const response = await app.inject("/readyz");
  expect([response.statusCode, response.json().problems]).toEqual([503, ["Discord is not connected."]]);
  expect((await app.inject("/healthz")).statusCode).toBe(200);
});

describe("a link's page", () => {
  it("can be fetched twice, sets no cookie and asks for no step", async () => {
    const link = addLink();
    const first = await app.inject(`/s/${link.token}`);
    const second = await app.inject(`/s/${link.token}/?utm_source=wallet`);
    expect([first.statusCode, second.body, link.signers]).toEqual([200, first.body, []]);
    expect(first.headers).toMatchObject({
      "cache-control": "no-store",
      "x-robots-tag": "noindex, nofollow",
      "referrer-policy": "no-referrer",
    });
    expect(first.headers).not.toHaveProperty("set-cookie");
  });

  it("names no other site but Safe, as its frame, and does not insist on https", async () => {
    const { headers } = await app.inject(`/s/${addLink().token}`);
    const policy = headers["content-security-policy"];
    expect(policy.split(";").filter((rule) => rule.includes("//"))).toEqual([
      "frame-ancestors https://app.safe.global",
    ]);
    expect(policy).toContain("default-src 'none'");
    expect(policy).not.toMatch(/unsafe|upgrade/);
    expect(Object.keys(headers).join()).not.toMatch(/strict-transport|x-frame/);
  });

  it.each([
    ["expired", "unknown", "This link has expired"],
    ["missing", "", "incomplete or was changed"],
    ["too long", "a".repeat(2000), "incomplete or was changed"],
    ["followed by a bracket", "abc)", "incomplete or was changed"],
    ["cut off in an escape", "abc%E2%8", "incomplete or was changed"],
  ])("explains a token that is %s", async (_, token, words) => {
    const response = await app.inject(`/s/${token}`);
    expect([response.statusCode, response.headers["content-type"]]).toEqual([400, "text/html; charset=utf-8"]);
    expect(response.body).toContain(words);
  });

  it("loads from under the public URL's path, and runs extra scripts first", async () => {
    const other = await createScriptedServer({
      publicUrl: "https://dao.example/gavel/",
      pageScripts: ["/extra.js"],
      extend: (server) => server.get("/extra.js", async () => "extra"),
    });
    const { body, headers } = await other.app.inject(`/s/${other.addLink().token}`);
    expect(body).toMatch(/defer src="\/extra\.js".*type="module" src="\/gavel\/assets\//s);
    expect(headers).toHaveProperty("strict-transport-security");
    expect((await other.app.inject("/extra.js")).body).toBe("extra");
  });
});

describe("the page's calls", () => {
  it("pass on checked bodies, in lower case", async () => {
    const link = addLink();
    const step = await post(link.token, "next", { account: `0x${"AB".repeat(20)}`, chainId: 1, other: 1 });
    const progress = await post(link.token, "progress", { account, ticket: "t", signature: "0x" });
    expect([step.json(), progress.json()]).toEqual([TRANSACTION, CONFIRMED]);
    expect([link.signers, link.attempts]).toEqual([[signer], [{ account, ticket: "t", signature: "0x" }]]);
  });

  it.each([
    ["next", { account: "0x12", chainId: 1 }, 400, "bad_request", "account"],
    ["next", "{", 400, "bad_request", "JSON"],
    ["progress", { account, ticket: "t", hash: "0x12" }, 400, "bad_request", "hash"],
    ["progress", { account, ticket: "t".repeat(200_000) }, 413, "too_large", "128 KB"],
    ["other", {}, 404, "not_found", "nothing at this address"],
    ["next", signer, 400, "refused", "You already voted."],
  ])("fail in one shape (%#)", async (call, payload, status, code, words) => {
    const { token } = addLink({ next: new Refusal("You already voted.") });
    const response = await post(token, call, payload, { headers: { "content-type": "application/json" } });
    expect(response.statusCode).toBe(status);
    expect(response.json()).toEqual({ error: { code, message: expect.stringContaining(words) } });
  });

  it("are limited for each address, which a header cannot change unless the proxy is trusted", async () => {
    const { token } = addLink();
    const from = { remoteAddress: "127.0.0.2" };
    const allowed = await Promise.all(Array.from({ length: PER_MINUTE.next }, () => post(token, "next", signer, from)));
    expect(allowed.every(({ statusCode }) => statusCode === 200)).toBe(true);

    const over = await post(token, "next", signer, { ...from, headers: { "x-forwarded-for": "127.0.0.3" } });
    expect([over.statusCode, over.json().error.code]).toEqual([429, "rate_limited"]);
    expect((await post(token, "next", signer)).statusCode).toBe(200);
    expect((await post(token, "progress", { account, ticket: "t" }, from)).statusCode).toBe(200);
  });
});

it("logs a fault, shows none of it, and never logs a token or an RPC URL", async () => {
  const link = addLink();
  link.view = link.next = new Error(`socket hang up at https://rpc.example/secret-key for ${link.token}`);
  for (const response of [await app.inject(`/s/${link.token}`), await post(link.token, "next", signer)]) {
    expect(response.statusCode).toBe(500);
    expect(response.body).toContain("Try again in a minute");
    expect(response.body).not.toContain("hang up");
  }
  for (const path of ["s/#/missing", "s/#%zz", "x/#", "assets/#", "assets/#%00", "healthz?#"]) {
    await app.inject(`/${path.replace("#", link.token)}`);
  }
  expect(logged.join()).toContain("socket hang up");
  expect(logged.join()).not.toContain("secret");
});

it("lets Safe read the manifest, and its icon, under a link", async () => {
  const response = await app.inject("/s/any/manifest.json");
  const icon = await app.inject(new URL(response.json().icons[0].src).pathname);
  expect([response.json().name, response.headers["access-control-allow-origin"]]).toEqual(["Gavel", "*"]);
  expect([icon.statusCode, icon.headers["cross-origin-resource-policy"]]).toEqual([200, "cross-origin"]);
});

it("sends at most 50 KB of JavaScript up front, compressed and cached for good", async () => {
  const chunks = JSON.parse(readFileSync(`${PAGE_ROOT}chunks.json`, "utf8"));
  const withImports = (key) => [chunks[key].file, ...(chunks[key].imports ?? []).flatMap(withImports)];
  let bytes = 0;
  for (const file of new Set(withImports("sign/main.tsx"))) {
    const { headers, rawPayload } = await app.inject({ url: `/${file}`, headers: { "accept-encoding": "gzip" } });
    expect(headers).toMatchObject({
      "content-encoding": "gzip",
      "cache-control": expect.stringContaining("immutable"),
    });
    bytes += rawPayload.length;
  }
  expect(bytes).toBeLessThanOrEqual(50_000);
});
