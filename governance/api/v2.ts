import { z } from "zod";
import { BALLOT_TYPE_NAMES } from "../ballots/ballot.ts";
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
import { figureSchemas } from "./figures.ts";
import { address, bytes, count, time, untrusted } from "./values.ts";

/* Version 2, which describes every source's DAOs alike. The dashboard's pages are drawn from it. */

const units = z
  .string()
  .regex(/^\d+(\.\d+)?$/)
  .meta({ id: "Units", description: "An exact amount in whole units, such as `12.5`." });

const hash = bytes.nullable().describe("Null for what no transaction made.");

export const daoIdentity = z.object({
  id: z.string().describe("A governor's is `chainId:address`."),
  source: z.string().describe("Where its proposals come from, such as `governor`."),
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
    sync: z.object({
      ...syncFields,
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

export const proposalState = z.enum([...STATES, "closed", "unknown"]);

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
    cause: z.enum(["module", "counting"]).optional().describe("Why it is `unsupported`."),
  })
  .meta({ id: "Ballot" });

export const proposalSummary = proposalName
  .extend({
    ...proposalFields,
    state: proposalState.describe("What its source says. `closed` ends a ballot that has winners."),
    ballot,
    winners: z.array(z.string()).nullable().describe("The ids of the options that won, once it is `closed`."),
    quorum: units.nullable(),
    quorumCounted: units.nullable().describe("The votes that count towards quorum."),
    majority: units.nullable().describe("What For must exceed, where the DAO decides by absolute majority."),
    blockNumber: count.describe("Its position in its source's order. On a chain, its block."),
    transactionHash: hash,
  })
  .meta({ id: "Proposal" });

export const proposalDetail = proposalSummary
  .extend({
    ...proposalDetailFields(hash),
    tallyOverTime: z
      .array(z.object({ time, scores: z.array(units).describe("In the order of the ballot's options.") }))
      .describe("The running total of its stored votes, at up to 100 moments."),
  })
  .meta({ id: "ProposalDetail" });

export const vote = logged(hash)
  .extend({
    voter: address,
    choice: z.string().describe("An option's id, `split` for a fractional vote, or `other`."),
    label: untrusted.nullable().describe("The choice in words. Null for `split` and `other`."),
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
