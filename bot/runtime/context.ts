import type { Logger } from "pino";
import type { Chain, Chains } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import type { Purpose } from "../../chain/purpose.ts";
import type { Sourcify } from "../../chain/sourcify.ts";
import type { Database } from "../../db/database.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import { Problem } from "../../governance/problems/problem.ts";

/** What every part of the bot works with. */
export interface Context {
  db: Database;
  chains: Chains;
  log: Logger;
  /** Whose requests these are. A member's, unless it says otherwise. */
  purpose?: Purpose;
  /** Where the dashboard is, or `null` if the operator has turned it off. */
  dashboardUrl: string | null;
  /** `null` if the operator has turned it off. */
  sourcify: Sourcify | null;
  /** The wall clock in milliseconds, for times that are stored. It can step, and decides nothing about a proposal. */
  now(): number;
  /** Milliseconds on a clock that never steps, for intervals. It means nothing outside this process. */
  uptime(): number;
}

/** The same context, with its requests put down to that purpose. */
export function forPurpose<Given extends Context>(context: Given, purpose: Purpose): Given {
  return { ...context, purpose, chains: context.chains.for(purpose) };
}

export function chainOf({ chains }: Context, { chainId }: { chainId: number }): Chain {
  const chain = chains.get(chainId);
  if (chain) return chain;
  throw new Problem(phrase("chainNotConnected", describeChain(chainId).name));
}
