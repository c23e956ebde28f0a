/**
 * Why a request is made, with its place in line when calls are capped: the `first` may use the whole cap, and the
 * others only what those before them leave.
 */
export const PURPOSES = {
  /** Watching the chain for new blocks and logs. */
  live: "first",
  /** Reading a proposal's state and tally when it changes. */
  status: "first",
  member: "first",
  relay: "first",
  audit: "second",
  /** Simulating an unfinished proposal again, between its changes of state. */
  simulation: "second",
  roles: "second",
  reminders: "second",
  /** Weighing a server's wallets when a poll opens, and keeping up with its token. */
  polls: "second",
  names: "second",
  visitor: "second",
  history: "last",
  treasury: "last",
  delegates: "last",
} as const;

export type Purpose = keyof typeof PURPOSES;
