import type { Kysely } from "kysely";
import type { Schema } from "./schema.ts";
import { analysisStore } from "./stores/analyses.ts";
import { auditStore } from "./stores/audits.ts";
import { changeStore } from "./stores/changes.ts";
import { changingVoteStore } from "./stores/changing-votes.ts";
import { citationStore } from "./stores/citations.ts";
import { contentStore } from "./stores/contents.ts";
import { cursorStore } from "./stores/cursors.ts";
import { daoStore } from "./stores/daos.ts";
import { delegateStore } from "./stores/delegates.ts";
import { draftStore } from "./stores/drafts.ts";
import { envelopeStore } from "./stores/envelopes.ts";
import { eventStore } from "./stores/events.ts";
import { findingStore } from "./stores/findings.ts";
import { foldStore } from "./stores/folds.ts";
import { followStore } from "./stores/follows.ts";
import { gapStore } from "./stores/gaps.ts";
import { healthStore } from "./stores/health.ts";
import { hubReadStore } from "./stores/hub-reads.ts";
import { ledgerStore } from "./stores/ledger.ts";
import { linkStore } from "./stores/links.ts";
import { muteStore } from "./stores/mutes.ts";
import { outboxStore } from "./stores/outbox.ts";
import { pollBallotStore } from "./stores/poll-ballots.ts";
import { pollWeightStore } from "./stores/poll-weights.ts";
import { pollStore } from "./stores/polls.ts";
import { postStore } from "./stores/posts.ts";
import { proposalStore } from "./stores/proposals.ts";
import { recordStore } from "./stores/records.ts";
import { relayStore } from "./stores/relays.ts";
import { reminderStore } from "./stores/reminders.ts";
import { removalStore } from "./stores/removals.ts";
import { roleStore } from "./stores/roles.ts";
import { rpcCallStore } from "./stores/rpc-calls.ts";
import { scanStore } from "./stores/scans.ts";
import { sendingStore } from "./stores/sendings.ts";
import { serverStore } from "./stores/servers.ts";
import { settingStore } from "./stores/settings.ts";
import { sharedDraftStore } from "./stores/shared-drafts.ts";
import { spendingStore } from "./stores/spendings.ts";
import { statementStore } from "./stores/statements.ts";
import { statStore } from "./stores/stats.ts";
import { statusStore } from "./stores/statuses.ts";
import { treasuryStore } from "./stores/treasury.ts";
import { verifiedStore } from "./stores/verified.ts";
import { walletStore } from "./stores/wallets.ts";

/** Every store, on a connection or within a transaction. */
export function storesOn(db: Kysely<Schema>) {
  return {
    audits: auditStore(db),
    changes: changeStore(db),
    contents: contentStore(db),
    cursors: cursorStore(db),
    findings: findingStore(db),
    gaps: gapStore(db),
    rpcCalls: rpcCallStore(db),
    daos: daoStore(db),
    events: eventStore(db),
    folds: foldStore(db),
    follows: followStore(db),
    analyses: analysisStore(db),
    links: linkStore(db),
    mutes: muteStore(db),
    outbox: outboxStore(db),
    posts: postStore(db),
    proposals: proposalStore(db),
    scans: scanStore(db),
    sendings: sendingStore(db),
    verified: verifiedStore(db),
    spendings: spendingStore(db),
    servers: serverStore(db),
    settings: settingStore(db),
    statuses: statusStore(db),
    wallets: walletStore(db),
    drafts: draftStore(db),
    sharedDrafts: sharedDraftStore(db),
    ledger: ledgerStore(db),
    statements: statementStore(db),
    removals: removalStore(db),
    relays: relayStore(db),
    roles: roleStore(db),
    reminders: reminderStore(db),
    treasury: treasuryStore(db),
    delegates: delegateStore(db),
    stats: statStore(db),
    records: recordStore(db),
    health: healthStore(db),
    changingVotes: changingVoteStore(db),
    citations: citationStore(db),
    hubReads: hubReadStore(db),
    envelopes: envelopeStore(db),
    polls: pollStore(db),
    pollBallots: pollBallotStore(db),
    pollWeights: pollWeightStore(db),
  };
}

export type Stores = ReturnType<typeof storesOn>;
