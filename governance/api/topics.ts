/*
 * What an open page can be told of. The server gives each topic a stamp, and a page reads from the API again when a stamp
 * differs from the last.
 */

export type DaoTopic = "record" | "treasury" | "delegates";

/** After the colon stands a DAO's id. */
export type Topic = "daos" | "chains" | `${DaoTopic}:${string}`;

export type Stamps = Partial<Record<Topic, string>>;

export const MOST_TOPICS = 20;

/** A stream with no news says so this often, so that a page can tell silence from a lost connection. */
export const HEARTBEAT_MS = 15_000;
