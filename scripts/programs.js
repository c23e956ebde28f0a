import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/**
 * Every file on PATH that has one of these names, in their order.
 * @param {string[]} names
 */
export function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).filter((path) => existsSync(path));
}

/**
 * Installs Debian's packages in the background, where that needs no password. Elsewhere it does nothing.
 * @param {string[]} packages
 */
export async function installFromDebian(packages) {
  if (packages.length === 0 || process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) return;
  // One by one, since a system that derives from Debian may lack one of them.
  const installs = packages.map((name) => `apt-get install -y -qq --no-install-recommends ${name}`);
  const script = ["apt-get update -qq", ...installs].join("; ");
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  await once(spawn("sh", ["-c", script], { env, stdio: ["ignore", "inherit", "inherit"] }), "close");
}
