import { z } from "zod";
import { address, bytes, count, pageOf, share, time, untrusted, amount as wholeNumber } from "./values.ts";

const asOf = z.object({ block: count, time }).nullable().describe("When the chain was read. Null until it has been.");

export const freshness = z.object({
  asOf,
  loading: z.boolean().describe("Asking again in a few seconds may tell more."),
  isOutdated: z
    .boolean()
    .describe("Gavel has seen a later block than `asOf`, or its last attempt to read the chain failed."),
  progress: share.describe("The share of the blocks whose logs have been read."),
  missing: z.array(z.string()).describe("A sentence for each thing that is missing, and why."),
});

export const asset = z
  .object({
    address: address.nullable().describe("Null for the chain's own currency."),
    standard: z.enum(["native", "erc20", "erc721", "erc1155", "unknown"]),
    symbol: untrusted,
    decimals: count,
  })
  .meta({ id: "Asset" });

/** What one version of the API has in its own way. */
interface Forms<Dao, Proposal, Turnout> {
  amount: z.ZodString;
  dao: z.ZodType<Dao>;
  proposal: z.ZodType<Proposal>;
  /** The fields that give a proposal's votes. */
  turnout: Turnout;
}

/** Treasuries, delegates and statistics. */
export function figureSchemas<Dao, Proposal, Turnout extends z.ZodRawShape>({
  amount,
  dao,
  proposal,
  turnout,
}: Forms<Dao, Proposal, Turnout>) {
  const mentioned = proposal.meta({ id: "ProposalName" });

  const quantity = z.object({ asset, amount, tokenId: wholeNumber.nullable() });

  const treasury = freshness
    .extend({
      address,
      vaults: z
        .array(address)
        .describe("Further accounts that hold its funds. Every figure is of all of them together."),
      holdings: z.array(
        z.object({
          asset,
          amount: amount.nullable(),
          items: z.array(z.object({ tokenId: wholeNumber, amount })).describe("The NFTs that arrived last."),
          committed: amount.describe("What passed proposals have yet to spend of it."),
        }),
      ),
      foldedAway: count.describe("How many other tokens claim to have been sent to it or from it."),
      commitments: z.array(z.object({ proposal: mentioned, spends: z.array(quantity) })),
      grants: z
        .array(
          z.object({
            wallet: address,
            payee: address,
            asset,
            amount,
            proposal: mentioned,
            vested: amount.describe("Claimed or not."),
            claimed: amount,
            startsAt: time,
            cliffAt: time,
            endsAt: time,
          }),
        )
        .describe("Newest first. What they hold has left the treasury."),
      movements: z.array(
        quantity.extend({
          direction: z.enum(["in", "out"]),
          counterparty: address,
          block: count,
          time: time.nullable(),
          transactionHash: bytes,
        }),
      ),
      history: z.array(z.object({ asset, points: z.array(z.object({ block: count, time, amount })) })),
    })
    .meta({ id: "Treasury" });

  const delegate = z.object({
    address,
    power: amount.nullable(),
    votesCast: count,
    proposalsMade: count,
    participation: share.nullable().describe("The share of the proposals put to a vote on which it voted."),
    statement: z
      .object({ name: untrusted, text: untrusted, signedAt: time })
      .nullable()
      .describe("What it has signed about itself. Show a name only with the address."),
  });

  const delegates = freshness
    .extend({
      ...pageOf(delegate).shape,
      totals: z.object({ delegated: amount, delegates: count }).nullable(),
    })
    .meta({ id: "Delegates" });

  const user = z
    .object({ address, daos: z.array(delegate.extend({ dao, asOf })), loading: z.boolean() })
    .meta({ id: "User" });

  const stats = freshness
    .extend({
      proposals: z.object({
        total: count,
        passed: count,
        defeated: count,
        cancelled: count.describe("Vetoed ones too."),
        closed: count.optional().describe("Those that neither pass nor fail, if there are any."),
        open: count,
      }),
      passRate: share.nullable().describe("Passed as a share of passed and defeated."),
      turnout: z
        .array(
          z.object({
            proposal: mentioned,
            closesAt: time,
            ...turnout,
            quorum: amount.nullable(),
            voters: count.nullable(),
            supply: amount.nullable().describe("At the proposal's snapshot."),
            share: share.nullable().describe("The tally as a share of `supply`."),
          }),
        )
        .describe("The last 100 proposals put to a vote, oldest first."),
      votes: count,
      voters: z
        .object({ total: count, active: count.describe("Have voted since the tenth newest proposal was made.") })
        .nullable(),
      supply: amount.nullable().describe("The voting token's supply. Where `staked`, the total staked."),
      staked: z.boolean(),
      spread: z
        .object({
          delegated: amount,
          delegates: count,
          majority: count.describe("The fewest delegates who together hold over half of `delegated`."),
          median: amount,
          bands: z
            .array(z.object({ from: count, to: count, power: amount }))
            .describe("The power held by these ranks."),
        })
        .nullable(),
    })
    .meta({ id: "Stats" });

  return { treasury, delegates, user, stats };
}

export type FreshnessReply = z.infer<typeof freshness>;
export type AssetReply = z.infer<typeof asset>;
