import { chainTables } from "./001-chain.ts";
import { feedTables } from "./002-feed.ts";
import { memberTables } from "./003-members.ts";
import { draftTables } from "./004-drafts.ts";
import { relayTables } from "./005-relay.ts";
import { roleTables } from "./006-roles.ts";
import { reminderTables } from "./007-reminders.ts";
import { recordTables } from "./008-record.ts";
import { floodTables } from "./009-floods.ts";
import { auditTables } from "./010-audit.ts";
import { effectTables } from "./011-effects.ts";
import { sendingTables } from "./012-sendings.ts";
import { ballotColumns } from "./013-ballots.ts";
import { caveatCodes } from "./014-caveats.ts";
import { directFingerprints } from "./015-direct-fingerprints.ts";
import { snapshotTables } from "./016-snapshot.ts";
import { pollTables } from "./017-polls.ts";
import { forkColumns } from "./018-forks.ts";
import { monthTables } from "./019-month.ts";
import type { Migration } from "./migration.ts";

/** In order. A database's format version is the number of these that it has had. A released one is never edited. */
export const MIGRATIONS: Migration[] = [
  chainTables,
  feedTables,
  memberTables,
  draftTables,
  relayTables,
  roleTables,
  reminderTables,
  recordTables,
  floodTables,
  auditTables,
  effectTables,
  sendingTables,
  ballotColumns,
  caveatCodes,
  directFingerprints,
  snapshotTables,
  pollTables,
  forkColumns,
  monthTables,
];
