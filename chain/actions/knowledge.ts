import { FunctionFragment } from "ethers";
import type { VerifiedContract } from "../../governance/effects/effect.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { namedFunction } from "./decode.ts";
import type { PlannedCall } from "./meaning.ts";

/** What is known beyond a proposal's own bytes. */
export interface Knowledge {
  /** The tokens that the DAO has used before, or lists. */
  familiar: Address[];
  verified: ReadonlyMap<Address, VerifiedContract>;
  /** The contracts that are too many to be looked up. */
  unchecked?: Address[];
  /** Those that members have typed, by selector. */
  signatures: ReadonlyMap<Hex, string>;
}

export const NO_KNOWLEDGE: Knowledge = { familiar: [], verified: new Map(), signatures: new Map() };

export function verifiedFunction({ verified }: Knowledge, { target, data, remote }: PlannedCall) {
  const written = remote ? undefined : verified.get(target)?.functions[data.slice(0, 10)];
  return written ? FunctionFragment.from(written) : null;
}

export function typedFunction({ signatures }: Knowledge, { data }: PlannedCall) {
  return namedFunction(signatures.get(data.slice(0, 10)) ?? "");
}
