import { chromium } from "playwright-core";
import { findChromium } from "../../scripts/chromium.js";

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

export const PHONE = { width: 390, height: 844 };

/** Real Chromium that can reach loopback and nothing else. */
export function launchBrowser() {
  return chromium.launch({ executablePath: findChromium(), args: OFFLINE });
}
