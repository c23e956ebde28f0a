import { z } from "zod";
import { CHOICES } from "../proposals/proposal.ts";
import { address, amount, count, share, time, untrusted } from "./values.ts";

export const daoIdentity = z.object({
  id: z.string().describe("`chainId:address`."),
  chainId: z.int(),
  address,
  name: untrusted,
  chain: z.object({ name: z.string(), currency: z.string(), explorerUrl: z.string().nullable() }),
  token: z
    .object({ address, symbol: untrusted, decimals: count, standard: z.enum(["erc20", "erc721"]) })
    .nullable()
    .describe("The voting token. Where it is unknown, so are the decimals of voting power."),
  url: z.string().describe("Its page on the dashboard."),
});

export const daoSummary = daoIdentity
  .extend({
    dialect: z.enum(["oz5", "oz4", "bravo", "alpha"]),
    clock: z.enum(["timestamp", "block", "l1-block"]),
    choices: z.array(z.enum(CHOICES)),
    quorumCounts: z.array(z.enum(CHOICES)).nullable().describe("The choices that count towards quorum."),
    takesReason: z.boolean(),
    timelock: address.nullable(),
    treasury: address,
    caveats: z.array(z.string()).describe("What Gavel does not understand about this governor."),
    proposalCount: count,
    activeProposalCount: count,
    voteCount: count,
    sync: z.object({
      state: z
        .enum(["synced", "loading", "behind"])
        .describe("`loading` history, or `behind`: short of the chain's head, or of what `missing` names."),
      missing: z.array(z.string()).describe("One sentence for each way in which the record is known to fall short."),
      progress: share.describe("The share of its history that has been read."),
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
    timelockSeconds: z.number().nullable(),
    totalSupply: amount.nullable(),
    absoluteMajority: z
      .boolean()
      .nullable()
      .describe("For must exceed half of all voting power, and not just Against."),
    earlyClose: z.boolean().nullable().describe("Voting closes once For exceeds half of all voting power."),
    readAt: time,
  })
  .meta({ id: "Rules" });

export const daoDetail = daoSummary
  .extend({ rules: rules.nullable().describe("Null until the chain has answered once.") })
  .meta({ id: "DaoDetail" });

export type DaoIdentity = z.infer<typeof daoIdentity>;
export type DaoSummary = z.infer<typeof daoSummary>;
export type DaoDetail = z.infer<typeof daoDetail>;
export type Rules = z.infer<typeof rules>;
