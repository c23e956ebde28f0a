import { Refusal } from "../../governance/refusal.ts";
import type { Attempt, Progress, Release, Signer, SigningView, Step } from "../../governance/signing/signing.ts";
import type { Intended } from "../sources/source.ts";

/** What the signing page can do with a link. Each method throws a `Refusal` that says what to do instead. */
export interface Signing {
  /** Starts nothing: link previews fetch it. */
  view(token: string): Promise<SigningView>;
  /** Checks and dry-runs the next step for this wallet. A `Progress` means there is nothing left to sign. */
  next(token: string, signer: Signer): Promise<Step | Progress>;
  /** Takes what the wallet returned and tells how it stands. Safe to repeat: the page polls it while `waiting`. */
  progress(token: string, attempt: Attempt): Promise<Progress>;
  release(token: string, release: Release): Promise<void>;
  /** Takes a ballot that was filled in, and gives the link on which to sign it. */
  fill(token: string, vote: Intended): Promise<{ url: string }>;
}

/** A refusal that no second try will change. */
export class Over extends Refusal {
  readonly outcome: Progress;

  constructor(title: string, message: string, more: Partial<Progress> = {}) {
    super(message);
    this.outcome = { state: "failed", over: "link", title, message, ...more };
  }
}
