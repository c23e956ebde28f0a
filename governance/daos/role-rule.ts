import { formatAmount } from "../text/format.ts";
import type { VotingToken } from "./contracts.ts";
import type { Dao } from "./dao.ts";

/** What a role can be earned by. The last two are summed over a member's wallets. */
export const REQUIREMENTS = ["linked", "holding", "power"] as const;
export type Measure = Exclude<(typeof REQUIREMENTS)[number], "linked">;

/** A least amount of a DAO's token, or of its voting power, in the token's smallest unit. */
export interface Threshold {
  measure: Measure;
  dao: Dao;
  token: VotingToken;
  minimum: bigint;
}

/** A Discord role that Gavel gives and takes back. With no threshold, any linked wallet earns it. */
export interface RoleRule {
  roleId: string;
  threshold: Threshold | null;
}

/** What earns a role, to follow "for": `holding at least 100 GOV`. The symbol is hostile text. */
export function describeRule({ threshold }: RoleRule): string {
  if (!threshold) return "linking a wallet";
  const { measure, token, minimum } = threshold;
  if (minimum === 1n) return measure === "holding" ? `holding any ${token.symbol}` : "having any voting power";
  const amount = `at least ${formatAmount(minimum, token.decimals)} ${token.symbol}`;
  return measure === "holding" ? `holding ${amount}` : `having ${amount} of voting power`;
}

/** How long Gavel goes on trying to take back the roles of a member who asked to be forgotten. */
export const GIVE_UP_DAYS = 30;
