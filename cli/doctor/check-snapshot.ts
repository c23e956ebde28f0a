import { headField } from "../../bot/sources/snapshot/hub/fields.ts";
import { HubTrouble, LIVE, MAIN_HUB, openHub, TROUBLE_WORDS } from "../../bot/sources/snapshot/hub/hub.ts";
import type { Config } from "../config.ts";
import { snapshotOptionsOf } from "../config.ts";
import type { Finding } from "./finding.ts";
import { findingsOn } from "./finding.ts";

const { ok, warn, fail } = findingsOn("Snapshot");

/** The hub is asked only where a space is followed, or where the operator has set something for it. */
export async function checkSnapshot(config: Config, followsSpace: boolean): Promise<Finding[]> {
  if (!followsSpace && !config.SNAPSHOT_API_KEY && config.SNAPSHOT_HUB_URL === MAIN_HUB) return [];
  const hub = openHub(
    { now: Date.now, uptime: () => performance.now() },
    snapshotOptionsOf(config),
    new AbortController().signal,
  );
  try {
    await hub.ask(LIVE, headField);
    return [ok(`Its hub answers, ${config.SNAPSHOT_API_KEY ? "and takes the API key" : "with no API key"}.`)];
  } catch (error) {
    if (!(error instanceof HubTrouble)) throw error;
    return [(error.trouble === "busy" ? warn : fail)(TROUBLE_WORDS[error.trouble])];
  }
}
