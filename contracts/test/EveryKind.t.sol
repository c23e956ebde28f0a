// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IGovernor} from "@openzeppelin/contracts/governance/IGovernor.sol";
import {GavelMembers} from "../GavelMembers.sol";
import {GavelNft} from "../GavelNft.sol";
import {GavelStake} from "../GavelStake.sol";
import {GavelToken} from "../GavelToken.sol";
import {Allowlist} from "../membership/Allowlist.sol";
import {Membership} from "../membership/Membership.sol";
import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {DaoHarness} from "./DaoHarness.t.sol";

/// @notice What holds for every kind of membership. Alice and Bob start with one vote each.
abstract contract MembershipBehaviour is DaoHarness {
    Membership internal _votes;

    function setUp() public {
        _votes = _deploy();
        _give(ALICE);
        _give(BOB);
        _govern(_votes, _rules());
    }

    function test_namesItsKindAndKeepsTheGovernorsClock() public view {
        VM.assertEq(_votes.membershipKind(), _kind());
        VM.assertEq(_governor.CLOCK_MODE(), "mode=timestamp");
        VM.assertEq(_votes.clock(), _governor.clock());
    }

    function test_aHolderHasVotesWithoutDelegating() public view {
        VM.assertEq(_votes.delegates(ALICE), ALICE);
        VM.assertEq(_votes.getVotes(ALICE), 1);
    }

    function test_receivingKeepsAChosenDelegate() public {
        VM.prank(CAROL);
        _votes.delegate(BOB);
        _give(CAROL);
        VM.assertEq(_votes.getVotes(CAROL), 0);
        VM.assertEq(_votes.getVotes(BOB), 2);
    }

    function test_receivingKeepsTheChoiceOfNobody() public {
        VM.prank(CAROL);
        _votes.delegate(address(0));
        _give(CAROL);
        VM.assertEq(_votes.delegates(CAROL), address(0));
        VM.assertEq(_votes.getVotes(CAROL), 0);
    }

    function test_movingPowerAfterVotingDoesNotVoteTwice() public {
        Proposal memory p = _open();
        _vote(ALICE, p, FOR);
        _moveAliceToCarol();
        _skip(1);
        VM.assertEq(_votes.getVotes(CAROL), 1);
        VM.assertEq(_vote(CAROL, p, FOR), 0);
        _refused(ALICE, IGovernor.GovernorAlreadyCastVote.selector);
        _governor.castVote(p.id, FOR);
    }

    function test_aPassedProposalPaysFromTheTreasury() public {
        VM.deal(address(_timelock), 3 ether);
        _execute(_ready(CAROL, 1 ether, ""));
        VM.assertEq(CAROL.balance, 1 ether);
        VM.assertEq(address(_timelock).balance, 2 ether);
    }

    function test_refusesEtherSentWithoutACall() public {
        _payer(ALICE);
        (bool accepted, ) = address(_votes).call{value: 1}("");
        VM.assertFalse(accepted);
    }

    function _deploy() internal virtual returns (Membership);

    function _give(address account) internal virtual;

    function _moveAliceToCarol() internal virtual;

    function _kind() internal pure virtual returns (string memory);
}

contract TokenMembershipTest is MembershipBehaviour {
    function _deploy() internal override returns (Membership) {
        return new GavelToken("Test", "TEST", 100, 0, 0, Allowlist.AllowlistTerms(0, 0));
    }

    function _give(address account) internal override {
        GavelToken.Allocation[] memory allocations = new GavelToken.Allocation[](1);
        allocations[0] = GavelToken.Allocation(account, 1);
        GavelToken(address(_votes)).allocate(allocations);
    }

    function _moveAliceToCarol() internal override {
        VM.prank(ALICE);
        GavelToken(address(_votes)).transfer(CAROL, 1);
    }

    function _kind() internal pure override returns (string memory) {
        return "token";
    }
}

contract NftMembershipTest is MembershipBehaviour {
    function _deploy() internal override returns (Membership) {
        GavelNft.SaleTerms memory closed;
        return new GavelNft("Test", "TEST", 100, "", closed, Allowlist.AllowlistTerms(0, 0));
    }

    function _give(address account) internal override {
        GavelNft(address(_votes)).mint(_only(account));
    }

    function _moveAliceToCarol() internal override {
        VM.prank(ALICE);
        GavelNft(address(_votes)).transferFrom(ALICE, CAROL, 1);
    }

    function _kind() internal pure override returns (string memory) {
        return "nft";
    }
}

contract StakeMembershipTest is MembershipBehaviour {
    function _deploy() internal override returns (Membership) {
        return new GavelStake("Test", "TEST", IERC20Metadata(address(0)), 0);
    }

    function _give(address account) internal override {
        _payer(account);
        GavelStake(address(_votes)).stake{value: 1}(1);
    }

    function _moveAliceToCarol() internal override {
        VM.prank(ALICE);
        GavelStake(address(_votes)).unstake(1);
        VM.prank(ALICE);
        GavelStake(address(_votes)).withdraw(CAROL);
        _give(CAROL);
    }

    function _kind() internal pure override returns (string memory) {
        return "stake";
    }
}

contract MembersMembershipTest is MembershipBehaviour {
    function _deploy() internal override returns (Membership) {
        return new GavelMembers("Test", "TEST");
    }

    function _give(address account) internal override {
        GavelMembers(address(_votes)).addMembers(_only(account));
    }

    function _moveAliceToCarol() internal override {
        GavelMembers(address(_votes)).removeMembers(_only(ALICE));
        _give(CAROL);
    }

    function _kind() internal pure override returns (string memory) {
        return "members";
    }
}
