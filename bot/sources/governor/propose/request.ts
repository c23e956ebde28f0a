import { ZeroHash } from "ethers";
import type { Chain } from "../../../../chain/chain.ts";
import { describeChain } from "../../../../chain/known-chains.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import type { Hex } from "../../../../governance/hex.ts";
import type { AmountFormat } from "../../../../governance/input/parse-amount.ts";
import type { Question } from "../../../../governance/lists/columns.ts";
import type { PaymentNote } from "../../../../governance/proposals/payment-notes.ts";
import type { Action } from "../../../../governance/proposals/proposal.ts";
import { Refusal, within } from "../../../../governance/refusal.ts";
import type { Context } from "../../../runtime/context.ts";
import { chainOf } from "../../../runtime/context.ts";

/** As many actions, payments or accounts as are sure to fit in one transaction. */
export const MAX_ITEMS = 100;

/** What a member asked for, as they typed it. */
export interface Request {
  context: Context;
  chain: Chain;
  dao: GovernorDao;
  guildId: string;
  options: Record<string, string>;
  file: { name: string; text: string } | null;
  /** Differs between proposals and between the parts of one, and is the same whoever submits it. */
  salt: Hex;
}

/** The actions that a request comes to, and what its author should know that the calldata does not tell. */
export interface Plan {
  actions: Action[];
  notes?: string[];
  /** The functions that the member named, by selector. */
  signatures?: Map<Hex, string>;
  /** The columns of a file between which the member has chosen. */
  questions?: Question[];
  /** To be listed below the member's text. */
  payments?: PaymentNote[];
}

export function requestFor(context: Context, dao: GovernorDao, guildId: string, options: Request["options"]): Request {
  return { context, chain: chainOf(context, dao), dao, guildId, options, file: null, salt: ZeroHash };
}

/** Reads an option that must be there. A refusal names it. */
export function required<Value>(
  { options }: Request,
  name: string,
  read: (typed: string) => Value | Promise<Value>,
): Promise<Value> {
  return within(name, () => {
    const typed = options[name];
    if (!typed) throw new Refusal("This is missing. Fill it in.");
    return read(typed);
  });
}

/** Reads an option that may be left out. */
export async function optional<Value>(
  request: Request,
  name: string,
  read: (typed: string) => Value | Promise<Value>,
): Promise<Value | null> {
  return request.options[name] ? required(request, name, read) : null;
}

export function checkCount(count: number, what: string): void {
  if (count > MAX_ITEMS) throw new Refusal(`That is ${count} ${what}. One proposal takes ${MAX_ITEMS}: split it up.`);
}

/** The format of the chain's own currency. */
export function currencyOf({ chain }: Request): Required<Pick<AmountFormat, "decimals" | "symbol">> {
  return { decimals: 18, symbol: describeChain(chain.id).currency };
}
