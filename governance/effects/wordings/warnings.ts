import { formatPercent } from "../../text/format.ts";

/** What a member might not see in a call, or in a setting's value. */
export const WARNINGS = {
  grantsRole: "Grants a role",
  removesRole: "Removes a role",
  changesOwnership: "Changes ownership",
  replacesTreasury: "Replaces the treasury",
  upgradesContract: "Upgrades a contract",
  runsOtherCode: "Runs other code with a contract's full powers",
  mayChangeRules: "May change the DAO's rules",
  handsOverVotes: "Hands over votes in this DAO",
  changesVoters: "Changes who can vote",
  mintsTokens: "Mints tokens",

  irregularCalldata: "Irregular calldata",
  tooLargeToCheck: "Too large or too deeply nested to check",
  callsNoContract: "Calls an address that holds no contract",
  couldDoAnything: "Its actions cannot be read, so it could do anything",

  unlimitedApproval: "Unlimited approval",

  paysRefund: "Also pays a gas refund of the proposer's choosing",
  notCompared: (asset: string) => `Could not be compared with the treasury's ${asset}`,
  overspends: (asset: string) => `The proposal spends more ${asset} than the treasury holds now`,
  spendsLargePart: (asset: string, spent: bigint, held: bigint) =>
    `The proposal spends over a quarter of the treasury's ${asset}: ${formatPercent(spent, held)}`,
  spendsStillMore: "Draws on still more of the treasury's holdings",

  removesQuorum: "Removes the quorum: a single vote could pass a proposal",
  removesWait: "Removes the wait before execution",
  quorumLocks: "Could lock the DAO: over three quarters of all votes must take part",
  thresholdLocks: "Could lock the DAO: proposing would take most of all votes",
  thresholdOverSupply: "Could lock the DAO: proposing would take more votes than exist",
  shortVote: (hours: number) => `Leaves members under ${hours} hours to vote`,
  longWait: (days: number) => `Can hold up every later proposal for over ${days} days`,
  freeClaim(claim: bigint, supply: bigint) {
    const size = supply ? `, and one claim is ${formatPercent(claim, supply)} of today's votes` : "";
    return `Gives votes away: one person can claim with many addresses${size}`;
  },
  freeSale: "The sale gives votes away for free",
  freeSaleUnlessPriced: "The sale gives votes away for free, unless its price of zero is changed first",
  priceCollapses: "All but gives votes away",
  cheapVotes: (cost: string) => `All but gives votes away: ${cost}`,
  sellsVotes: (cost: string) => `Sells votes: ${cost}`,
  costOfVotes: (sold: bigint, supply: bigint, cost: string) =>
    `${sold === supply ? "as many votes as exist today" : `${formatPercent(sold, supply)} more votes`} would cost ${cost}`,
};
