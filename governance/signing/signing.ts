import type { Ballot } from "../ballots/ballot.ts";
import type { EffectsView } from "../effects/effect.ts";
import type { Address, Hex } from "../hex.ts";

/*
 * What the signing page and the server say to each other. The server decides everything and words it; the page
 * shows that, and passes requests to the wallet. All of it is JSON, and every string is shown as plain text.
 */

/** A chain as a wallet needs it. `rpcUrl` is a well-known public endpoint, never the operator's. */
export interface WalletChain {
  id: number;
  name: string;
  currency: string;
  rpcUrl: string | null;
  explorerUrl: string | null;
}

export type Fact =
  { label: string; text: string } | { label: string; address: Address } | { label: string; unixTime: number };

/** One call of a proposal in words, read from its calldata. */
export interface ActionSummary {
  /** "Send 3.25 ETH to 0x…". May quote hostile text, such as a token's name. */
  text: string;
  decoded: boolean;
  /** "Grants a role", "Unlimited approval". */
  warnings: string[];
  /** The addresses that `text` names, in full. */
  addresses: Address[];
}

export type Simulation =
  { verdict: "succeeds" } | { verdict: "fails"; reason: string } | { verdict: "unknown"; reason: string };

/** What a link is for, before any wallet is connected. */
export interface SigningView {
  /** Gavel's own words: "Vote For on #7". */
  heading: string;
  /** The proposal's title, or a sentence about the action. */
  subject: string | null;
  facts: Fact[];
  actions: ActionSummary[];
  simulation: Simulation | null;
  effects?: EffectsView | null;
  /** The proposal's whole text, as its author wrote it. */
  description?: string;
  /** The Discord account and server that the link was made for. */
  audience: { member: string; server: string } | null;
  /** A caution to read before signing. */
  caution: string | null;
  /** The wallet must be on one of these; the page switches it to the first. Empty: any chain will do. */
  chains: WalletChain[];
  /** Nothing goes to a chain, so there is no fee to pay, and a wallet need not be on one of `chains`. */
  offChain?: true;
  /** The page tells which block the wallet's node is at, if that is on the first of `chains`. */
  wantsBlock?: true;
  /** In place of a wallet, the page first has this filled in, which leads to another link. */
  ballot?: BallotForm;
  expiresAt: number;
  /** Where to go afterwards, the likeliest first. */
  back?: WayBack[];
  /** Set once the link has been used, or has nothing left to offer. It names no account. */
  outcome?: Progress;
}

export interface BallotForm extends Pick<Ballot, "type" | "options" | "most" | "otherwise"> {
  /** What each option does if it wins, by its id. */
  does?: Record<string, string[]>;
  /** The longest reason. 0 where none can be given. */
  reasonLimit: number;
}

export interface WayBack {
  label: string;
  url: string;
}

/** Who is asking for the next step. `paid` turns down a free, relayed step in favour of a transaction. */
export interface Signer {
  account: Address;
  chainId: number;
  paid?: boolean;
  /** The wallet's newest block, for a view that wants it. */
  block?: number;
  /** The wallet refuses typed data that does not name its chain. */
  signsOnlyWithChain?: boolean;
  /** A random id from a page, which is new after each step that its wallet gets. A script gives none. */
  turn?: string;
  /** With `turn`: the step goes to the wallet now, and is held against every other turn. Without, it is only shown. */
  take?: boolean;
}

/** A step that was taken has not been sent. `declined`, with the turn that took it: the wallet said so itself. */
export interface Release {
  account: Address;
  declined?: string;
}

export interface TypedData {
  domain: Record<string, string | number>;
  /** Includes `EIP712Domain`, as `eth_signTypedData_v4` wants. */
  types: Record<string, { name: string; type: string }[]>;
  primaryType: string;
  message: Record<string, string | number | boolean | string[] | number[]>;
}

interface StepBase {
  /** The primary button's text. */
  label: string;
  /** A line to show above it: "You vote with 120 GOV." */
  note: string | null;
  /** Opaque. The page hands it back with the signature, and when it asks for progress. */
  ticket: string;
}

/** The next thing for the wallet to do, already checked and dry-run. `value` is a hex quantity. */
export type Step =
  // With no `to`, it deploys a contract.
  | (StepBase & { kind: "transaction"; to?: Address; data: Hex; value: Hex; gas?: Hex })
  | (StepBase & { kind: "message"; message: string })
  | (StepBase & { kind: "typed-data"; typedData: TypedData });

/** What the page has to show for a step: a signature, a transaction hash, or neither (sent with another tool). */
export interface Attempt {
  account: Address;
  ticket: string;
  signature?: Hex;
  hash?: Hex;
}

/** `continue`: that step is done and another follows, as a deposit follows its approval. */
export interface Progress {
  state: "waiting" | "continue" | "confirmed" | "failed";
  message: string;
  /** The transaction on a block explorer. */
  explorerUrl?: string;
  /** Something to copy and keep. */
  receipt?: string;
  /** In place of the state's usual heading. */
  title?: string;
  /** Trying again is of no use: for anyone with this `link`, or for this `account`. */
  over?: "link" | "account";
  /** It waits for a step that another page took, which the member can release. */
  held?: boolean;
  /** In place of the view's. */
  back?: WayBack[];
}
