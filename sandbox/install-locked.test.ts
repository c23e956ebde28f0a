import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { lockOf } from "../scripts/lock-of.ts";
import { freePort } from "./free-port.ts";
import { installLocked } from "./install-locked.ts";

/** Real npm, and a registry on loopback. Its one package has an install script, and writes down what it is loaded with. */
async function setUp() {
  const home = mkdtempSync(join(tmpdir(), "gavel-"));
  const manifest = { name: "tool", version: "1.0.0", scripts: { install: "touch ran" } };
  mkdirSync(join(home, "package"));
  writeFileSync(join(home, "package/package.json"), JSON.stringify(manifest));
  writeFileSync(join(home, "package/index.js"), 'require("fs").writeFileSync("env", JSON.stringify(process.env))');
  const tarball = execFileSync("tar", ["-cz", "package"], { cwd: home });
  const integrity = `sha512-${createHash("sha512").update(tarball).digest("base64")}`;
  const server = createServer(({ url }, response) => {
    const versions = { "1.0.0": { ...manifest, dist: { tarball: `${registry}/tool.tgz` } } };
    response.end(url.endsWith(".tgz") ? tarball : JSON.stringify({ name: "tool", versions }));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const registry = `http://127.0.0.1:${server.address().port}`;
  onTestFinished(() => {
    server.close();
    rmSync(home, { recursive: true });
  });

  const cache = join(home, "cache");
  function install({ env = {}, entry = {}, ...rest } = {}) {
    const tool = { version: "1.0.0", integrity, hasInstallScript: true, dev: true, ...entry };
    return installLocked({
      lock: lockOf({ lockfileVersion: 3, packages: { "node_modules/tool": tool } }, "tool"),
      folder: join(cache, "tool"),
      native: "tool",
      env: { PATH: process.env.PATH, HOME: home, npm_config_registry: registry, ...env },
      ...rest,
    });
  }
  return { home, cache, install };
}

it("installs once when two run together, with no script and none of Gavel's secrets, and clears what an old run left", async () => {
  const { cache, install } = await setUp();
  for (const name of ["unfinished-old", "unfinished-new"]) mkdirSync(join(cache, name), { recursive: true });
  utimesSync(join(cache, "unfinished-old"), 0, 0);
  const env = { DISCORD_TOKEN: "SECRET", DEPLOYER_PRIVATE_KEY: "SECRET", RPC_URL: "SECRET", NODE_ENV: "production" };
  await Promise.all([install({ env }), install({ env })]);
  expect(readdirSync(cache)).toEqual(["tool", "unfinished-new"]);
  expect(readdirSync(join(cache, "tool/node_modules/tool"))).toEqual(["index.js", "package.json"]);
  expect(readFileSync(join(cache, "tool/env"), "utf8")).toMatch(/^(?!.*SECRET).*npm_config_registry/);
});

it("leaves nothing, and names the next step, when it fails", async () => {
  const { home, cache, install } = await setUp();
  const offline = { npm_config_registry: `http://me:SECRET@127.0.0.1:${await freePort()}` };
  await expect(install({ env: offline })).rejects.toThrow(
    /^npm could not fetch the packages \(ECONNREFUSED\)\. Check the network with "npm ping", and run this again\.$/,
  );
  const integrity = `sha512-${createHash("sha512").digest("base64")}`;
  await expect(install({ entry: { integrity } })).rejects.toThrow("EINTEGRITY");
  await expect(install({ env: { PATH: home } })).rejects.toThrow("npm is not on PATH");
  await expect(install({ native: "absent" })).rejects.toThrow("absent did not arrive whole");
  await expect(install({ folder: join(home, "package/index.js/tool") })).rejects.toThrow("Set XDG_CACHE_HOME");
  expect(readdirSync(cache)).toEqual([]);
});
