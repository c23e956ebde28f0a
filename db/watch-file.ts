import { type BigIntStats, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { codeOf } from "./classify-failure.ts";
import type { FaultCode } from "./fault.ts";
import { scanFile } from "./scan-file.ts";

/** A disk can spoil a file without changing its date. */
const SCAN_EVERY_MS = 6 * 3_600_000;
/** After a scan, rest this many times as long as it took, so that a large file is not being read all day. */
const REST_WHILE_SOUND = 100;
const REST_WHILE_DAMAGED = 10;

/** Watches for what an open SQLite connection does not notice: it goes on writing to a file that has been deleted. */
export function watchFile(given: string) {
  const [path, real] = [resolve(given), realpathSync(given)];
  const opened = statSync(path, { bigint: true });
  let scanned = { changed: opened.mtimeNs, at: performance.now(), tookMs: 0 };
  let harm: "damaged" | "emptied" | null = null;
  let scanning: Promise<void> | null = null;

  function scanIfDue({ mtimeNs }: BigIntStats): void {
    const at = performance.now();
    const rested = at - scanned.at >= scanned.tookMs * (harm ? REST_WHILE_DAMAGED : REST_WHILE_SOUND);
    if (scanning || !rested || (!harm && mtimeNs === scanned.changed && at - scanned.at < SCAN_EVERY_MS)) return;
    scanning = scanFile(real)
      .then((sound) => {
        harm = sound ? null : (harm ?? "damaged");
      })
      // A file that cannot be read at all fails Gavel's own statements, which say why.
      .catch(() => {})
      .finally(() => {
        scanned = { changed: mtimeNs, at: performance.now(), tookMs: performance.now() - at };
        scanning = null;
      });
  }

  return {
    /** A file that is `suspect` is taken for damaged until a scan finds it sound. */
    look(suspect: boolean): FaultCode | null {
      if (suspect) harm ??= "damaged";
      try {
        const file = statSync(path, { bigint: true });
        if (file.ino !== opened.ino || file.dev !== opened.dev) return "replaced";
        if (file.size === 0n) harm = "emptied";
        else scanIfDue(file);
        return harm;
      } catch (error) {
        return /^(ENOENT|ENOTDIR)$/.test(codeOf(error)) ? "missing" : "disk";
      }
    },

    close: async () => scanning,
  };
}
