import type { Chain } from "../../chain/chain.ts";
import { unclaimedBy } from "../../chain/membership/allocations.ts";
import { type Applicant, type JoinTerms, readApplicant } from "../../chain/membership/sale.ts";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { inUnits } from "../../governance/text/format.ts";
import { describePlan, planJoin, type Wish } from "./plan-join.ts";

/** What joining means for one account, or for a newcomer if `account` is `null`. */
export interface Outlook {
  account: Address | null;
  words: string;
}

function outlookOf(terms: JoinTerms, applicant: Applicant, wish: Wish): string {
  try {
    return describePlan(terms, planJoin(terms, applicant, wish));
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/** For a member's linked wallets. It refuses only what no account could do, since any wallet may open the link. */
export async function ownOutlooks(
  chain: Chain,
  terms: JoinTerms,
  amount: bigint | null,
  wallets: Address[],
): Promise<Outlook[]> {
  const wish = { amount, sponsored: false };
  const available = terms.walletLimit ?? terms.remaining;
  const newcomer = { blocked: false, listed: false, claimed: false, available, balance: 0n };
  planJoin(terms, { ...newcomer, listed: true }, wish);
  if (wallets.length === 0) return [{ account: null, words: outlookOf(terms, newcomer, wish) }];
  return Promise.all(
    wallets.map(async (account) => ({
      account,
      words: outlookOf(terms, await readApplicant(chain, terms, account), wish),
    })),
  );
}

/** For an address that the member pays for. */
export async function sponsoredOutlook(
  chain: Chain,
  terms: JoinTerms,
  amount: bigint | null,
  account: Address,
): Promise<Outlook> {
  const steps = planJoin(terms, await readApplicant(chain, terms, account), { amount, sponsored: true });
  if (steps.length > 0) return { account, words: describePlan(terms, steps) };
  const buying = terms.sale ? " To buy for it, give an amount." : "";
  throw new Refusal(`That address is already on the allowlist.${buying}`);
}

/** For a DAO whose founding holders claim their tokens. Any wallet may be one, so nothing is refused. */
export async function foundersOutlooks(
  chain: Chain,
  terms: JoinTerms,
  accounts: Address[],
  sponsored: boolean,
): Promise<Outlook[]> {
  if (accounts.length === 0) {
    return [
      { account: null, words: "Open the link with your wallet to see whether it was allocated tokens at the launch." },
    ];
  }
  return Promise.all(
    accounts.map(async (account) => {
      const due = await unclaimedBy(chain, terms.token.address, account);
      if (due)
        return { account, words: `Claim the ${inUnits(terms.token, due.amount)} that it was allocated at the launch.` };
      const wish = { amount: null, sponsored, isUnallocated: true };
      return { account, words: outlookOf(terms, await readApplicant(chain, terms, account), wish) };
    }),
  );
}
