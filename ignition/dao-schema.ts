import { z } from "zod";

const about = (description: string) => ({ description });

/** "Absolute Majority" is read as "absolute-majority". */
const asKeyword = (value: unknown) =>
  typeof value === "string"
    ? value
        .trim()
        .toLowerCase()
        .replace(/[\s_]+/g, "-")
    : value;
const withKindAsKeyword = (value: unknown) =>
  typeof value === "object" && value !== null && "kind" in value ? { ...value, kind: asKeyword(value.kind) } : value;

const amount = z.union([z.string(), z.number()], { error: 'Write an amount, like "1500" or "0.25".' });
const duration = z.union([z.string(), z.literal(0)], { error: 'Write a duration with its unit, like "7 days".' });
const address = z.string({ error: 'Write an address in quotes, like "0x12ab…".' });
const csvFile = z.string().min(1).meta(about("A CSV file, relative to this one."));

const addresses = z.union([csvFile, z.array(address)], {
  error: 'Give a list of addresses in quotes, or the name of a CSV file like "members.csv".',
});

const holding = {
  address: address.meta(about('An address, an ENS name, "treasury" or "deployer".')),
  amount: amount.optional().meta(about("In whole tokens. For NFTs the default is 1.")),
};
const schedule = z.union([z.string(), z.literal(0)], { error: 'Write a duration with its unit, like "24 months".' });
const vestingHolding = {
  ...holding,
  vesting: schedule.optional().meta(about("Releases it evenly over this time. Its holder votes with all of it.")),
  cliff: schedule.optional().meta(about("Nothing is released before this time. Default: 0.")),
};

const allocationsOf = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.union([csvFile, z.array(z.strictObject(shape))], {
    error: 'Give a list like [{ "address": "0x…", "amount": "100" }], or the name of a CSV file.',
  });

const symbol = z.string().optional().meta(about("The ticker that wallets show. Default: made from the name."));
const price = amount.meta(about("The price of one token in the chain's own currency."));

const allowlist = z
  .strictObject({
    places: amount.meta(about("How many may join, first come first served.")),
    fee: amount.optional().meta(about("The joining fee. A vote can lower it but never raise it. Default: 0.")),
    addresses: addresses.optional().meta(about("Who has a place from the start, free of charge.")),
  })
  .optional();

const token = z.strictObject({
  kind: z.literal("token").meta(about("A capped ERC-20.")),
  symbol,
  cap: amount.optional().meta(about("The most tokens ever. Default: ten times the allocations, or 10 million.")),
  allocations: allocationsOf(vestingHolding)
    .optional()
    .meta(about("The first holders. Default: a tenth of the cap to the deployer.")),
  distribution: z
    .preprocess(asKeyword, z.enum(["direct", "claim"]))
    .optional()
    .meta(about("The deployer sends the allocations (the default), or each holder claims theirs with /join.")),
  claim: z.strictObject({ amount }).optional().meta(about("Tokens that each address may take once, for free.")),
  sale: z.strictObject({ price }).optional().meta(about("Sells new tokens up to the cap, paid to the treasury.")),
  allowlist: allowlist.meta(about("Limits the claim and the sale to those on the list.")),
});

const nft = z.strictObject({
  kind: z.literal("nft").meta(about("A capped ERC-721, one vote each.")),
  symbol,
  cap: amount.optional().meta(about("The most NFTs ever. Default: 10,000.")),
  allocations: allocationsOf(holding).optional().meta(about("The first holders. Default: one NFT to the deployer.")),
  baseUri: z.string().optional().meta(about("Metadata is at this URI plus the id. Default: built into the contract.")),
  presale: z
    .strictObject({ price, duration: duration.optional().meta(about("Default: until a vote ends it.")) })
    .optional()
    .meta(about("A sale to the allowlist alone, before the public one.")),
  sale: z.strictObject({ price }).optional().meta(about("The public sale, paid to the treasury.")),
  walletLimit: amount.optional().meta(about("The most NFTs that may be bought for one address. Default: no limit.")),
  allowlist: allowlist.meta(about("Who may buy in the presale.")),
});

const stake = z.strictObject({
  kind: z.literal("stake").meta(about("Votes for a deposit that no proposal can spend.")),
  symbol,
  asset: address.optional().meta(about('The address of a plain ERC-20, or "ETH", the default.')),
  withdrawalDelay: duration.optional().meta(about("Default: the voting period plus the timelock delay.")),
});

const members = z.strictObject({
  kind: z.literal("members").meta(about("One member, one vote, not transferable.")),
  symbol,
  members: addresses.optional().meta(about("The first members. Default: the deployer.")),
});

const voting = z.strictObject({
  delay: duration.optional().meta(about("From proposing to the snapshot and the start of voting. Default: 1 day.")),
  period: duration.optional().meta(about("How long voting lasts. Default: 7 days.")),
  quorum: amount
    .optional()
    .meta(about("The whole percentage of all votes that must be For or Abstain. Default: 10, or 50 for members.")),
  threshold: amount.optional().meta(about("The votes needed to propose. Default: 1, or 0.01 for stake.")),
  rule: z
    .preprocess(asKeyword, z.enum(["simple-majority", "absolute-majority"]))
    .optional()
    .meta(about("For must exceed Against (the default), or half of all voting power.")),
  earlyClose: z.boolean().optional().meta(about("Close once For exceeds half of all voting power. Default: false.")),
  lateQuorumExtension: duration.optional().meta(about("The least time left once the quorum is met. Default: 0.")),
});

/** The shape of a DAO file. `examples/dao.schema.json` is made from it. */
export const daoSchema = z
  .strictObject({
    $schema: z.string().optional(),
    name: z.string().meta(about("The name of the DAO and of its token, up to 31 bytes.")),
    membership: z.preprocess(
      withKindAsKeyword,
      z.discriminatedUnion("kind", [token, nft, stake, members], {
        error: 'Give a membership whose "kind" is "token", "nft", "stake" or "members".',
      }),
    ),
    voting: voting.optional(),
    timelock: z
      .strictObject({ delay: duration.optional().meta(about("From queueing to executing. Default: 2 days.")) })
      .optional(),
    guardian: address.optional().meta(about("An address that can cancel proposals and do nothing else.")),
  })
  .meta({ title: "Gavel DAO file" });

export type DaoFile = z.infer<typeof daoSchema>;
