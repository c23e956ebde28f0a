import type { Attempt, Signer, Step } from "../../../governance/signing/signing.ts";
import { LINK } from "./link-api.ts";

const PREFIX = "gavel:pending:";
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** A step that has left the page's hands and is not yet settled. */
export interface Pending {
  signer: Signer;
  step: Step;
  attempt: Attempt;
  /** The member sends or signs it with a tool of their own. */
  ownTool: boolean;
  since: number;
}

/** Keeps this link's pending step across reloads, or with no argument forgets it. */
export function savePending(pending?: Pending): void {
  withStorage((storage) =>
    pending ? storage.setItem(PREFIX + LINK, JSON.stringify(pending)) : storage.removeItem(PREFIX + LINK),
  );
}

/** This link's pending step, if any. Those of any link that were abandoned a month ago are dropped. */
export function loadPending(): Pending | undefined {
  return withStorage((storage) => {
    const read = (key: string): Pending | undefined => JSON.parse(storage.getItem(key) ?? "null") ?? undefined;
    for (const key of Object.keys(storage).filter((name) => name.startsWith(PREFIX))) {
      if (Date.now() - (read(key)?.since ?? 0) > KEPT_MS) storage.removeItem(key);
    }
    return read(PREFIX + LINK);
  });
}

/** Private windows and frames may deny storage. The page then works, and only forgets on reload. */
export function withStorage<Result>(
  use: (storage: Storage) => Result,
  kind: "localStorage" | "sessionStorage" = "localStorage",
): Result | undefined {
  try {
    return use(window[kind]);
  } catch {
    return undefined;
  }
}
