import { getAddress } from "ethers";
import { formatAmount, formatDuration, formatPercent, plural } from "../../governance/text/format.ts";
import { foundingPower, obtainablePower } from "../../ignition/check-plan.ts";
import {
  type DaoPlan,
  type Holding,
  isClaimable,
  type NftPlan,
  type TokenPlan,
  TREASURY,
  totalOf,
} from "../../ignition/plan.ts";

type Row = [label: string, text: string];

interface Units {
  tokens(amount: bigint): string;
  money(wei: bigint): string;
}

const HOLDERS_SHOWN = 5;
const HOUR = 3600;
const DAY = 86_400;
const LONG = 31 * DAY;

/** The plan in words, a row per decision, followed by the risks that it takes. */
export function describePlan(plan: DaoPlan, currency: string): Row[] {
  const units: Units = {
    tokens: (amount) => `${formatAmount(amount, plan.decimals)} ${plan.membership.symbol}`,
    money: (wei) => (wei === 0n ? "nothing" : `${formatAmount(wei, 18)} ${currency}`),
  };
  return [
    ["Name", plan.name],
    ...membershipRows(plan, units, currency),
    ...holderRows(plan, units),
    ...handingRows(plan, units),
    ...decidingRows(plan, units),
    ...risks(plan).map((risk): Row => ["Take care", risk]),
  ];
}

function membershipRows({ membership }: DaoPlan, units: Units, currency: string): Row[] {
  switch (membership.kind) {
    case "token":
      return [["Membership", `An ERC-20 capped at ${units.tokens(membership.cap)}`], ...tokenRows(membership, units)];
    case "nft":
      return [["Membership", `An NFT capped at ${units.tokens(membership.cap)}`], ...nftRows(membership, units)];
    case "members":
      return [["Membership", "One member, one vote; added and removed by vote"]];
    case "stake":
      return [
        ["Membership", `A deposit of ${membership.asset ? `the ERC-20 ${getAddress(membership.asset)}` : currency}`],
        ["Withdrawal", `${after(membership.withdrawalDelay)} unstaking; no vote can change this`],
      ];
  }
}

function tokenRows(token: TokenPlan, units: Units): Row[] {
  return [
    ["Claim", token.claimAmount ? `${units.tokens(token.claimAmount)}, once per address` : "None"],
    ["Sale", token.salePrice ? `${units.money(token.salePrice)} each` : "None"],
    ...allowlistRows(token, units),
  ];
}

function nftRows(nft: NftPlan, units: Units): Row[] {
  const { presale, sale, walletLimit } = nft;
  const length = presale?.duration ? `for ${formatDuration(presale.duration)}` : "until a vote ends it";
  return [
    ["Presale", presale ? `${units.money(presale.price)} each, ${length}` : "None"],
    ["Sale", sale ? `${units.money(sale.price)} each` : "None"],
    ["Per wallet", walletLimit ? `At most ${walletLimit}` : "No limit"],
    ["Metadata", nft.baseUri ? `${nft.baseUri}1 and so on` : "Built into the contract"],
    ...allowlistRows(nft, units),
  ];
}

function allowlistRows({ allowlist }: TokenPlan | NftPlan, units: Units): Row[] {
  if (!allowlist) return [];
  const { places, addresses, fee } = allowlist;
  return [["Allowlist", `${plural(places, "place")}, ${addresses.length} taken; joining costs ${units.money(fee)}`]];
}

function holderRows({ membership }: DaoPlan, { tokens }: Units): Row[] {
  if (membership.kind === "stake") return [];
  const { holdings } = membership;
  const total = totalOf(holdings);
  const largest = holdings.toSorted((a, b) => Number(b.amount - a.amount)).slice(0, HOLDERS_SHOWN);
  const rest = holdings.length - largest.length;
  return [
    ["At launch", `${tokens(total)} with ${plural(holdings.length, "holder")}`],
    ...largest.map(({ address, amount }): Row => {
      const holder = address === TREASURY ? "the treasury" : getAddress(address);
      return ["", `${holder}: ${tokens(amount)} (${formatPercent(amount, total)})`];
    }),
    ...(rest > 0 ? [["", `and ${rest} more`] satisfies Row] : []),
  ];
}

