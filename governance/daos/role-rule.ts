import type { Address } from "../hex.ts";
import { shortAddress } from "../hex.ts";
import { cut } from "../text/cut.ts";
import { formatAmount, paragraph, plural } from "../text/format.ts";
import type { VotingToken } from "./contracts.ts";
import type { Dao } from "./dao.ts";

/** What a role can be earned by. Holdings and power are summed over a member's wallets. */
export const REQUIREMENTS = ["linked", "holding", "power", "voted"] as const;

export type Requirement = (typeof REQUIREMENTS)[number];

/** A least amount of a DAO's token, or of its voting power, in the token's smallest unit. */
export interface DaoThreshold {
  measure: "holding" | "power";
  dao: Dao;
  token: VotingToken;
  minimum: bigint;
}

/** A least amount of any token. An ERC-1155 is counted for one id. */
export interface TokenThreshold {
  measure: "token";
  token: { chainId: number; address: Address; symbol: string; decimals: number; tokenId: bigint | null };
  minimum: bigint;
}

/** Votes on at least so many of a DAO's last proposals. */
export interface VotingThreshold {
  measure: "voted";
  dao: Dao;
  minimum: bigint;
  among: number;
}

export type Threshold = DaoThreshold | TokenThreshold | VotingThreshold;

/** A Discord role that Gavel gives and takes back. With no threshold, any linked wallet earns it. */
export interface RoleRule {
  roleId: string;
  threshold: Threshold | null;
}

export const daoOfRule = ({ threshold }: RoleRule): Dao | null =>
  threshold && "dao" in threshold ? threshold.dao : null;

/** What earns a role, to follow "for": `holding at least 100 GOV`. The symbol is hostile text. */
export function describeRule({ threshold }: RoleRule): string {
  if (!threshold) return "linking a wallet";
  if (threshold.measure === "voted")
    return `voting on ${threshold.minimum} of the last ${plural(threshold.among, "proposal")}`;
  const { measure, token, minimum } = threshold;
  const id = "tokenId" in token && token.tokenId !== null && `#${cut(`${token.tokenId}`, 20)}`;
  const name = measure === "token" ? paragraph(token.symbol, id, `(${shortAddress(token.address)})`) : token.symbol;
  if (minimum === 1n) return measure === "power" ? "having any voting power" : `holding any ${name}`;
  const amount = `at least ${formatAmount(minimum, token.decimals)} ${name}`;
  return measure === "power" ? `having ${amount} of voting power` : `holding ${amount}`;
}

/** In one server. A list of this many fits one message. */
export const MAX_RULES = 20;

/** How long Gavel goes on trying to take back the roles of a member who asked to be forgotten. */
export const GIVE_UP_DAYS = 30;
