import type { Control, RuleName } from "../../governance/effects/effect.ts";
import type { Phrase } from "../../governance/effects/phrase.ts";
import type { GrantTerms } from "../../governance/figures/grants.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import type { Words } from "./words.ts";

/** A call that a proposal makes, itself or through another contract. */
export interface PlannedCall {
  sender: Address;
  target: Address;
  value: bigint;
  data: Hex;
  /** Bravo's own name for the function, or empty. */
  signature: string;
  /** Made on another chain, where this chain's addresses mean nothing. */
  remote: boolean;
  /** The target's code runs as the sender: a delegatecall. */
  delegated: boolean;
}

/** What a call moves. `from` is the sender unless it is given. A mint is from the zero address, and a burn to it. */
export interface Movement {
  /** `transferFrom` and `approve` read the same in ERC-20 and ERC-721, so there the number is both amount and id. */
  standard: "erc20" | "erc721" | "erc1155" | "erc20-or-erc721";
  amount: bigint;
  tokenId: bigint | null;
  /** The call's target unless it is given. */
  asset?: Address;
  from?: Address;
  to: Address;
  /** It is from the contract that is called. */
  isTargets?: true;
  /** The call only allows it. */
  approval?: true;
}

/** All that Gavel knows about one function. Each part takes the decoded arguments. */
export interface Meaning<Args = never> {
  /** `null` where the words do not fit this target; the call is then shown by its name and arguments. */
  say?(args: Args, words: Words): Phrase | null | Promise<Phrase | null>;
  warn?(args: Args, words: Words): Phrase | null | Promise<Phrase | null>;
  moves?(args: Args): Movement[];
  /** Its changes of control and code. */
  does?(args: Args, call: PlannedCall): Control[];
  /** The setting whose value is its one argument. */
  sets?: RuleName;
  /** The NFT that it pays for. */
  buys?(args: Args): { asset: Address; tokenId: bigint } | null;
  /** The grant that it opens. */
  grants?(args: Args, call: PlannedCall): GrantTerms;
  /** Its words hold only where the target's code passes this, and then need no verified source. */
  isCode?(code: Hex): boolean;
  /** Whether these arguments are beyond its words, so that the call is as good as unknown. */
  isOpaque?(args: Args, call: PlannedCall): boolean;
  /** Whether a Safe would pay whoever sends it, out of its own funds. */
  paysRefund?(args: Args): boolean;
  /** Its sentence tells something that those changes do not. */
  saysMore?: true;
  /** The calls that it passes on. `null` if they cannot be read. */
  passes?(args: Args, call: PlannedCall): PlannedCall[] | null;
}

/** Meanings by function signature. */
export type Meanings = Record<string, Meaning>;

/** Gives the parts of a meaning their argument types. */
export function meaning<Args extends unknown[]>(parts: Meaning<Args>): Meaning {
  return parts;
}
