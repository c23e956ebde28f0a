import type { Vote } from "../ballots/ballot.ts";

/** No post waits longer than this after a failure, nor longer than `LONGEST_PAUSE_MS` for any other reason. */
export const LONGEST_RETRY_MS = 15 * 60_000;
export const LONGEST_PAUSE_MS = 15_000;

/**
 * What a post can do without if Discord refuses it: outsiders' `text`, its `links` buttons, or being a `reply`.
 * Discord's filters do not say what they object to, so a post that is `filtered` loses both text and links.
 * The order is stored.
 */
export const PARTS = ["filtered", "text", "links", "reply"] as const;
export type Part = (typeof PARTS)[number];

/** The replies that tell a channel of a proposal's new state. */
export type NoteKind = "open" | "result" | "queued" | "executed" | "cancelled" | "vetoed" | "expired" | "objection";

/** The reply that tells of an edit, named for how many there have been. */
export type EditKind = `edited:${number}`;

/** The replies that call attention to a proposal within one state. `blocked` is a step that Gavel could not take. */
export type NoticeKind = "reminder" | "quorum" | "expiring" | "blocked:queue" | "blocked:execute";

/** A `copy` is a further card, kept current too. */
type CardKind = "card" | `copy:${string}`;

/** One message of votes in a discussion thread, named for the last of them. */
type ReasonsKind = `reasons:${number}`;

/** A flood's digest, named for its channel. */
type FloodKind = `flood:${string}`;

/** With the server and the proposal, the natural key of a post. A `thread` is no message, but the place for some. */
export type PostKind = CardKind | NoteKind | NoticeKind | EditKind | "thread" | ReasonsKind | FloodKind | "week";

/** A shared draft's message and its thread. As copies, they stay where they are when their DAO moves. */
export const SHARED_CARD = "copy:draft";
export const SHARED_COMMENTS = "copy:comments";

/** What is new about a proposal. Only cards show a `tally`; notes too show its `outlook`, of quorum and deadline. */
export type Change = "tally" | "outlook" | "state";

/** What a moderator adds to a card with `/announce`. */
export interface Announcement {
  note: string;
  roleId: string | null;
}

/** Sends whose outcome is not known, and how to recognise them in Discord's history. */
export interface UnconfirmedSend {
  /** By Discord's clock, a time before the first of them. */
  since: number;
  /** By this machine's clock, so good only for telling one attempt from another. */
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
  daoId: number;
  /** Or the name of whatever else it is about: a flood, a week or a shared draft. */
  proposalKey: string;
  kind: PostKind;
  /** Whom it pings. */
  roleId: string | null;
  /** A moderator's note on a copy, why a step is blocked, or what an edit changed. All may be hostile. */
  text: string;
  /** The reasons that it lists. */
  reasonIds: number[];
  /** Of a thread, the last reason that has been given to one of its messages. */
  lastReason: number;
  messageId: string | null;
  revision: number;
  /** A hash of what the message shows now. */
  digest: string | null;
  unconfirmed: UnconfirmedSend | null;
  /** What Discord refused, and is left out. */
  withheld: Part[];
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

export function isFlood(kind: PostKind): kind is FloodKind {
  return kind.startsWith("flood:");
}

export function isReasons(kind: PostKind): kind is ReasonsKind {
  return kind.startsWith("reasons:");
}

export function isEdit(kind: PostKind): kind is EditKind {
  return kind.startsWith("edited:");
}