function handingRows({ membership }: DaoPlan, { tokens }: Units): Row[] {
  if (membership.kind !== "token") return [];
  const { holdings, isClaimed } = membership;
  const sumOf = (some: Holding[]) => `${tokens(totalOf(some))} for ${plural(some.length, "holder")}`;
  const schedules = Map.groupBy(
    holdings,
    ({ vesting }) =>
      vesting &&
      `over ${formatDuration(vesting.duration)}, ${vesting.cliff ? `with a cliff of ${formatDuration(vesting.cliff)}` : "with no cliff"}`,
  );
  const vested = [...schedules].flatMap(([schedule, alike]) => (schedule ? [`${sumOf(alike)}, ${schedule}`] : []));
  const rows: (Row | false | undefined)[] = [
    isClaimed && ["To claim", `${sumOf(holdings.filter(isClaimable))}, each with /join`],
    isClaimed && ["", "Unclaimed tokens count towards the quorum, and have no vote"],
    ...vested.map((text, at): Row => [at === 0 ? "Vesting" : "", text]),
    vested.length > 0 && ["", "Each holder votes with their unvested tokens too. No vote can take them back"],
  ];
  return rows.filter((row) => Array.isArray(row));
}

function decidingRows({ voting, timelock, guardian }: DaoPlan, { tokens }: Units): Row[] {
  const rival = voting.rule === "absolute-majority" ? "half of all voting power" : "Against";
  const extension = formatDuration(voting.lateQuorumExtension);
  const rows: (Row | false)[] = [
    ["Proposing", voting.threshold ? `Needs the votes of ${tokens(voting.threshold)}` : "Open to anyone"],
    ["Voting", `Opens ${after(voting.delay).toLowerCase()} a proposal and lasts ${formatDuration(voting.period)}`],
    voting.earlyClose && ["", "Closes early once For exceeds half of all voting power"],
    voting.lateQuorumExtension > 0 && ["", `Stays open for at least ${extension} once the quorum is met`],
    ["Passing", `For exceeds ${rival}, with a quorum of ${voting.quorum}%`],
    ["Executing", `${after(timelock.delay)} queueing, by anyone`],
    ["Guardian", guardian ? `${getAddress(guardian)}, who can only cancel` : "None"],
  ];
  return rows.filter((row) => row !== false);
}

function risks({ membership, voting, timelock }: DaoPlan): string[] {
  const { held, total } = foundingPower(membership);
  const open = "allowlist" in membership && !membership.allowlist;
  const sells = membership.kind === "token" ? membership.salePrice > 0n : "sale" in membership && membership.sale;
  const risks = [
    open && membership.kind === "token" && membership.claimAmount > 0n && "One person can claim from many addresses.",
    sells && obtainablePower(membership) > held && "One buyer can buy more votes than the founders hold.",
    membership.kind === "stake" && "Whoever deposits most decides, and nobody has votes until someone deposits.",
    held * 100n < total * BigInt(voting.quorum) && "The founders alone cannot reach the quorum.",
    voting.quorum === 0 && "With a quorum of 0, one vote passes a proposal that nobody else notices.",
    slow("The voting delay", voting.delay),
    slow("The voting period", voting.period),
    slow("The timelock's delay", timelock.delay),
    membership.kind === "stake" &&
      membership.withdrawalDelay > 12 * LONG &&
      `A deposit comes back only after ${formatDuration(membership.withdrawalDelay, 1)}, and no vote can change that.`,
    voting.period < HOUR && `Voting lasts only ${formatDuration(voting.period)}, which few members will catch.`,
    membership.kind !== "stake" &&
      voting.threshold > 1n &&
      total > 0n &&
      voting.threshold * 2n > total &&
      "Proposing takes more than half of all votes, so a few lost keys can lock the treasury.",
    voting.quorum > 66 && "With a quorum this high, a few lost keys can lock the treasury for good.",
    voting.period + timelock.delay < DAY && "A proposal can pass and spend the treasury in under a day.",
  ];
  return risks.filter((risk) => typeof risk === "string");
}

function slow(what: string, seconds: number): string | false {
  const span = seconds >= 24 * LONG ? plural(Math.floor(seconds / (365 * DAY)), "year") : formatDuration(seconds, 1);
  return (
    seconds > LONG && `${what} is ${span}. Every proposal waits that long, even one to shorten it. Check the unit.`
  );
}

function after(seconds: number): string {
  return seconds === 0 ? "Right after" : `${formatDuration(seconds)} after`;
}
