import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

/** Installs the packages of a folder that is kept apart from Gavel's own, unless the `wanted` one is there. */
export function installOnce(folder: URL, wanted: string): void {
  if (existsSync(new URL(`node_modules/${wanted}/package.json`, folder))) return;
  execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: folder, stdio: [0, 2, 2] });
}
