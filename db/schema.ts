import type { ChainTables } from "./tables/chain.ts";
import type { FeedTables } from "./tables/feed.ts";
import type { DraftTables, MemberTables } from "./tables/members.ts";
import type { PollTables } from "./tables/polls.ts";
import type { RecordTables } from "./tables/record.ts";
import type { RelayTables } from "./tables/relay.ts";
import type { ReminderTables } from "./tables/reminders.ts";
import type { RoleTables } from "./tables/roles.ts";
import type { SnapshotTables } from "./tables/snapshot.ts";

/**
 * The tables as the latest migration leaves them. Amounts and on-chain ids are decimal text, flags are 0 or 1, and
 * `_ms` columns are wall-clock milliseconds, so that SQLite and PostgreSQL hold the same values.
 */
export interface Schema
  extends ChainTables,
    FeedTables,
    MemberTables,
    DraftTables,
    RelayTables,
    RoleTables,
    ReminderTables,
    RecordTables,
    SnapshotTables,
    PollTables {}
