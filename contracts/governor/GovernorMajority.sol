// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {GovernorCountingSimple} from "@openzeppelin/contracts/governance/extensions/GovernorCountingSimple.sol";

/// @notice Extension of {Governor} with two rules about half of all voting power: For may have to exceed it,
/// and voting may close as soon as it does. Both are fixed at deployment, so no past result can change.
abstract contract GovernorMajority is GovernorCountingSimple {
    bool private immutable _absoluteMajority;
    bool private immutable _earlyClose;

    mapping(uint256 proposalId => uint48) private _earlyDeadlines;

    event ProposalClosedEarly(uint256 indexed proposalId);

    constructor(bool absoluteMajority_, bool earlyClose_) {
        _absoluteMajority = absoluteMajority_;
        _earlyClose = earlyClose_;
    }

    /// @notice Whether For must exceed half of all voting power, rather than just Against.
    function absoluteMajority() public view virtual returns (bool) {
        return _absoluteMajority;
    }

    /// @notice Whether voting closes once For exceeds half of all voting power and the quorum is met.
    function earlyClose() public view virtual returns (bool) {
        return _earlyClose;
    }

    /// @notice The number that For must exceed under the absolute-majority rule, and 0 under the default rule.
    function proposalMajority(uint256 proposalId) public view virtual returns (uint256) {
        return _absoluteMajority ? _halfOfSupply(proposalId) : 0;
    }

    /// @notice The last second of voting. After an early close, the second before the deciding vote.
    function proposalDeadline(uint256 proposalId) public view virtual override returns (uint256) {
        uint48 earlyDeadline = _earlyClose ? _earlyDeadlines[proposalId] : 0;
        return earlyDeadline == 0 ? super.proposalDeadline(proposalId) : earlyDeadline;
    }

    function _tallyUpdated(uint256 proposalId) internal virtual override {
        if (_earlyClose && _hasMajority(proposalId) && _quorumReached(proposalId)) {
            // A proposal is active through its deadline, so the deadline has to lie in the past.
            _earlyDeadlines[proposalId] = clock() - 1;
            emit ProposalClosedEarly(proposalId);
        } else {
            super._tallyUpdated(proposalId);
        }
    }

    function _voteSucceeded(uint256 proposalId) internal view virtual override returns (bool) {
        return _absoluteMajority ? _hasMajority(proposalId) : super._voteSucceeded(proposalId);
    }

    function _totalVotingPower(uint256 timepoint) internal view virtual returns (uint256);

    function _hasMajority(uint256 proposalId) private view returns (bool) {
        (, uint256 forVotes, ) = proposalVotes(proposalId);
        return forVotes > _halfOfSupply(proposalId);
    }

    function _halfOfSupply(uint256 proposalId) private view returns (uint256) {
        return _totalVotingPower(proposalSnapshot(proposalId)) / 2;
    }
}
