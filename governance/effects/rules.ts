import { formatAmount, formatDuration, formatPercent, plural } from "../text/format.ts";
import type { RuleChange, RuleName, Scale } from "./effect.ts";
import type { Naming } from "./naming.ts";

const FEWEST_HOURS = 6;
const MOST_DAYS = 90;
const ALL_POINTS = 10_000n;
const PHASES = ["closed", "the presale", "the public sale"];
const SELLS = "Sells votes";
const FREE = "The sale gives votes away for free";
/** A price that falls to this part of itself is as good as none. */
const GIVEAWAY_CUT = 10n;
/** So is one at which this many wei buy as many votes as there are. */
const GIVEAWAY_WEI = 10n ** 17n;

type Terms = Scale & Naming;

interface Rule {
  label: string;
  show(value: bigint, terms: Terms): string;
  /** What a value would do that a member might not see, such as lock the DAO or hand it to a few. */
  caution?(value: bigint, terms: Terms, from: bigint | null): string | null;
}

const secondsOf = (units: bigint, { secondsPerBlock }: Terms) => Number(units) * (secondsPerBlock ?? 1);
const points = (value: bigint) => `${formatAmount(value, 2)}% of the supply`;
const price = (wei: bigint, terms: Terms) => terms.native(wei);

/** A span of the governor's own clock. */
function span(units: bigint, terms: Terms): string {
  if (terms.secondsPerBlock === null) return formatDuration(units);
  return `${plural(units, "block")} (about ${formatDuration(secondsOf(units, terms), 2)})`;
}

function votes(units: bigint, { contracts: { token }, amount }: Terms): string {
  return token?.standard === "erc20" ? amount(units, token) : plural(units, "vote");
}

function quorumShare(numerator: bigint, { quorumDenominator: denominator }: Terms): string {
  if (denominator === 100n) return `${numerator}% of the supply`;
  return denominator ? `${numerator}/${denominator} of the supply` : `a numerator of ${numerator}`;
}

function longWait(seconds: number): string | null {
  return seconds > MOST_DAYS * 86_400 ? `Can hold up every later proposal for over ${MOST_DAYS} days` : null;
}

const longSpan = (units: bigint, terms: Terms) => longWait(secondsOf(units, terms));

function extremeThreshold(needed: bigint, supply: bigint | null): string | null {
  if (supply === null || needed * 2n <= supply) return null;
  return `Could lock the DAO: proposing would take ${needed > supply ? "more votes than exist" : "most of all votes"}`;
}

function extremeQuorum(part: bigint, whole: bigint | null): string | null {
  if (part === 0n) return "Removes the quorum: a single vote could pass a proposal";
  return whole && part * 4n > whole * 3n ? "Could lock the DAO: over three quarters of all votes must take part" : null;
}

function freeVotes(claim: bigint, { supply }: Terms): string | null {
  if (claim === 0n) return null;
  const size = supply ? `, and one claim is ${formatPercent(claim, supply)} of today's votes` : "";
  return `Gives votes away: one person can claim with many addresses${size}`;
}

/** `wei` buys one whole token. */
function costOfVotes(wei: bigint, terms: Terms, from: bigint | null): string | null {
  const { supply, unminted, contracts } = terms;
  const isCut = from !== null && wei * GIVEAWAY_CUT <= from;
  if (!supply || unminted === 0n) return isCut ? "All but gives votes away" : null;
  const sold = unminted !== null && unminted < supply ? unminted : supply;
  const cost = (sold * wei) / 10n ** BigInt(contracts.token?.decimals ?? 0) || 1n;
  const what = sold === supply ? "as many votes as exist today" : `${formatPercent(sold, supply)} more votes`;
  return `${isCut || cost < GIVEAWAY_WEI ? "All but gives votes away" : SELLS}: ${what} would cost ${terms.native(cost)}`;
}

const nftPrice = (label: string): Rule => ({
  label,
  show: price,
  caution: (wei, terms, from) => (wei === 0n ? FREE : costOfVotes(wei, terms, from)),
});

