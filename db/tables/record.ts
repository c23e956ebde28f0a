import type { Generated } from "kysely";

export interface RecordTables {
  /** One row for each thing about a DAO that is indexed on demand. */
  scans: { dao_id: number; subject: string; cursor: string | null; reading: string | null; failed: number };
  /** The time by which the calls spent on a chain's indexing will have been earned back. */
  allowances: { chain_id: number; repaid_ms: number };
  transfers: {
    dao_id: number;
    /** Empty for the account that the DAO's proposals spend from. */
    account: Generated<string>;
    block_number: number;
    log_index: number;
    /** The place in an ERC-1155 batch. */
    item: number;
    block_time: number | null;
    transaction_hash: string;
    token: string;
    token_id: string | null;
    amount: string;
    direction: "in" | "out";
    counterparty: string;
  };
  spendings: {
    proposal_key: string;
    dao_id: number;
    spends: string;
    payments: string;
    mentions: string;
    payees: string | null;
    /** `null` if it makes none. */
    grants: string | null;
  };
  /** What some accounts together held at the end of a block. `deposits` is set once that block has been searched for them. */
  past_balances: {
    dao_id: number;
    accounts: string;
    asset: string;
    block_number: number;
    amount: string;
    deposits: string | null;
  };
  block_times: { dao_id: number; block_number: number; block_time: number };
  /** One with no name has been withdrawn, and stays so that no older one can be sent again. */
  statements: { dao_id: number; address: string; name: string; text: string; signed_at: number };
  hidden_statements: { dao_id: number; address: string; guild_id: string };
  token_listings: { guild_id: string; dao_id: number; token: string; shown: number; listed_ms: number };
  account_listings: { guild_id: string; dao_id: number; account: string; shown: number; listed_ms: number };
  /** `power` is padded with zeros, so that it sorts as text. */
  powers: { dao_id: number; address: string; power: string; block_number: number; log_index: number };
  /** The voter of every vote from the low place to the high one is in the two tables below. */
  vote_counts: {
    dao_id: number;
    low_block: number;
    low_index: number;
    high_block: number;
    high_index: number;
    has_splits: number;
    /** How many rows the DAO has in `voter_counts`. */
    voters: number;
  };
  voter_counts: { dao_id: number; voter: string; proposals: number; last_block: number };
  proposal_counts: { dao_id: number; proposal_id: string; voters: number };
}
