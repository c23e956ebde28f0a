// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {GovernorVotesQuorumFraction} from "@openzeppelin/contracts/governance/extensions/GovernorVotesQuorumFraction.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

/// @notice Extension of {Governor} that lets a proposer ask a higher quorum for their own proposal.
/// Quorums round up, so that 50% of five members is three and 4% of them is not nobody.
abstract contract GovernorRaisedQuorum is GovernorVotesQuorumFraction {
    mapping(uint256 proposalId => uint256 numerator) private _raisedNumerators;

    event ProposalQuorumRaised(uint256 indexed proposalId, uint256 quorumNumerator);

    error GovernorInvalidRaisedQuorum(uint256 asked, uint256 min, uint256 max);

    /// @notice Like {propose}, with a quorum of `numerator` percent: no less than the DAO's, no more than 100.
    function proposeWithQuorum(
        address[] memory targets,
        uint256[] memory values,
        bytes[] memory calldatas,
        string memory description,
        uint256 numerator
    ) public virtual returns (uint256 proposalId) {
        uint256 min = quorumNumerator();
        uint256 max = quorumDenominator();
        require(numerator >= min && numerator <= max, GovernorInvalidRaisedQuorum(numerator, min, max));

        proposalId = propose(targets, values, calldatas, description);
        _raisedNumerators[proposalId] = numerator;
        emit ProposalQuorumRaised(proposalId, numerator);
    }

    /// @notice The For and Abstain votes that this proposal needs. Reverts until its snapshot has passed.
    function proposalQuorum(uint256 proposalId) public view virtual returns (uint256) {
        uint256 snapshot = proposalSnapshot(proposalId);
        // The DAO's own quorum may have overtaken the raised one between the proposal and its snapshot.
        return _shareOfSupply(snapshot, Math.max(quorumNumerator(snapshot), _raisedNumerators[proposalId]));
    }

    /// @notice The quorum of a proposal with this snapshot whose proposer asked for no more.
    function quorum(uint256 timepoint) public view virtual override returns (uint256) {
        return _shareOfSupply(timepoint, quorumNumerator(timepoint));
    }

    function _shareOfSupply(uint256 timepoint, uint256 numerator) private view returns (uint256) {
        return Math.ceilDiv(token().getPastTotalSupply(timepoint) * numerator, quorumDenominator());
    }
}
