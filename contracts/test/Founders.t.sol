// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Hashes} from "@openzeppelin/contracts/utils/cryptography/Hashes.sol";
import {GavelMerkleToken} from "../GavelMerkleToken.sol";
import {GavelToken} from "../GavelToken.sol";
import {GavelVesting} from "../GavelVesting.sol";
import {Allowlist} from "../membership/Allowlist.sol";
import {TreasuryOwned} from "../membership/TreasuryOwned.sol";
import {Harness} from "./Harness.t.sol";

contract FoundersTest is Harness {
    GavelMerkleToken private _token;

    function setUp() public {
        bytes32 root = Hashes.commutativeKeccak256(_leaf(ALICE, 30), _leaf(BOB, 70));
        Allowlist.AllowlistTerms memory none;
        _token = new GavelMerkleToken("Test", "TEST", 1000, 0, 0, none, GavelMerkleToken.Founding(root, 100));
    }

    function test_unclaimedTokensCountButHaveNoVote() public view {
        VM.assertEq(_token.totalSupply(), 100);
        VM.assertEq(_token.getVotes(address(_token)), 0);
    }

    function test_anAllocationIsClaimedOnceAndGoesToItsHolder() public {
        _token.transferOwnership(TREASURY);
        VM.prank(CAROL);
        _token.claimAllocation(ALICE, 30, _proof(BOB, 70));
        VM.assertEq(_token.getVotes(ALICE), 30);
        VM.assertTrue(_token.hasClaimedAllocation(ALICE));
        _refused(ALICE, GavelMerkleToken.AllocationAlreadyClaimed.selector);
        _token.claimAllocation(ALICE, 30, _proof(BOB, 70));
    }

    function testFuzz_nobodyClaimsWhatIsNotOnTheList(address account, uint256 amount) public {
        _token.transferOwnership(TREASURY);
        if (account == ALICE && amount == 30) ++amount;
        _refused(CAROL, GavelMerkleToken.AllocationInvalidProof.selector);
        _token.claimAllocation(account, amount, _proof(BOB, 70));
    }

    function test_theListIsPublishedBeforeTheLaunchAndClaimedAfterIt() public {
        _refused(ALICE, TreasuryOwned.MembershipNotLaunched.selector);
        _token.claimAllocation(ALICE, 30, _proof(BOB, 70));
        _refused(ALICE, Ownable.OwnableUnauthorizedAccount.selector);
        _token.publishAllocations("");
        _token.publishAllocations("");
        VM.assertEq(_token.allocationsPublishedAt()[0], VM.getBlockTimestamp());
        _token.transferOwnership(TREASURY);
        _refused(TREASURY, GavelMerkleToken.AllocationsFinal.selector);
        _token.publishAllocations("");
    }

    function test_aHolderVotesWithUnvestedTokensAndGetsNoneBeforeTheCliff() public {
        GavelVesting wallet = _vestingOf400();
        _skip(99);
        wallet.release(address(_token));
        VM.assertEq(_token.balanceOf(CAROL), 0);
        VM.assertEq(_token.getVotes(CAROL), 400);
        _skip(1);
        wallet.release(address(_token));
        VM.assertEq(_token.balanceOf(CAROL), 100);
        VM.assertEq(_token.getVotes(CAROL), 400);
    }

    function test_onlyItsHolderDelegatesAVestingWallet() public {
        GavelVesting wallet = _vestingOf400();
        _refused(BOB, Ownable.OwnableUnauthorizedAccount.selector);
        wallet.delegate(BOB);
        VM.prank(CAROL);
        wallet.delegate(BOB);
        VM.assertEq(_token.getVotes(BOB), 400);
    }

    function _vestingOf400() private returns (GavelVesting wallet) {
        wallet = new GavelVesting(_token, CAROL, 400, 100);
        GavelToken.Allocation[] memory allocations = new GavelToken.Allocation[](1);
        allocations[0] = GavelToken.Allocation(address(wallet), 400);
        _token.allocate(allocations);
    }

    function _leaf(address account, uint256 amount) private pure returns (bytes32) {
        return keccak256(bytes.concat(keccak256(abi.encode(account, amount))));
    }

    function _proof(address sibling, uint256 amount) private pure returns (bytes32[] memory proof) {
        proof = new bytes32[](1);
        proof[0] = _leaf(sibling, amount);
    }
}
