import type { Vote } from "./proposal.ts";

/** The replies that tell a channel of a proposal's new state. */
export type NoteKind = "open" | "result" | "queued" | "executed" | "cancelled" | "expired";

/** The replies that call attention to a proposal within one state. `blocked` is a step that Gavel could not take. */
export type NoticeKind = "reminder" | "quorum" | "expiring" | "blocked:queue" | "blocked:execute";

/** A `copy` is a further card, kept current too. */
type CardKind = "card" | `copy:${string}`;

/** One message of votes in a discussion thread, named for the last of them. */
type ReasonsKind = `reasons:${number}`;

/** With the server and the proposal, the natural key of a post. A `thread` is no message, but the place for some. */
export type PostKind = CardKind | NoteKind | NoticeKind | "thread" | ReasonsKind;

/** What is new about a proposal. Only cards show a `tally`; notes too show its `outlook`, of quorum and deadline. */
export type Change = "tally" | "outlook" | "state";

/** What a moderator adds to a card with `/announce`. */
export interface Announcement {
  note: string;
  roleId: string | null;
}

/** Sends whose outcome is not known, and how to recognise them in Discord's history. */
export interface Doubt {
  since: number;
  latest: number;
  /** Where the latest went, if not to the channel itself. */
  threadId: string | null;
  fingerprints: string[];
  /** What they drew, if all drew the same. */
  digest: string | null;
}

/** One message that a server should have, whether or not it has been sent. */
export interface Post {
  id: number;
  guildId: string;
  channelId: string;
  /** The thread or forum post of that channel in which the message stands. */
  threadId: string | null;
  proposalKey: string;
  kind: PostKind;
  /** Whom it pings. */
  roleId: string | null;
  /** A moderator's note on a copy, or why a step is blocked. Hostile either way. */
  text: string;
  /** The reasons that it lists. */
  reasonIds: number[];
  /** Of a thread, the last reason that has been given to one of its messages. */
  lastReason: number;
  messageId: string | null;
  revision: number;
  /** A hash of what the message shows now. */
  digest: string | null;
  doubt: Doubt | null;
  /** Discord's filters refused the proposer's text, so it is left out. */
  withheld: boolean;
  failures: number;
}

/** A vote that came with a reason. Its id stays the same if a reorg mines it again. */
export interface Reason extends Omit<Vote, "split"> {
  id: number;
  /** The voter's ENS name, once it has been found. */
  name: string | null;
  /** A reorg removed it from the chain. */
  undone: boolean;
}

export function isCard(kind: PostKind): kind is CardKind {
  return kind === "card" || kind.startsWith("copy:");
}

export function isReasons(kind: PostKind): kind is ReasonsKind {
  return kind.startsWith("reasons:");
}
