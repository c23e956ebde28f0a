import { z } from "zod";
import { CONCERNS } from "../effects/effect.ts";
import { address, amount, bytes, count, share, time, untrusted } from "./values.ts";

/* What every version of the API has alike. */

/** Where something stands in its source's order, and when that was. */
export const logged = <Hash extends z.ZodType>(transactionHash: Hash) =>
  z.object({
    blockNumber: count,
    logIndex: count,
    transactionHash,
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

export const chain = z.object({ name: z.string(), currency: z.string(), explorerUrl: z.string().nullable() });

export const token = z
  .object({ address, symbol: untrusted, decimals: count, standard: z.enum(["erc20", "erc721"]) })
  .nullable();

export const daoRecordFields = {
  caveats: z.array(z.string()).describe("What Gavel does not understand about this DAO."),
  proposalCount: count,
  activeProposalCount: count,
  voteCount: count,
};

export const syncFields = {
  state: z
    .enum(["synced", "loading", "behind"])
    .describe("`loading` history, or `behind`: short of its source's head, or of what `missing` names."),
  missing: z.array(z.string()).describe("One sentence for each way in which the record is known to fall short."),
  progress: share.describe("The share of its history that has been read."),
};

export const ruleFields = {
  timelockSeconds: z.number().nullable(),
  absoluteMajority: z.boolean().nullable().describe("For must exceed half of all voting power, and not just Against."),
  earlyClose: z.boolean().nullable().describe("Voting closes once For exceeds half of all voting power."),
  readAt: time,
};

export const proposalNameFields = {
  label: z.string().describe("What people call it: `#7` or `#3fa9c1`."),
  title: untrusted,
  url: z.string().describe("Its page on the dashboard."),
};

export const proposalFields = {
  summary: untrusted,
  proposer: address,
  defeatCause: z.enum(["no-quorum", "outvoted", "tied", "rejected-by-majority", "no-majority"]).nullable(),
  nextStep: z.enum(["queue", "execute"]).nullable(),
  isSignal: z.boolean().describe("Its only action does nothing, so it need not be queued or executed."),
  voteCount: count,
  createdAt: time.nullable(),
  opensAt: time.describe("An estimate where the clock counts blocks, as is `closesAt`."),
  closesAt: time,
  eta: time.nullable().describe("When a queued proposal can be executed."),
  expiresAt: time.nullable(),
};

export const proposalDetailFields = <Hash extends z.ZodType>(transactionHash: Hash) => ({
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
  events: z.array(logged(transactionHash).extend({ kind: z.enum(["queued", "executed", "cancelled", "extended"]) })),
});

export const unsignedTransaction = z
  .object({
    chainId: z.int(),
    from: address.nullable().describe("The account for which it was checked."),
    to: address,
    data: bytes,
    value: amount,
    gas: amount.optional().describe("The limit to set, where an estimate falls short. It takes a voter."),
    warnings: z.array(z.string()),
  })
  .meta({ id: "UnsignedTransaction" });

export const signingLink = z.object({ url: z.string(), expiresAt: time }).meta({ id: "SigningLink" });

export type UnsignedTransaction = z.infer<typeof unsignedTransaction>;

export type SigningLink = z.infer<typeof signingLink>;
