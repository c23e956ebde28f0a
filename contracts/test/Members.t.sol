// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {GavelMembers} from "../GavelMembers.sol";
import {NonTransferable} from "../membership/NonTransferable.sol";
import {Harness} from "./Harness.t.sol";

contract MembersTest is Harness {
    GavelMembers private _members;

    function setUp() public {
        _members = new GavelMembers("Test", "TEST");
        _members.addMembers(_only(ALICE));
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
