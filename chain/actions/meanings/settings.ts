import type { RuleName } from "../../../governance/effects/effect.ts";
import { phrase } from "../../../governance/effects/phrase.ts";
import { RULES } from "../../../governance/effects/rules.ts";
import { type Address, ZERO_ADDRESS } from "../../../governance/hex.ts";
import { type Meaning, type Meanings, meaning } from "../meaning.ts";
import { appointment } from "./control.ts";

/** Another governor has another clock and token, so only this DAO's own settings are put in words. */
function setting(rule: RuleName, on: "onGovernor" | "onTimelock" = "onGovernor"): Meaning {
  const { show } = RULES[rule];
  return meaning<[value: bigint]>({
    sets: rule,
    say: async ([value], words) =>
      words[on] ? phrase("changeSetting", phrase("setting", rule), show(value, await words.terms())) : null,
  });
}

/** The settings of governors and of their timelocks. */
export const SETTINGS: Meanings = {
  "setVotingDelay(uint48)": setting("votingDelay"),
  "setVotingDelay(uint256)": setting("votingDelay"),
  "_setVotingDelay(uint256)": setting("votingDelay"),
  "setVotingPeriod(uint32)": setting("votingPeriod"),
  "setVotingPeriod(uint256)": setting("votingPeriod"),
  "_setVotingPeriod(uint256)": setting("votingPeriod"),
  "setProposalThreshold(uint256)": setting("proposalThreshold"),
  "_setProposalThreshold(uint256)": setting("proposalThreshold"),
  "_setProposalThresholdBPS(uint256)": setting("thresholdPoints"),
  "updateVotingDelay(uint256)": setting("votingDelay"),
  "updateVotingPeriod(uint256)": setting("votingPeriod"),
  "updateProposalThresholdBps(uint256)": setting("thresholdPoints"),
  "updateQuorumThresholdBps(uint256)": setting("quorumPoints"),
  "updateQuorumNumerator(uint256)": setting("quorum"),
  "_setQuorumVotesBPS(uint256)": setting("quorumPoints"),
  "setLateQuorumVoteExtension(uint48)": setting("lateExtension"),
  "setLateQuorumVoteExtension(uint64)": setting("lateExtension"),
  "updateDelay(uint256)": setting("timelockDelay", "onTimelock"),
  "setDelay(uint256)": setting("timelockDelay", "onTimelock"),
  "updateTimelock(address)": meaning<[timelock: Address]>({
    say: ([timelock], words) => phrase("appoint", words.address(timelock), "timelock", words.target()),
    does: ([timelock], { target }) => [appointment(target, "timelock", timelock)],
  }),
  "setProposalGuardian(address)": meaning<[guardian: Address]>({
    say: ([guardian], words) =>
      guardian === ZERO_ADDRESS
        ? phrase("removeGuardian", words.target())
        : phrase("setGuardian", words.address(guardian), words.target()),
    does: ([guardian], { target }) => [appointment(target, "guardian", guardian)],
  }),
  "_setWhitelistAccountExpiration(address,uint256)": meaning<[account: Address]>({
    does: ([account], { target }) => [
      { kind: "shape", on: target, concern: "control", names: ["_setWhitelistAccountExpiration"], accounts: [account] },
    ],
  }),
  "_initiate(address)": {},
  "cancel(bytes32)": {},
  "cancel(uint256)": {},
  "castVote(uint256,uint8)": {},
};
