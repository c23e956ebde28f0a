import { formatRounded } from "../text/format.ts";

/** Why Gavel did not pay for a call, where it was not the contract that refused. Prices are in wei. */
export const RELAY_PROBLEMS = {
  budgetSpent: "Gavel's daily budget for network fees has too little left.",
  budgetShareSpent: "The part of Gavel's daily budget that pays for this has too little left.",
  relayerLow: "Gavel's paying account is low on funds.",
  relayerChanged: "Gavel's paying account was changed meanwhile.",
  gasTooDear: (price: bigint, cap: bigint) =>
    `Gas costs ${formatRounded(price, 9)} gwei just now, and Gavel pays at most ${formatRounded(cap, 9)} gwei.`,
  gasOverCap: (needed: bigint, cap: bigint) =>
    `This needs ${formatRounded(needed, 0)} gas, and Gavel pays for at most ${formatRounded(cap, 0)}.`,
  gasUnknown: "The network could not work out how much gas this needs.",
  dryRunRefused: "The network would not run it.",
  transactionRefused: "The network would not take Gavel's transaction.",
  failedAfterDryRun: "Gavel's transaction passed its dry run, but then did not succeed on the chain.",
  gapClosed: "Its gap has closed.",
  nonceUsed: "Its nonce was used.",
};
