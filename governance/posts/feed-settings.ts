import type { NoteKind, NoticeKind, PostKind } from "./post.ts";

/** The groups of notes that a server can turn off. Cards are not among them. */
export const TOPICS = ["opening", "reminders", "quorum", "results", "execution"] as const;
export type Topic = (typeof TOPICS)[number];

export const TOPIC_OF: Partial<Record<PostKind, Topic>> = {
  open: "opening",
  reminder: "reminders",
  quorum: "quorum",
  result: "results",
  cancelled: "results",
  vetoed: "results",
  objection: "reminders",
  queued: "execution",
  executed: "execution",
  expiring: "execution",
  expired: "execution",
  "blocked:queue": "execution",
  "blocked:execute": "execution",
} satisfies Record<NoteKind | NoticeKind, Topic>;

/** How one server wants one DAO's posts. */
export interface FeedSettings {
  channelId: string;
  /** Pinged by a new proposal's card and by its reminder. */
  roleId: string | null;
  muted: Topic[];
  threads: boolean;
  /** A summary each Monday. */
  digest: boolean;
  /** The least voting power whose reasons the threads collect. */
  minWeight: bigint;
  /** Votes up to this block are history, and no thread collects them. */
  sinceBlock: number;
}