/** A DAO's settings, with those that matter most first. */
export const RULES: Record<RuleName, Rule> = {
  quorum: {
    label: "quorum",
    show: quorumShare,
    caution: (part, terms) => extremeQuorum(part, terms.quorumDenominator),
  },
  quorumPoints: { label: "quorum", show: points, caution: (part) => extremeQuorum(part, ALL_POINTS) },
  timelockDelay: {
    label: "timelock delay",
    show: (seconds) => formatDuration(seconds),
    caution: (seconds) => (seconds === 0n ? "Removes the wait before execution" : longWait(Number(seconds))),
  },
  votingPeriod: {
    label: "voting period",
    show: span,
    caution: (units, terms) =>
      secondsOf(units, terms) < FEWEST_HOURS * 3600
        ? `Leaves members under ${FEWEST_HOURS} hours to vote`
        : longSpan(units, terms),
  },
  claimAmount: {
    label: "free claim",
    show: (units, terms) => (units === 0n ? "closed" : votes(units, terms)),
    caution: freeVotes,
  },
  salePrice: {
    label: "token sale",
    show: (wei, terms) => (wei === 0n ? "closed" : `${terms.native(wei)} each`),
    caution: (wei, terms, from) => (wei === 0n ? null : costOfVotes(wei, terms, from)),
  },
  proposalThreshold: {
    label: "proposal threshold",
    show: votes,
    caution: (needed, { supply }) => extremeThreshold(needed, supply),
  },
  thresholdPoints: { label: "proposal threshold", show: points, caution: (part) => extremeThreshold(part, ALL_POINTS) },
  votingDelay: { label: "voting delay", show: span, caution: longSpan },
  lateExtension: { label: "extension after a late quorum", show: span, caution: longSpan },
  salePhase: {
    label: "sale's phase",
    show: (phase) => PHASES[Number(phase)] ?? `number ${phase}`,
    caution(phase, terms) {
      const wei = terms.salePrices?.[Number(phase) - 1];
      if (wei === undefined) return null;
      return wei === 0n ? `${FREE}, unless its price of zero is changed first` : costOfVotes(wei, terms, null);
    },
  },
  publicPrice: nftPrice("public sale price"),
  presalePrice: nftPrice("presale price"),
  walletLimit: { label: "limit for each address", show: (limit) => (limit === 0n ? "none" : plural(limit, "NFT")) },
  allowlistFee: { label: "allowlist fee", show: price },
  allowlistPlaces: { label: "allowlist", show: (places) => plural(places, "place") },
};

/** The worst that any of a change's values would do. */
export function cautionOf({ rule, from, to, others }: RuleChange, terms: Terms): string | undefined {
  const cautions = [to, ...others].flatMap(
    (value) => (value !== from && RULES[rule].caution?.(value, terms, from)) || [],
  );
  return cautions.find((caution) => !caution.startsWith(SELLS)) ?? cautions[0];
}

/** `Change the quorum from 10% to 2% of the supply. …` */
export function wordRule(ruleChange: RuleChange, terms: Terms): string {
  const { rule, from, to, others } = ruleChange;
  const { label, show } = RULES[rule];
  const [was, will] = [from === null ? null : show(from, terms), show(to, terms)];
  // A unit that both share is named once.
  const unit = / of the supply$| each$| \S+ \(token \S+\)$/.exec(will)?.[0] ?? "";
  const before = was?.endsWith(unit) ? was.slice(0, was.length - unit.length) : was;
  const change = from === to ? `Set the ${label} to ${will}, as it is now` : `Change the ${label}`;
  return [
    from === to ? change : `${change}${before === null ? "" : ` from ${before}`} to ${will}`,
    others.length > 0 && `It is also set to ${others.map((value) => show(value, terms)).join(" and to ")}`,
    cautionOf(ruleChange, terms),
  ]
    .filter(Boolean)
    .join(". ");
}
