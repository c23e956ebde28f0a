import { formatAmount, formatDuration, plural } from "../../../governance/format.ts";
import { type Address, ZERO_ADDRESS } from "../../../governance/hex.ts";
import { type Meaning, type Meanings, meaning } from "../meaning.ts";
import type { Words } from "../words.ts";
import { type Extreme, extremePeriod, extremeQuorum, extremeThreshold, extremeWait, longWait } from "./extremes.ts";

const ALL_POINTS = 10_000n;

/** Another governor has another clock and token, so only this DAO's own settings are put in words. */
function setting(
  name: string,
  show: (value: bigint, words: Words) => string | Promise<string>,
  extreme: Extreme,
): Meaning {
  return meaning<[value: bigint]>({
    say: async ([value], words) => (words.onGovernor ? `Change the ${name} to ${await show(value, words)}` : null),
    warn: ([value], words) => (words.onGovernor ? extreme(value, words) : null),
  });
}

const span = (units: bigint, words: Words) => words.span(units);
const basisPoints = (points: bigint) => `${formatAmount(points, 2)}% of the supply`;

function votes(amount: bigint, words: Words): string | Promise<string> {
  const { token } = words.profile;
  return token?.standard === "erc20" ? words.amount(amount, token.address) : plural(amount, "vote");
}

async function quorumShare(numerator: bigint, words: Words): Promise<string> {
  const denominator = await words.quorumDenominator();
  if (denominator === 100n) return `${numerator}% of the supply`;
  return denominator ? `${numerator}/${denominator} of the supply` : `a numerator of ${numerator}`;
}

const votingDelay = setting("voting delay", span, extremeWait);
const votingPeriod = setting("voting period", span, extremePeriod);
const threshold = setting("proposal threshold", votes, async (amount, words) =>
  extremeThreshold(amount, await words.supply()),
);
const extension = setting("extension after a late quorum", span, extremeWait);

const timelockDelay = meaning<[seconds: bigint]>({
  say: ([seconds], words) => (words.onTimelock ? `Change the timelock delay to ${formatDuration(seconds)}` : null),
  warn: ([seconds], words) => {
    if (!words.onTimelock) return null;
    return seconds === 0n ? "Removes the wait before execution" : longWait(Number(seconds));
  },
});

/** The settings of OpenZeppelin, Bravo and Nouns governors and of their timelocks. */
export const SETTINGS: Meanings = {
  "setVotingDelay(uint48)": votingDelay,
  "setVotingDelay(uint256)": votingDelay,
  "_setVotingDelay(uint256)": votingDelay,
  "setVotingPeriod(uint32)": votingPeriod,
  "setVotingPeriod(uint256)": votingPeriod,
  "_setVotingPeriod(uint256)": votingPeriod,
  "setProposalThreshold(uint256)": threshold,
  "_setProposalThreshold(uint256)": threshold,
  "_setProposalThresholdBPS(uint256)": setting("proposal threshold", basisPoints, (points) =>
    extremeThreshold(points, ALL_POINTS),
  ),
  "updateQuorumNumerator(uint256)": setting("quorum", quorumShare, async (part, words) =>
    extremeQuorum(part, await words.quorumDenominator()),
  ),
  "_setQuorumVotesBPS(uint256)": setting("quorum", basisPoints, (points) => extremeQuorum(points, ALL_POINTS)),
  "setLateQuorumVoteExtension(uint48)": extension,
  "setLateQuorumVoteExtension(uint64)": extension,
  "updateDelay(uint256)": timelockDelay,
  "setDelay(uint256)": timelockDelay,
  "updateTimelock(address)": meaning<[timelock: Address]>({
    say: ([timelock], words) => `Make ${words.address(timelock)} the timelock of ${words.target()}`,
    warn: () => "Replaces the treasury",
  }),
  "setProposalGuardian(address)": meaning<[guardian: Address]>({
    say: ([guardian], words) =>
      guardian === ZERO_ADDRESS
        ? `Remove the guardian of ${words.target()}`
        : `Let ${words.address(guardian)} cancel proposals, as the guardian of ${words.target()}`,
    warn: ([guardian]) => (guardian === ZERO_ADDRESS ? "Removes a role" : "Grants a role"),
  }),
  "_setWhitelistGuardian(address)": { warn: () => "Grants a role" },
  "_setWhitelistAccountExpiration(address,uint256)": { warn: () => "Grants a role" },
  "_initiate(address)": {},
  "cancel(bytes32)": {},
  "cancel(uint256)": {},
  "castVote(uint256,uint8)": {},
};
