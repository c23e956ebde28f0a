import { z } from "zod";
import { CONCERNS } from "../effects/effect.ts";
import { CHOICES, STATES } from "../proposals/proposal.ts";
import { address, amount, bytes, count, proposalId, tally, time, untrusted } from "./values.ts";

export const proposalState = z.enum([...STATES, "unknown"]);

export const proposalName = z.object({
  id: proposalId,
  dao: z.string(),
  label: z.string().describe("What people call it: `#7` or `#3fa9c1`."),
  title: untrusted,
  url: z.string().describe("Its page on the dashboard."),
});

export const proposalSummary = proposalName
  .extend({
    summary: untrusted,
    proposer: address,
    state: proposalState.describe("What the contract's `state()` says."),
    defeatCause: z.enum(["no-quorum", "outvoted", "tied", "rejected-by-majority", "no-majority"]).nullable(),
    nextStep: z.enum(["queue", "execute"]).nullable(),
    isSignal: z.boolean().describe("Its only action does nothing, so it need not be queued or executed."),
    tally: tally.nullable().describe("The contract's own. Null where it does not tell."),
    quorum: amount.nullable(),
    quorumCounted: amount.nullable().describe("The votes that count towards quorum."),
    majority: amount.nullable().describe("What For must exceed, where the DAO decides by absolute majority."),
    voteCount: count,
    voteStart: amount.describe("On the governor's own clock, as is `voteEnd`."),
    voteEnd: amount,
    createdAt: time.nullable(),
    opensAt: time.describe("An estimate where the clock counts blocks, as is `closesAt`."),
    closesAt: time,
    eta: time.nullable().describe("When a queued proposal can be executed."),
    expiresAt: time.nullable(),
    blockNumber: count,
    transactionHash: bytes,
  })
  .meta({ id: "Proposal" });

const logged = z.object({
  blockNumber: count,
  logIndex: count,
  transactionHash: bytes,
  time,
  timeEstimated: z.boolean().describe("The node did not give the block's time."),
});

const actionSummary = z
  .object({ text: untrusted, decoded: z.boolean(), warnings: z.array(z.string()), addresses: z.array(z.string()) })
  .meta({ id: "ActionSummary" });

const simulation = z
  .union([
    z.object({ verdict: z.literal("succeeds") }),
    z.object({ verdict: z.literal("fails"), reason: untrusted }),
    z.object({ verdict: z.literal("unknown"), reason: untrusted }),
  ])
  .meta({ id: "Simulation" });

const effects = z
  .object({
    basis: z
      .enum(["logs", "balances", "calldata"])
      .describe("The simulation's logs; its balances and settings, before and after; or calldata alone."),
    at: time.nullable().describe("When it was last simulated and compared with the treasury. Null once it is over."),
    lines: z
      .array(
        z.object({
          concern: z.enum(CONCERNS),
          warning: z.boolean(),
          text: untrusted,
          details: z.array(untrusted).describe("Further payees or holders, which `text` only counts."),
          brief: untrusted
            .nullable()
            .describe("Of money that leaves the treasury or may be taken, the sum in a few words."),
        }),
      )
      .describe("Worst first."),
  })
  .meta({ id: "Effects" });

export const proposalDetail = proposalSummary
  .extend({
    description: untrusted,
    descriptionHash: bytes.describe("Of the raw bytes, as `queue` and `execute` take it."),
    actions: z.array(
      z.object({
        target: address,
        value: amount,
        signature: untrusted.describe("Where it is set, `calldata` lacks its selector."),
        calldata: bytes,
        unreadable: z.literal(true).optional().describe("No call: it stands for all of them, which could not be read."),
        summary: actionSummary.nullable(),
      }),
    ),
    simulation: simulation.nullable().describe("The latest. Null once it is over."),
    effects: effects.nullable().describe("What the actions do as a whole. Null until they have been read."),
    events: z.array(logged.extend({ kind: z.enum(["queued", "executed", "cancelled", "extended"]) })),
    tallyOverTime: z
      .array(z.object({ time, ...tally.shape }))
      .describe("The running total of its stored votes, at up to 100 moments."),
  })
  .meta({ id: "ProposalDetail" });

export const vote = logged
  .extend({
    voter: address,
    choice: z.enum([...CHOICES, "split", "other"]),
    weight: amount,
    split: tally.nullable().describe("How a fractional vote divides its weight."),
    reason: untrusted,
  })
  .meta({ id: "Vote" });

export const userVote = vote.extend({ proposal: proposalName }).meta({ id: "UserVote" });

export const unsignedTransaction = z
  .object({
    chainId: z.int(),
    from: address.nullable().describe("The account for which it was checked."),
    to: address,
    data: bytes,
    value: amount,
    warnings: z.array(z.string()),
  })
  .meta({ id: "UnsignedTransaction" });

export const signingLink = z.object({ url: z.string(), expiresAt: time }).meta({ id: "SigningLink" });

export type ProposalName = z.infer<typeof proposalName>;
export type ProposalSummary = z.infer<typeof proposalSummary>;
export type ProposalDetail = z.infer<typeof proposalDetail>;
export type CastVote = z.infer<typeof vote>;
export type UserVote = z.infer<typeof userVote>;
export type UnsignedTransaction = z.infer<typeof unsignedTransaction>;
export type SigningLink = z.infer<typeof signingLink>;
