import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { onPath } from "./programs.js";

/** The headless shell comes first, since it takes half the processor time. */
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** The browser at `CHROMIUM_PATH`, or one on PATH. This can be asked before any package is installed. */
export function machineChromium() {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROMIUM_PATH names ${chosen}, which does not exist.`);
  return chosen || onPath(...NAMES)[0];
}

/** The browser for tests: the machine's, or the one that Playwright downloaded. */
export function findChromium() {
  /** @type {typeof import("playwright-core")} */
  const { chromium } = createRequire(import.meta.url)("playwright-core");
  return machineChromium() ?? [chromium.executablePath()].find((path) => existsSync(path));
}
