import type { Asset } from "../figures/treasury.ts";
import type { Address, Hex } from "../hex.ts";

/* What a proposal does as a whole, as facts. They are stored, and put in words when they are drawn. */

/** The contract that an effect changes. */
export interface Place {
  on: Address;
  /** On another chain, where this chain's addresses mean nothing. */
  remote?: true;
  /** No contract is there now. */
  hollow?: true;
}

export const OFFICES = [
  "timelock",
  "token",
  "owner",
  "admin",
  "next-owner",
  "next-admin",
  "module",
  "signer",
  "guardian",
  "minter",
] as const;
export type Office = (typeof OFFICES)[number];

/** AccessControl's usual roles, each without the `_ROLE` that ends its name. `OTHER` is all the rest. */
export const ROLES = [
  "DEFAULT_ADMIN",
  "TIMELOCK_ADMIN",
  "ADMIN",
  "PROPOSER",
  "UPGRADER",
  "MINTER",
  "CANCELLER",
  "EXECUTOR",
  "BURNER",
  "PAUSER",
  "OTHER",
] as const;
export type Role = (typeof ROLES)[number];

export type RuleName =
  | "quorum"
  | "quorumPoints"
  | "timelockDelay"
  | "votingPeriod"
  | "claimAmount"
  | "salePrice"
  | "proposalThreshold"
  | "thresholdPoints"
  | "votingDelay"
  | "lateExtension"
  | "salePhase"
  | "publicPrice"
  | "presalePrice"
  | "walletLimit"
  | "allowlistFee"
  | "allowlistPlaces";

/** A change in who controls a contract, or in its code. `accounts` are those who gain or lose by it, or the new code. */
export type Control = Place & { accounts: Address[] } & (
    | { kind: "role"; role: Role; granted: boolean }
    /** With no account, the office is left empty. */
    | { kind: "office"; office: Office; granted: boolean; before?: Address }
    | { kind: "upgrade" }
    | { kind: "delegatecall" }
    /** The treasury's votes in the token `on`. */
    | { kind: "delegate" }
    /** Calls or events that Gavel knows only by their look. The `names` are hostile text, or selectors. */
    | { kind: "shape"; concern: "control" | "code" | "rules"; names: string[] }
  );

export interface RuleChange {
  kind: "rule";
  rule: RuleName;
  from: bigint | null;
  to: bigint;
  /** The least and the most of any other values that it is given on the way, or later. */
  others: bigint[];
  /** One of its values calls for a caution. */
  isGrave?: true;
}

/** Who gets a part of a flow. `to` is `null` where a balance fell and nothing tells who has it. */
export interface Part {
  to: Address | null;
  amount: bigint;
  /** `unseen`: not in the part of the history that Gavel has. */
  isNew?: "never" | "unseen";
}

/** All of one asset that goes one way. `move` is out of another contract that the proposal calls, the `holder`. */
export interface Flow {
  kind: "outflow" | "approval" | "inflow" | "move" | "mint" | "burn";
  asset: Asset;
  holder?: Address;
  /** Each unit of the asset is one member of the DAO. */
  isSeats?: true;
  /** An ERC-721's ids, or an ERC-1155's one. */
  tokenIds: bigint[];
  amount: bigint;
  /** The largest first, of `partCount`. */
  parts: Part[];
  partCount: number;
  /** What the treasury holds, or for a mint or burn the supply. */
  whole: bigint | null;
  /** What other proposals, passed and not yet executed, would send. */
  committed: bigint;
}

export type DoubtName =
  "unreadable" | "unread" | "unverified" | "unchecked" | "unknown" | "irregular" | "hollow" | "refund";

/** Whether Gavel knows a call's meaning, only its name, or neither; or it has no data. Those that tell most are first. */
export const HOW_READ = ["known", "named", "unknown", "empty"] as const;
export type HowRead = (typeof HOW_READ)[number];

export type Effect =
  | Control
  | RuleChange
  | Flow
  | { kind: "lookalike"; pairs: { address: Address; like: Address }[] }
  /** An NFT that the passed proposal `by` buys or sends too. */
  | { kind: "contested"; asset: Asset; tokenId: bigint; by: string }
  | { kind: "doubt"; doubt: DoubtName; calls: number; targets: Address[] }
  /** An action of which the other effects do not tell everything, by its place. */
  | { kind: "call"; action: number; read: HowRead };

/** What gives a rule's value its meaning. */
export interface Scale {
  /** `null` where the governor counts seconds. */
  secondsPerBlock: number | null;
  quorumDenominator: bigint | null;
  /** Of the voting token, as is `unminted`. */
  supply: bigint | null;
  unminted: bigint | null;
  /** The presale's and the public sale's, once the proposal has run, where the voting token is Gavel's NFT. */
  salePrices: bigint[] | null;
}

/** What is known of the addresses in a proposal. */
export interface Names {
  currency: string;
  /** Contracts' names from their verified source. Hostile text. */
  contracts: Record<Address, string>;
  /** The tokens among them that the DAO has used before, or lists. */
  familiar: Address[];
}

export interface Effects {
  /** The simulation's logs, its balances and settings before and after, or calldata alone. The first two include it. */
  basis: "logs" | "balances" | "calldata";
  /** When it was compared with the chain, in Unix seconds. `null` for a proposal that was over by then. */
  at: number | null;
  /** Worst first. */
  list: Effect[];
  names: Names;
  /** Present if a rule changes. */
  scale: Scale | null;
  /** The NFTs that it buys or sends, each as its address and id. */
  nfts: string[];
}

export const CONCERNS = ["control", "code", "rules", "votes", "money", "doubt", "call"] as const;
export type Concern = (typeof CONCERNS)[number];

/** An effect in words. They may quote hostile text, such as a token's name. */
export interface EffectLine {
  concern: Concern;
  warning: boolean;
  text: string;
  /** The further payees or holders that `text` only counts. */
  details: string[];
  /** Of money that leaves the treasury or may be taken, the sum in a few words. */
  brief: string | null;
}

/** Effects as the API and the pages take them. */
export interface EffectsView extends Pick<Effects, "basis" | "at"> {
  lines: EffectLine[];
}

/** Past any real supply, or the most that COMP and UNI can store. */
export const isUnlimited = (amount: bigint) => amount >= 2n ** 127n || amount === 2n ** 96n - 1n;

/** Spending over a quarter of an asset is a warning. */
export const isLargePart = (amount: bigint, whole: bigint) => amount * 4n > whole;

export const isControl = (effect: Effect): effect is Control => "on" in effect;
export const isFlow = (effect: Effect): effect is Flow => "parts" in effect;

/** Whether only the last to be named ends up with it. */
export function hasOneHolder(control: Control): boolean {
  if (control.kind === "office") return control.office !== "signer" && control.office !== "module";
  return control.kind === "upgrade" || control.kind === "delegate";
}

/** What Sourcify has for a contract, and for the code behind it if it is a proxy. All of it is hostile text. */
export interface VerifiedContract {
  /** `null` if it, or the code behind it, is not verified. */
  name: string | null;
  isProxy: boolean;
  /** By selector, with their arguments' names. */
  functions: Record<Hex, string>;
}
