import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort } from "../../sandbox/free-port.ts";
import { findPostgres } from "../../scripts/postgres.js";

const NOBODY = 65_534;
const PASSWORD = "correct-horse-battery";

const program = (name) => join(findPostgres(), name);

/** Vitest's global setup: one real PostgreSQL for the run, with its own folder and port. */
export default async function startPostgres(project) {
  const folder = mkdtempSync(join(tmpdir(), "gavel-postgres-"));
  // PostgreSQL will not run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
  const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: "C" } };

  writeFileSync(join(folder, "password"), PASSWORD, { mode: 0o644 });
  // Most installations sort text by a language's rules, where SQLite sorts by bytes.
  const text = ["--encoding=UTF8", "--locale-provider=icu", "--icu-locale=en-US"];
  const access = ["--username=gavel", "--pwfile=password", "--auth=password"];
  execFileSync(program("initdb"), ["-D", "data", "--no-sync", ...text, ...access], options);

  const port = await freePort();
  const settings = [`--port=${port}`, "--listen_addresses=127.0.0.1", "--unix_socket_directories=", "--fsync=off"];
  const server = spawn(program("postgres"), ["-D", "data", ...settings], options);
  const ended = once(server, "close");
  let log = "";
  await new Promise((resolve, reject) => {
    server.stderr.on("data", (chunk) => {
      log = `${log}${chunk}`.slice(-2000);
      if (log.includes("ready to accept connections")) resolve(undefined);
    });
    ended.then(() => reject(new Error(`PostgreSQL did not start:\n${log}`)), reject);
  });
  project.provide("postgres", `postgres://gavel:${PASSWORD}@127.0.0.1:${port}`);

  return async () => {
    server.kill("SIGINT");
    await ended;
    rmSync(folder, { recursive: true, force: true });
  };
}
