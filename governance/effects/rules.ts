import { BASIS_POINTS } from "../daos/rules.ts";
import type { RuleChange, RuleName, Scale } from "./effect.ts";
import type { Phrasing } from "./naming.ts";
import { codeOf, inWords, type Phrase, phrase } from "./phrase.ts";

const FEWEST_HOURS = 6;
const MOST_DAYS = 90;
/** A price that falls to this part of itself is as good as none. */
const GIVEAWAY_CUT = 10n;
/** So is one at which this many wei buy as many votes as there are. */
const GIVEAWAY_WEI = 10n ** 17n;

type Terms = Scale & Phrasing;

interface Rule {
  show(value: bigint, terms: Terms): Phrase;
  /** What a value would do that a member might not see, such as lock the DAO or hand it to a few. */
  caution?(value: bigint, terms: Terms, from: bigint | null): Phrase | null;
}

const secondsOf = (units: bigint, { secondsPerBlock }: Terms) => Number(units) * (secondsPerBlock ?? 1);
const points = (value: bigint) => phrase("points", value);
const price = (wei: bigint, terms: Terms) => terms.native(wei);

/** A span of the governor's own clock. */
function span(units: bigint, terms: Terms): Phrase {
  if (terms.secondsPerBlock === null) return phrase("duration", units);
  return phrase("blocks", units, secondsOf(units, terms));
}

function votes(units: bigint, { contracts: { token }, amount }: Terms): Phrase {
  return token?.standard === "erc20" ? amount(units, token) : phrase("votes", units);
}

function quorumShare(numerator: bigint, { quorumDenominator: denominator }: Terms): Phrase {
  return denominator ? phrase("fraction", numerator, denominator) : phrase("numerator", numerator);
}

function longWait(seconds: number): Phrase | null {
  return seconds > MOST_DAYS * 86_400 ? phrase("longWait", MOST_DAYS) : null;
}

const longSpan = (units: bigint, terms: Terms) => longWait(secondsOf(units, terms));

function extremeThreshold(needed: bigint, supply: bigint | null): Phrase | null {
  if (supply === null || needed * 2n <= supply) return null;
  return phrase(needed > supply ? "thresholdOverSupply" : "thresholdLocks");
}

function extremeQuorum(part: bigint, whole: bigint | null): Phrase | null {
  if (part === 0n) return phrase("removesQuorum");
  return whole && part * 4n > whole * 3n ? phrase("quorumLocks") : null;
}

function freeVotes(claim: bigint, { supply }: Terms): Phrase | null {
  return claim === 0n ? null : phrase("freeClaim", claim, supply ?? 0n);
}

/** `wei` buys one whole token. */
function costOfVotes(wei: bigint, terms: Terms, from: bigint | null): Phrase | null {
  const { supply, unminted, contracts } = terms;
  const isCut = from !== null && wei * GIVEAWAY_CUT <= from;
  if (!supply || unminted === 0n) return isCut ? phrase("priceCollapses") : null;
  const sold = unminted !== null && unminted < supply ? unminted : supply;
  const cost = (sold * wei) / 10n ** BigInt(contracts.token?.decimals ?? 0) || 1n;
  const code = isCut || cost < GIVEAWAY_WEI ? "cheapVotes" : "sellsVotes";
  return phrase(code, phrase("costOfVotes", sold, supply, terms.native(cost)));
}

const NFT_PRICE: Rule = {
  show: price,
  caution: (wei, terms, from) => (wei === 0n ? phrase("freeSale") : costOfVotes(wei, terms, from)),
};

/** A DAO's settings, with those that matter most first. */
export const RULES: Record<RuleName, Rule> = {
  quorum: {
    show: quorumShare,
    caution: (part, terms) => extremeQuorum(part, terms.quorumDenominator),
  },
  quorumPoints: { show: points, caution: (part) => extremeQuorum(part, BASIS_POINTS) },
  timelockDelay: {
    show: (seconds) => phrase("duration", seconds),
    caution: (seconds) => (seconds === 0n ? phrase("removesWait") : longWait(Number(seconds))),
  },
  votingPeriod: {
    show: span,
    caution: (units, terms) =>
      secondsOf(units, terms) < FEWEST_HOURS * 3600 ? phrase("shortVote", FEWEST_HOURS) : longSpan(units, terms),
  },
  claimAmount: {
    show: (units, terms) => (units === 0n ? phrase("closed") : votes(units, terms)),
    caution: freeVotes,
  },
  salePrice: {
    show: (wei, terms) => (wei === 0n ? phrase("closed") : phrase("priceEach", terms.native(wei))),
    caution: (wei, terms, from) => (wei === 0n ? null : costOfVotes(wei, terms, from)),
  },
  proposalThreshold: {
    show: votes,
    caution: (needed, { supply }) => extremeThreshold(needed, supply),
  },
  thresholdPoints: { show: points, caution: (part) => extremeThreshold(part, BASIS_POINTS) },
  votingDelay: { show: span, caution: longSpan },
  lateExtension: { show: span, caution: longSpan },
  salePhase: {
    show: (phase) => phrase("phase", phase),
    caution(phase, terms) {
      const wei = terms.salePrices?.[Number(phase) - 1];
      if (wei === undefined) return null;
      return wei === 0n ? phrase("freeSaleUnlessPriced") : costOfVotes(wei, terms, null);
    },
  },
  publicPrice: NFT_PRICE,
  presalePrice: NFT_PRICE,
  walletLimit: { show: (limit) => (limit === 0n ? phrase("none") : phrase("nfts", limit)) },
  allowlistFee: { show: price },
  allowlistPlaces: { show: (places) => phrase("places", places) },
};

/** The worst that any of a change's values would do. */
export function cautionOf({ rule, from, to, others }: RuleChange, terms: Terms): Phrase | undefined {
  const cautions = [to, ...others]
    .filter((value) => value !== from)
    .map((value) => RULES[rule].caution?.(value, terms, from) ?? null)
    .filter((caution) => caution !== null);
  return cautions.find((caution) => codeOf(caution) !== "sellsVotes") ?? cautions[0];
}

/** `Change the quorum from 10% to 2% of the supply. …` */
export function wordRule(ruleChange: RuleChange, terms: Terms): string {
  const { rule, from, to, others } = ruleChange;
  const label = inWords(phrase("setting", rule));
  const show = (value: bigint) => inWords(RULES[rule].show(value, terms));
  const caution = cautionOf(ruleChange, terms);
  const [was, will] = [from === null ? null : show(from), show(to)];
  // A unit that both share is named once.
  const unit = / of the supply$| each$| \S+ \(token \S+\)$/.exec(will)?.[0] ?? "";
  const before = was?.endsWith(unit) ? was.slice(0, was.length - unit.length) : was;
  const change = from === to ? `Set the ${label} to ${will}, as it is now` : `Change the ${label}`;
  return [
    from === to ? change : `${change}${before === null ? "" : ` from ${before}`} to ${will}`,
    others.length > 0 && `It is also set to ${others.map(show).join(" and to ")}`,
    caution && inWords(caution),
  ]
    .filter(Boolean)
    .join(". ");
}
