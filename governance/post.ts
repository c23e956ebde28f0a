/** The replies that tell a channel how a proposal is going. */
export type NoteKind = "open" | "result" | "queued" | "executed" | "cancelled" | "expired";

/** Says that Gavel could not take this step by itself. */
export type BlockedKind = `blocked:${"queue" | "execute"}`;

/** With the server and the proposal, the natural key of a post. A `copy` is a further card, kept current too. */
export type PostKind = "card" | `copy:${string}` | NoteKind | BlockedKind;

/** What a moderator adds to a card with `/announce`. */
export interface Announcement {
  note: string;
  roleId: string | null;
}

/** Sends whose outcome is not known, and how to recognise them in the channel's history. */
export interface Doubt {
  since: number;
  fingerprints: string[];
  /** What they drew, if all drew the same. */
  digest: string | null;
}

/** One message that a server should have, whether or not it has been sent. */
export interface Post {
  id: number;
  guildId: string;
  channelId: string;
  proposalKey: string;
  kind: PostKind;
  announcement: Announcement | null;
  /** Why a step is blocked. Hostile text. */
  reason: string | null;
  messageId: string | null;
  revision: number;
  /** A hash of what the message shows now. */
  digest: string | null;
  doubt: Doubt | null;
  /** Discord's filters refused the proposer's text, so it is left out. */
  withheld: boolean;
  failures: number;
}

export function isNote(kind: PostKind): kind is NoteKind | BlockedKind {
  return kind !== "card" && !kind.startsWith("copy:");
}
