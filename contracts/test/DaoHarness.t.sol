// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IGovernor} from "@openzeppelin/contracts/governance/IGovernor.sol";
import {TimelockController} from "@openzeppelin/contracts/governance/TimelockController.sol";
import {IVotes} from "@openzeppelin/contracts/governance/utils/IVotes.sol";
import {GavelGovernor} from "../GavelGovernor.sol";
import {GavelToken} from "../GavelToken.sol";
import {Allowlist} from "../membership/Allowlist.sol";
import {Harness} from "./Harness.t.sol";

/// @notice A governor and its timelock, wired as the Ignition module wires them, and one-action proposals.
abstract contract DaoHarness is Harness {
    struct Proposal {
        uint256 id;
        address[] targets;
        uint256[] values;
        bytes[] calldatas;
        string description;
    }

    uint8 internal constant AGAINST = 0;
    uint8 internal constant FOR = 1;
    uint8 internal constant ABSTAIN = 2;
    uint48 internal constant DELAY = 1 days;
    uint32 internal constant PERIOD = 7 days;
    uint256 internal constant LOCK = 2 days;

    GavelGovernor internal _governor;
    TimelockController internal _timelock;

    function _rules() internal pure returns (GavelGovernor.Rules memory rules) {
        rules.votingDelay = DELAY;
        rules.votingPeriod = PERIOD;
        rules.proposalThreshold = 1;
        rules.quorumPercent = 10;
    }

    function _govern(IVotes votes, GavelGovernor.Rules memory rules) internal {
        _timelock = new TimelockController(LOCK, new address[](0), new address[](0), address(this));
        _governor = new GavelGovernor("Test", votes, _timelock, rules);
        _timelock.grantRole(_timelock.PROPOSER_ROLE(), address(_governor));
        _timelock.grantRole(_timelock.CANCELLER_ROLE(), address(_governor));
        _timelock.grantRole(_timelock.EXECUTOR_ROLE(), address(_governor));
        _timelock.renounceRole(_timelock.DEFAULT_ADMIN_ROLE(), address(this));
        _skip(1);
    }

    function _tokenHeldBy(uint256 alice, uint256 bob, uint256 carol) internal returns (GavelToken token) {
        token = new GavelToken("Test", "TEST", type(uint208).max, 0, 0, Allowlist.AllowlistTerms(0, 0));
        GavelToken.Allocation[] memory allocations = new GavelToken.Allocation[](3);
        allocations[0] = GavelToken.Allocation(ALICE, alice);
        allocations[1] = GavelToken.Allocation(BOB, bob);
        allocations[2] = GavelToken.Allocation(CAROL, carol);
        token.allocate(allocations);
    }

    function _draft(address target, uint256 value, bytes memory data) internal view returns (Proposal memory p) {
        p = Proposal(_governor.latestProposalId() + 1, _only(target), new uint256[](1), new bytes[](1), "");
        p.values[0] = value;
        p.calldatas[0] = data;
        p.description = string(abi.encode(p.id));
    }

    function _propose(address target, uint256 value, bytes memory data) internal returns (Proposal memory p) {
        p = _draft(target, value, data);
        VM.prank(ALICE);
        VM.assertEq(_governor.propose(p.targets, p.values, p.calldatas, p.description), p.id);
    }

    /// @dev A proposal without effect, on which voting has just opened.
    function _open() internal returns (Proposal memory p) {
        p = _propose(CAROL, 0, "");
        _skip(DELAY + 1);
    }

    function _vote(address voter, Proposal memory p, uint8 support) internal returns (uint256 weight) {
        VM.prank(voter);
        return _governor.castVote(p.id, support);
    }

    /// @dev Proposed, passed by Alice, queued and ready.
    function _ready(address target, uint256 value, bytes memory data) internal returns (Proposal memory p) {
        p = _propose(target, value, data);
        _skip(DELAY + 1);
        _vote(ALICE, p, FOR);
        _skip(PERIOD);
        _queue(p);
        _skip(LOCK);
    }

    function _queue(Proposal memory p) internal {
        _governor.queue(p.targets, p.values, p.calldatas, keccak256(bytes(p.description)));
    }

    function _execute(Proposal memory p) internal {
        _governor.execute(p.targets, p.values, p.calldatas, keccak256(bytes(p.description)));
    }

    function _cancel(Proposal memory p) internal {
        _governor.cancel(p.targets, p.values, p.calldatas, keccak256(bytes(p.description)));
    }

    function _assertState(Proposal memory p, IGovernor.ProposalState expected) internal view {
        VM.assertEq(uint256(_governor.state(p.id)), uint256(expected));
    }
}
