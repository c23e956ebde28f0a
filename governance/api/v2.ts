import { z } from "zod";
import { BALLOT_TYPE_NAMES } from "../ballots/ballot.ts";
import { ROW_KINDS } from "../figures/ledger.ts";
import { STATES } from "../proposals/proposal.ts";
import {
  chain,
  daoRecordFields,
  logged,
  proposalDetailFields,
  proposalFields,
  proposalNameFields,
  ruleFields,
  syncFields,
  token,
} from "./fields.ts";
import { asset, figureSchemas, freshness } from "./figures.ts";
import { address, bytes, count, pageOf, time, untrusted, amount as wholeNumber } from "./values.ts";

/* Version 2, which describes every source's DAOs alike. The dashboard's pages are drawn from it. */

const units = z
  .string()
  .regex(/^\d+(\.\d+)?$/)
  .meta({ id: "Units", description: "An exact amount in whole units, such as `12.5`." });

const hash = bytes.nullable().describe("Null for what no transaction made.");

export const daoIdentity = z.object({
  id: z.string().describe("A governor's is `chainId:address`, and a space's its name."),
  source: z.string().describe("Where its proposals come from, such as `governor` or `snapshot`."),
  noun: z.string().describe("What that source calls it."),
  name: untrusted,
  chainId: z.int(),
  chain,
  address: address.nullable().describe("Null for a DAO with no contracts."),
  token: token.describe("The voting token, if one is known."),
  unit: z
    .object({ symbol: untrusted, decimals: count })
    .nullable()
    .describe("Of voting power. Where it is unknown, amounts are raw counts."),
  url: z.string().describe("Its page on the dashboard."),
});

export const daoSummary = daoIdentity
  .extend({
    kind: z.string().describe("What kind of DAO it is, in words."),
    exactTimes: z.boolean().describe("Otherwise the times at which votes open and close are estimates."),
    timelock: address.nullable(),
    treasury: address.nullable(),
    ...daoRecordFields,
    pairedWith: daoIdentity
      .nullable()
      .describe("The space that holds a governor's temperature checks, or that governor."),
    sync: z.object({
      ...syncFields,
      isRetrying: z.boolean().describe("The last attempt to read its source failed. If that lasts, it is `behind`."),
      position: count.nullable().describe("How far its source has been read. On a chain, the last block."),
      time: time.nullable().describe("Its source's time there."),
    }),
  })
  .meta({ id: "Dao" });

const option = z.object({ id: z.string(), label: untrusted });
const scored = option
  .extend({ score: units.nullable().describe("Null while it is hidden or not known.") })
  .meta({ id: "Option" });

const rules = z
  .object({
    votingDelaySeconds: z.number().nullable(),
    votingPeriodSeconds: z.number().nullable(),
    proposalThreshold: units.nullable(),
    exceedsThreshold: z.boolean().describe("A proposer needs more than the threshold, and not just as much."),
    quorum: units.nullable(),
    quorumCounts: z.array(option).nullable().describe("The options whose votes count towards quorum."),
    totalSupply: units.nullable(),
    ...ruleFields,
  })
  .meta({ id: "Rules" });

export const daoDetail = daoSummary
  .extend({ rules: rules.nullable().describe("Null until its source has answered once, and if it has none.") })
  .meta({ id: "DaoDetail" });

export const proposalState = z.enum([...STATES, "vetoed", "counting", "closed", "unknown"]);

const proposalName = z.object({
  id: z.string().describe("Its source's own id. A governor's is in decimal."),
  dao: z.string(),
  ...proposalNameFields,
});

const ballot = z
  .object({
    type: z.enum(BALLOT_TYPE_NAMES).describe("More types will be added. An `unsupported` ballot has no options."),
    options: z.array(scored).describe("In the ballot's order."),
    takesReason: z.boolean(),
    changeable: z.boolean().describe("A later vote replaces an earlier one."),
    shielded: z.boolean().describe("Votes are encrypted until the close, and are cast only on the source's own site."),
    rejects: z.boolean().describe("Its quorum is what it takes to reject it."),
    most: count.optional().describe("How many options one voter may approve, where that is fewer than all."),
    otherwise: z.array(scored).optional().describe("What can be cast in place of approving anything."),
    cause: z.enum(["module", "counting", "election"]).optional().describe("Why it is `unsupported`."),
  })
  .meta({ id: "Ballot" });

export const proposalSummary = proposalName
  .extend({
    ...proposalFields,
    defeatCause: z.enum([...proposalFields.defeatCause.unwrap().options, "rejection-quorum", "no-approval"]).nullable(),
    state: proposalState.describe(
      "What its source says. `counting` awaits its final scores, and `closed` ends a ballot that has winners.",
    ),
    phase: z
      .enum(["updatable", "objection"])
      .nullable()
      .describe("A `pending` one that its proposer can edit, or an `active` one that takes only Against."),
    editableUntil: time.nullable(),
    isEdited: z.boolean().describe("Its text and actions are the latest."),
    bridged: z
      .enum(["all", "some"])
      .nullable()
      .describe("How many of its actions only send a message to another chain."),
    terms: z
      .array(untrusted)
      .describe("Sentences on what else decides it, such as its type and the share of For that it needs."),
    quorumReached: z.boolean().nullable(),
    ballot,
    winners: z.array(z.string()).nullable().describe("The ids of the options that won, once it is `closed`."),
    quorum: units.nullable(),
    turnout: z
      .object({ power: units, votes: count })
      .nullable()
      .describe("All who have voted, where its source tells. Scores are shares of this power."),
    listing: z
      .object({
        url: z.string(),
        discussion: untrusted.nullable(),
        flagged: z.boolean().describe("Its text and its options' labels are then left out."),
        deleted: z.boolean().describe("Its state is then `cancelled`."),
      })
      .nullable()
      .describe("How it stands on Snapshot's site."),
    quorumCounted: units.nullable().describe("The votes that count towards quorum."),
    majority: units.nullable().describe("What For must exceed, where the DAO decides by absolute majority."),
    blockNumber: count.describe("Its position in its source's order. On a chain, its block."),
    transactionHash: hash,
  })
  .meta({ id: "Proposal" });

