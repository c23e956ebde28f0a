import type { Hex } from "../hex.ts";

/** What Sourcify has for a contract, and for the code behind it if it is a proxy. All of it is hostile text. */
export interface VerifiedContract {
  /** `null` if it, or the code behind it, is not verified. */
  name: string | null;
  isProxy: boolean;
  /** By selector, with their arguments' names. */
  functions: Record<Hex, string>;
}
