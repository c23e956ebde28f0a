// Runs before `npm start`, `npm run demo` and `npm test`, on whatever Node the machine has: installs and builds
// only what is missing or out of date.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { findChromium, machineChromium } from "./chromium.js";
import { npm, root } from "./npm.js";
import { findPostgres } from "./postgres.js";
import { installFromDebian } from "./programs.js";

const SOURCES = ["contracts", "ignition", "governance", "chain", "db", "bot", "commands", "web", "cli", "sandbox"];

/** @param {string} path */
function changedAt(path) {
  return existsSync(path) ? statSync(path).mtimeMs : 0;
}

/** @param {string} folder */
function install(folder) {
  const installed = changedAt(join(folder, "node_modules/.package-lock.json"));
  if (installed < changedAt(join(folder, "package-lock.json"))) npm(["ci", "--no-audit", "--no-fund"], folder);
}

/** @param {string} folder */
function newestIn(folder) {
  const files = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
  return Math.max(...files.map((file) => changedAt(join(root, folder, file))));
}

function missingPackages() {
  return [
    ...(machineChromium() ? [] : ["chromium-headless-shell", "fonts-noto-color-emoji"]),
    ...(findPostgres() ? [] : ["postgresql"]),
  ];
}

const forTests = process.argv.includes("--tests");
const programs = installFromDebian(forTests ? missingPackages() : []);

install(root);
if (changedAt(join(root, "dist/cli/gavel.js")) < Math.max(...SOURCES.map(newestIn))) npm(["run", "build"]);

if (forTests) {
  install(join(root, "test/third-party"));
  await programs;
  if (!findChromium()) npm(["exec", "--", "playwright-core", "install", "chromium"]);
}
