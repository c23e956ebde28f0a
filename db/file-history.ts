import { existsSync, rmSync, statSync, writeFileSync } from "node:fs";
import { Refusal } from "../governance/refusal.ts";
import { lockFileOf, realPathOf } from "./sqlite.ts";

const sizeOf = (path: string) => (existsSync(path) ? statSync(path).size : 0);

/** Stands beside a file from its first claim until it has tables, so that a first start that fails can be repeated. */
const newMarkOf = (path: string) => `${realPathOf(path)}.new`;

/** Every start leaves a lock file behind, and a crash leaves SQLite's log too. */
function tracesOf(path: string): string[] {
  if (path === ":memory:" || existsSync(newMarkOf(path))) return [];
  const [lock, log] = [lockFileOf(path), `${realPathOf(path)}-wal`];
  return [...(existsSync(lock) ? [lock] : []), ...(sizeOf(log) > 0 ? [log] : [])];
}

export const hasBeenUsed = (path: string) => tracesOf(path).length > 0;

/** For a SQLite file that has no tables. Refuses it if Gavel has run on it before. */
export function requireNeverUsed(path: string): void {
  const traces = tracesOf(path);
  if (traces.length === 0) return;
  throw new Refusal(
    `${path} is ${existsSync(path) ? "empty" : "missing"}, but Gavel has run on it before, so its data has been lost. ` +
      `Put the file back, or use gavel restore with a backup. To start again with nothing, delete ${traces.join(" and ")}.`,
  );
}

/** The same before a file is opened, since SQLite deletes the log of an empty one. */
export function requireNotLost(path: string): void {
  if (sizeOf(path) === 0) requireNeverUsed(path);
}

export function markIfNew(path: string): void {
  if (sizeOf(path) === 0 && !hasBeenUsed(path)) writeFileSync(newMarkOf(path), "", { mode: 0o600 });
}

export function markUsed(path: string): void {
  rmSync(newMarkOf(path), { force: true });
}
