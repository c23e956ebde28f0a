import type { Schema } from "./schema.ts";

/** A word on every table that has this column. The compiler refuses one that is missing, or that lacks the column. */
type Fates<Column extends string, Fate> = {
  [Table in keyof Schema as Column extends keyof Schema[Table] ? Table : never]: Fate;
};

/**
 * What becomes of a DAO's rows once no server follows it. All that was read for it is `erased`, with what means nothing
 * without that. What is `kept` goes with a follow or a server, or stops a DAO that returns from being posted twice.
 */
export const DAO_FATES: Fates<"dao_id", "erased" | "kept"> = {
  findings: "erased",
  auto_steps: "erased",
  alarms: "erased",
  reasons: "erased",
  scans: "erased",
  vote_counts: "erased",
  voter_counts: "erased",
  proposal_counts: "erased",
  transfers: "erased",
  spendings: "erased",
  signatures: "erased",
  powers: "erased",
  token_listings: "erased",
  account_listings: "erased",
  proposals: "erased",
  votes: "erased",
  milestones: "erased",
  citations: "erased",
  hub_reads: "erased",
  envelopes: "erased",
  polls: "erased",
  poll_ballots: "erased",
  poll_wallets: "erased",
  poll_flows: "erased",
  past_balances: "erased",
  block_times: "erased",
  shared_drafts: "kept",
  statements: "kept",
  hidden_statements: "kept",
  removed_follows: "kept",
  follows: "kept",
  posts: "kept",
  folds: "kept",
  mutes: "kept",
  role_rules: "kept",
  direct_messages: "kept",
};

/** Nothing of a server outlives it. */
export const SERVER_FATES: Fates<"guild_id", "erased"> = {
  follows: "erased",
  mutes: "erased",
  posts: "erased",
  wallets: "erased",
  links: "erased",
  takeovers: "erased",
  drafts: "erased",
  token_listings: "erased",
  account_listings: "erased",
  role_rules: "erased",
  role_grants: "erased",
  role_checks: "erased",
  subscribers: "erased",
  direct_messages: "erased",
  polls: "erased",
  shared_drafts: "erased",
  hidden_statements: "erased",
  removed_follows: "erased",
  departures: "erased",
};

export function erasedOf<Table extends keyof Schema>(fates: Record<Table, string>): Table[] {
  return (Object.keys(fates) as Table[]).filter((table) => fates[table] === "erased");
}
