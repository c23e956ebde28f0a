import { z } from "zod";
import { BASIC_CHOICES } from "../ballots/basic.ts";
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
import { address, amount, bytes, count, time, untrusted } from "./values.ts";

/* Version 1, which describes governors only. It is released, so a field is never changed or taken away. */

export const daoIdentity = z.object({
  id: z.string().describe("`chainId:address`."),
  chainId: z.int(),
  address,
  name: untrusted,
  chain,
  token: token.describe("The voting token. Where it is unknown, so are the decimals of voting power."),
  url: z.string().describe("Its page on the dashboard."),
});

export const daoSummary = daoIdentity
  .extend({
    dialect: z
      .string()
      .describe(
        "One of oz5, oz4, bravo and alpha, for their forks too. A governor of no such kind has a name of its own.",
      ),
    clock: z.enum(["timestamp", "block", "l1-block"]),
    choices: z.array(z.enum(BASIC_CHOICES)),
    quorumCounts: z.array(z.enum(BASIC_CHOICES)).nullable().describe("The choices that count towards quorum."),
    takesReason: z.boolean(),
    timelock: address.nullable(),
    treasury: address,
    ...daoRecordFields,
    sync: z.object({
      ...syncFields,
      block: count.nullable().describe("The last block read."),
      blockTime: time.nullable(),
    }),
  })
  .meta({ id: "Dao" });

const span = z
  .object({ ticks: amount.describe("On the governor's own clock."), seconds: z.number() })
  .nullable()
  .describe("`seconds` is an estimate where the clock counts blocks.");

const rules = z
  .object({
    votingDelay: span,
    votingPeriod: span,
    proposalThreshold: amount.nullable(),
    quorum: amount.nullable(),
    totalSupply: amount.nullable(),
    ...ruleFields,
  })
  .meta({ id: "Rules" });

export const daoDetail = daoSummary
  .extend({ rules: rules.nullable().describe("Null until the chain has answered once.") })
  .meta({ id: "DaoDetail" });

const proposalId = z.string().regex(/^\d+$/).describe("The governor's own id, in decimal.");

const tally = z.object({ for: amount, against: amount, abstain: amount }).meta({ id: "Tally" });

export const proposalState = z.enum([...STATES, "unknown"]);

export const proposalName = z.object({
  id: proposalId,
  dao: z.string(),
  ...proposalNameFields,
});

export const proposalSummary = proposalName
  .extend({
    ...proposalFields,
    state: proposalState.describe("What the contract's `state()` says."),
    tally: tally.nullable().describe("The contract's own. Null where it does not tell."),
    quorum: amount.nullable(),
    quorumCounted: amount.nullable().describe("The votes that count towards quorum."),
    majority: amount.nullable().describe("What For must exceed, where the DAO decides by absolute majority."),
    voteStart: amount.describe("On the governor's own clock, as is `voteEnd`."),
    voteEnd: amount,
    blockNumber: count,
    transactionHash: bytes,
  })
  .meta({ id: "Proposal" });

export const proposalDetail = proposalSummary
  .extend({
    ...proposalDetailFields(bytes),
    tallyOverTime: z
      .array(z.object({ time, ...tally.shape }))
      .describe("The running total of its stored votes, at up to 100 moments."),
  })
  .meta({ id: "ProposalDetail" });

export const vote = logged(bytes)
  .extend({
    voter: address,
    choice: z.enum([...BASIC_CHOICES, "split", "other"]),
    weight: amount,
    split: tally.nullable().describe("How a fractional vote divides its weight."),
    reason: untrusted,
  })
  .meta({ id: "Vote" });

export const userVote = vote.extend({ proposal: proposalName }).meta({ id: "UserVote" });

export const figures = figureSchemas({
  amount,
  dao: daoIdentity,
  proposal: proposalName.extend({ state: proposalState }),
  turnout: { tally: tally.nullable() },
});
