import { asPrice, inCurrency } from "../../chain/known-chains.ts";
import { type Applicant, costOf, type JoinTerms } from "../../chain/membership/sale.ts";
import { Refusal, refuseIf } from "../../governance/refusal.ts";
import { inUnits } from "../../governance/text/format.ts";

/** More would near the gas that one transaction can have. */
const MOST_NFTS_AT_ONCE = 100n;

export interface JoinStep {
  step: "place" | "claim" | "buy";
  amount: bigint;
  cost: bigint;
}

export interface Wish {
  /** How much to buy. `null` is whatever comes next, and 0 is a place on the allowlist alone. */
  amount: bigint | null;
  /** The payer is someone else, who cannot claim in the applicant's name. */
  sponsored: boolean;
  /** Founding holders claim their tokens in this DAO, and the applicant has none to claim. */
  isUnallocated?: boolean;
}

/**
 * Every transaction between an applicant and their wish, in order: none if they want a place and have it. It refuses if
 * any would fail, so that nobody pays for a place and then finds the sale sold out.
 */
export function planJoin(terms: JoinTerms, applicant: Applicant, wish: Wish): JoinStep[] {
  const who = wish.sponsored ? "That address" : "This account";
  if (wish.isUnallocated && (terms.remaining === 0n || !(terms.sale || terms.claim || terms.allowlist))) {
    throw new Refusal(`${who} has no founding allocation left to claim. Use the wallet that is on the DAO's list.`);
  }
  if (applicant.blocked) throw new Refusal(`${who} is blocked from joining. Only a vote of the DAO can lift that.`);
  if (terms.remaining === 0n) {
    throw new Refusal(
      `Sold out: all ${inUnits(terms.token, terms.cap)} have been issued. They can now be had only from a holder.`,
    );
  }
  const goal = goalOf(terms, applicant, wish, who);
  const needsPlace = goal?.step === "buy" ? terms.sale?.needsPlace : true;
  if (!needsPlace || !terms.allowlist || applicant.listed) return goal ? [goal] : [];
  if (terms.allowlist.left === 0n) {
    const instead = terms.presaleEndsAt ? "Come back for the public sale." : "A vote of the DAO can add more.";
    throw new Refusal(`${who} is not on the allowlist, and all its places are taken. ${instead}`);
  }
  return [{ step: "place", amount: 0n, cost: terms.allowlist.fee }, ...(goal ? [goal] : [])];
}

/** The step that gives votes. `null` where a place is all there is to get. */
function goalOf(terms: JoinTerms, applicant: Applicant, { amount, sponsored }: Wish, who: string): JoinStep | null {
  const { allowlist, claim, sale, remaining } = terms;
  if (amount === 0n) {
    refuseIf(allowlist ? null : "This DAO has no allowlist. Give an amount above zero, or none.");
    return null;
  }
  if (amount !== null) return purchase(terms, applicant, amount, who);

  const claimable = claim !== null && claim <= remaining;
  if (claimable && sponsored) {
    const buying = sale ? " To buy them more, give an amount." : "";
    refuseIf(allowlist ? null : `Claiming is free, but each must do it themselves. Ask them to use /join.${buying}`);
    return null;
  }
  if (claimable && !applicant.claimed) return { step: "claim", amount: claim, cost: 0n };
  if (sale) return purchase(terms, applicant, null, who);
  if (applicant.claimed) throw new Refusal(`${who} has already claimed its tokens, and none are for sale.`);
  if (claim !== null) throw new Refusal("Too few tokens are left for a claim, and none are for sale.");
  refuseIf(allowlist ? null : "This DAO is neither giving out nor selling membership now. Its members can vote to.");
  return null;
}

function purchase(terms: JoinTerms, { available }: Applicant, asked: bigint | null, who: string): JoinStep {
  const { token, sale, remaining, walletLimit } = terms;
  if (!sale) {
    const instead = terms.claim ? "Use /join with no amount to claim." : "Its members can vote to open one.";
    throw new Refusal(`This DAO's sale is closed. ${instead}`);
  }
  const whole = 10n ** BigInt(token.decimals);
  const amount = asked ?? (whole < remaining ? whole : remaining);
  if (amount > remaining) throw new Refusal(`Only ${inUnits(token, remaining)} left. Give a smaller amount.`);
  if (amount > available) {
    const room = available === 0n ? "has reached that" : `has room for ${inUnits(token, available)}`;
    throw new Refusal(`This DAO sells at most ${walletLimit ?? available} to each address. ${who} ${room}.`);
  }
  if (token.standard === "erc721" && amount > MOST_NFTS_AT_ONCE) {
    throw new Refusal(`Mint at most ${MOST_NFTS_AT_ONCE} at a time.`);
  }
  return { step: "buy", amount, cost: costOf(token, sale.price, amount) };
}

/** "Buy 5 GOV for 0.01 ETH". */
export function describeStep({ chainId, token }: JoinTerms, { step, amount, cost }: JoinStep): string {
  const verb = step === "claim" ? "Claim" : token.standard === "erc721" ? "Mint" : "Buy";
  return `${step === "place" ? "Join the allowlist" : `${verb} ${inUnits(token, amount)}`} for ${asPrice(chainId, cost)}`;
}

export function totalCost(steps: JoinStep[]): bigint {
  return steps.reduce((sum, { cost }) => sum + cost, 0n);
}

/** All the steps in one line, with their sum where several cost something. */
export function describePlan(terms: JoinTerms, steps: JoinStep[]): string {
  const [first, ...rest] = steps.map((step) => describeStep(terms, step));
  if (!first) return "Already on the allowlist.";
  const sum =
    steps.every(({ cost }) => cost > 0n) && rest[0] && `: ${inCurrency(terms.chainId, totalCost(steps))} in all`;
  return `${[first, ...rest.map((text) => text.charAt(0).toLowerCase() + text.slice(1))].join(", then ")}${sum || ""}.`;
}
