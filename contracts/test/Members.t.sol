// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IGovernor} from "@openzeppelin/contracts/governance/IGovernor.sol";
import {GavelMembers} from "../GavelMembers.sol";
import {NonTransferable} from "../membership/NonTransferable.sol";
import {Harness} from "./Harness.t.sol";

contract MembersTest is Harness {
    GavelMembers private _members;

    function setUp() public {
        _members = new GavelMembers("Test", "TEST");
        _members.addMembers(_only(ALICE));
    }

    /// @dev This contract stands in for the governor.
    function proposalThreshold() external pure returns (uint256) {
        return 2;
    }

    function test_asManyMembersStayAsItTakesToPropose() public {
        _members.addMembers(_only(BOB));
        _members.addMembers(_only(CAROL));
        _members.setGovernor(IGovernor(address(this)));
        _members.transferOwnership(TREASURY);
        VM.prank(CAROL);
        _members.resign();
        VM.assertFalse(_members.isMember(CAROL));
        _refused(BOB, GavelMembers.TooFewMembers.selector);
        _members.resign();
        _refused(TREASURY, GavelMembers.TooFewMembers.selector);
        _members.removeMembers(_only(BOB));
    }

    function test_nobodyIsAMemberTwice() public {
        _refused(address(this), GavelMembers.AlreadyMember.selector);
        _members.addMembers(_only(ALICE));
        VM.assertEq(_members.balanceOf(ALICE), 10 ** _members.decimals());
    }

    function test_aSeatCannotBeHandedOn() public {
        _refused(ALICE, NonTransferable.MembershipNotTransferable.selector);
        _members.transfer(BOB, 1);
    }

    function test_removingAMemberTakesBackTheVoteTheyLent() public {
        _members.addMembers(_only(BOB));
        VM.prank(BOB);
        _members.delegate(ALICE);
        _members.removeMembers(_only(BOB));
        VM.assertEq(_members.getVotes(ALICE), 1);
    }

    function test_refusesToRemoveAStrangerOrTheLastMember() public {
        _refused(address(this), GavelMembers.NotMember.selector);
        _members.removeMembers(_only(BOB));
        _refused(address(this), GavelMembers.LastMember.selector);
        _members.removeMembers(_only(ALICE));
    }
}
