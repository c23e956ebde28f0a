import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { npm } from "./npm.js";
import { installFromDebian, onPath } from "./programs.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** The browser for tests: `CHROMIUM_PATH`, one on PATH, or the one that Playwright downloaded. */
export function findChromium() {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROMIUM_PATH names ${chosen}, which does not exist.`);
  return chosen || [...onPath(...NAMES), chromium.executablePath()].find((path) => existsSync(path));
}

export function ensureChromium() {
  if (!findChromium()) installFromDebian("chromium", "fonts-noto-color-emoji");
  if (!findChromium()) npm(["exec", "--", "playwright-core", "install", "chromium"]);
}
