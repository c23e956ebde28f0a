import type { Saving } from "../../../governance/proposals/composer.ts";

const PREFIX = "gavel-draft:";
const KEPT_MS = 30 * 86_400_000;

/** Changes that Gavel has not confirmed, as this browser keeps them. Each tab has a record of its own. */
export interface Kept extends Pick<Saving, "composition" | "bases"> {
  tab: string;
  draftId: string;
  path: string;
  at: number;
}

export const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");

/** False if the browser keeps nothing, as when its storage is full or turned off. */
export function keep(record: Kept): boolean {
  try {
    localStorage.setItem(PREFIX + record.tab, JSON.stringify(record));
    return true;
  } catch {
    return false;
  }
}

export function forget(tab: string): void {
  try {
    localStorage.removeItem(PREFIX + tab);
  } catch {
    // Then nothing was kept either.
  }
}

/** The newest record that passes a test. Old ones are deleted. */
export function keptFor(test: (record: Kept) => boolean): Kept | undefined {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    const records = keys.map((key): Kept => JSON.parse(localStorage.getItem(key) ?? ""));
    for (const { tab, at } of records) if (at < Date.now() - KEPT_MS) forget(tab);
    return records.filter(test).sort((a, b) => b.at - a.at)[0];
  } catch {
    return undefined;
  }
}