const stage = proposalName.extend({ state: proposalState, discussion: untrusted.nullable() }).meta({ id: "Stage" });

export const proposalDetail = proposalSummary
  .extend({
    cites: z.array(stage).describe("The temperature checks that its text links to."),
    citedBy: z.array(stage).describe("Of a temperature check, the first proposals on chain that link to it."),
    ...proposalDetailFields(hash),
    events: z.array(
      logged(hash).extend({ kind: z.enum(["queued", "executed", "cancelled", "extended", "vetoed", "edited"]) }),
    ),
    actionNotes: z.array(z.string()).describe("What has to be known to read its actions rightly."),
    tallyOverTime: z
      .array(z.object({ time, scores: z.array(units).describe("In the order of the ballot's options.") }))
      .describe("The running total of its stored votes, at up to 100 moments."),
  })
  .meta({ id: "ProposalDetail" });

export const vote = logged(hash)
  .extend({
    voter: address,
    choice: z
      .string()
      .describe(
        "An option's id; several, as a vote's body takes them; `split` for a fractional vote; `hidden`; or `other`.",
      ),
    label: untrusted.nullable().describe("The choice in words. Null for `split`, `hidden` and `other`."),
    weight: units,
    split: z.array(scored).nullable().describe("How a fractional vote divides its weight."),
    reason: untrusted,
  })
  .meta({ id: "Vote" });

export const userVote = vote.extend({ proposal: proposalName }).meta({ id: "UserVote" });

export const figures = figureSchemas({
  amount: units,
  dao: daoIdentity,
  proposal: proposalName.extend({ state: proposalState }),
  turnout: { options: z.array(scored), total: units.nullable().describe("Of all its votes.") },
});

const signedUnits = z
  .string()
  .regex(/^-?\d+(\.\d+)?$/)
  .meta({ id: "SignedUnits", description: "The same, with a minus for what left." });
const book = z.object({ asset, tokenId: wholeNumber.nullable() });

const ledgerRow = book
  .extend({
    kind: z
      .enum(ROW_KINDS)
      .describe("From a token's log, a proposal's calldata or a block's transactions; or what none of those shows."),
    amount: signedUnits,
    balance: signedUnits.nullable().describe("After this row."),
    block: count,
    time: time.nullable(),
    counterparty: address.nullable(),
    transactionHash: hash,
    proposal: proposalName.nullable(),
    name: untrusted.describe("What the proposal's text calls the payee."),
    note: untrusted,
  })
  .meta({ id: "LedgerRow" });

const pastBalance = signedUnits.nullable().describe("Null where the node gave no balance for that time.");

export const ledger = freshness
  .extend({
    from: time.nullable(),
    to: time.nullable(),
    books: z
      .array(
        book.extend({
          opening: pastBalance,
          received: units,
          sent: units,
          unlogged: signedUnits,
          closing: pastBalance,
        }),
      )
      .describe("For each asset, `opening + received - sent + unlogged = closing`."),
    rowCount: count,
    ...pageOf(ledgerRow).shape,
  })
  .meta({ id: "Ledger" });

export const nonVoters = freshness
  .extend({
    items: z.array(z.object({ address, name: untrusted.nullable(), power: units })).describe("The 20 largest."),
    basis: z.enum(["snapshot", "last-vote"]).describe("What they would vote with, or else what each last voted with."),
    lacking: units.nullable().describe("What quorum still lacks. Null where there is none to reach."),
    voters: count.nullable().describe("The fewest who could make that up. Null if all who are known could not."),
    outlook: untrusted.nullable().describe("Those two in a sentence."),
  })
  .meta({ id: "NonVoters" });

export const holdings = z
  .object({
    items: z.array(
      z.object({
        dao: daoIdentity,
        balance: units.nullable(),
        power: units.nullable().describe("Its own and lent."),
        delegate: address.nullable().describe("Who votes with its tokens. The zero address if nobody does."),
        role: z.enum(["treasury", "governor", "votingToken"]).nullable().describe("Set for the DAO's own contracts."),
      }),
    ),
    readAt: time,
    isOutdated: z.boolean().describe("A chain has a later block, or did not answer."),
    missing: freshness.shape.missing,
  })
  .meta({ id: "Holdings" });

export type HoldingsReply = z.infer<typeof holdings>;
export type LedgerReply = z.infer<typeof ledger>;
export type NonVotersReply = z.infer<typeof nonVoters>;
export type DaoName = z.infer<typeof daoIdentity>;
export type DaoSummary = z.infer<typeof daoSummary>;
export type DaoDetail = z.infer<typeof daoDetail>;
export type RulesReply = z.infer<typeof rules>;
export type ScoredOption = z.infer<typeof scored>;
export type NamedProposal = z.infer<typeof proposalName>;
export type ProposalSummary = z.infer<typeof proposalSummary>;
export type ProposalDetail = z.infer<typeof proposalDetail>;
export type CastVote = z.infer<typeof vote>;
export type UserVote = z.infer<typeof userVote>;
export type TreasuryReply = z.infer<typeof figures.treasury>;
export type DelegatesReply = z.infer<typeof figures.delegates>;
export type UserReply = z.infer<typeof figures.user>;
export type StatsReply = z.infer<typeof figures.stats>;
