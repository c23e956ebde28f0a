// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {GavelStake} from "../GavelStake.sol";
import {NonTransferable} from "../membership/NonTransferable.sol";
import {DaoHarness} from "./DaoHarness.t.sol";
import {OddToken, Reenterer} from "./Mocks.t.sol";

/// @notice Alice has staked 10 ETH in one contract, and approved 1,000 units of a token to another.
contract StakeTest is DaoHarness {
    bytes4 private constant REENTERED = ReentrancyGuardTransient.ReentrancyGuardReentrantCall.selector;

    GavelStake private _ether;
    GavelStake private _tokens;
    OddToken private _asset;

    function setUp() public {
        _ether = new GavelStake("Test", "TEST", IERC20Metadata(address(0)), 7 days);
        _payer(ALICE);
        _ether.stake{value: 10 ether}(10 ether);

        _asset = new OddToken();
        _tokens = new GavelStake("Test", "TEST", _asset, 0);
        _asset.mint(ALICE, 1000);
        VM.prank(ALICE);
        _asset.approve(address(_tokens), 1000);
    }

    function test_votesEndAtOnceAndTheDepositReturnsAfterTheDelay() public {
        VM.prank(ALICE);
        _ether.unstake(4 ether);
        VM.assertEq(_ether.getVotes(ALICE), 6 ether);
        _skip(_ether.withdrawalDelay() - 1);
        _refused(ALICE, GavelStake.StakeWithdrawalNotReady.selector);
        _ether.withdraw(BOB);

        _skip(1);
        VM.prank(ALICE);
        _ether.withdraw(BOB);
        VM.assertEq(BOB.balance, 4 ether);
        _refused(ALICE, GavelStake.StakeNothingToWithdraw.selector);
        _ether.withdraw(BOB);
    }

    function test_unstakingMoreCannotRideOnAnEarlierWait() public {
        VM.prank(ALICE);
        _ether.unstake(1);
        _skip(7 days);
        VM.prank(ALICE);
        _ether.unstake(9);
        (uint256 amount, uint256 readyAt) = _ether.pendingWithdrawal(ALICE);
        VM.assertEq(amount, 10);
        VM.assertEq(readyAt, VM.getBlockTimestamp() + 7 days);
    }

    function test_refusesWhatWouldLoseOrInventMoney() public {
        _refused(ALICE, GavelStake.StakeZeroAmount.selector);
        _ether.stake(0);
        _refused(ALICE, GavelStake.StakeZeroAmount.selector);
        _ether.unstake(0);
        _refused(ALICE, GavelStake.StakeWrongValue.selector);
        _ether.stake{value: 1}(2);
        _refused(ALICE, GavelStake.StakeWrongValue.selector);
        _tokens.stake{value: 1}(1);
        _refused(ALICE, GavelStake.StakeExceedsBalance.selector);
        _ether.unstake(10 ether + 1);
        _refused(ALICE, GavelStake.StakeInvalidReceiver.selector);
        _ether.withdraw(address(0));
        _refused(ALICE, GavelStake.StakeInvalidReceiver.selector);
        _tokens.withdraw(address(_tokens));
        _refused(ALICE, NonTransferable.MembershipNotTransferable.selector);
        _ether.transfer(BOB, 1);
    }

    function test_aProposalCannotTakeTheDeposits() public {
        _govern(_ether, _rules());
        Proposal memory p = _ready(address(_ether), 0, abi.encodeCall(_ether.withdraw, (BOB)));
        _refused(BOB, GavelStake.StakeNothingToWithdraw.selector);
        _execute(p);
        VM.assertEq(address(_ether).balance, 10 ether);
    }

    function test_aTokenIsStakedInItsOwnUnits() public {
        VM.prank(ALICE);
        _tokens.stake(600);
        VM.assertEq(_tokens.asset(), address(_asset));
        VM.assertEq(_tokens.decimals(), 6);
        VM.assertEq(_tokens.getVotes(ALICE), 600);
        VM.prank(ALICE);
        _tokens.unstake(100);
        VM.prank(ALICE);
        _tokens.withdraw(ALICE);
        VM.assertEq(_asset.balanceOf(ALICE), 500);
    }

    function test_refusesATokenWithATransferFee() public {
        _asset.misbehave(1, "");
        _refused(ALICE, GavelStake.StakeInexactTransfer.selector);
        _tokens.stake(600);
    }

    function test_refusesATokenThatReenters() public {
        _asset.misbehave(0, abi.encodeCall(_tokens.stake, (1)));
        _refused(ALICE, REENTERED);
        _tokens.stake(600);
    }

    function test_aWalletThatReentersIsPaidOnce() public {
        Reenterer wallet = new Reenterer();
        _payer(BOB);
        wallet.act{value: 1 ether}(address(_ether), abi.encodeCall(_ether.stake, (1 ether)));
        wallet.act(address(_ether), abi.encodeCall(_ether.unstake, (1 ether)));
        _skip(7 days);
        bytes memory withdraw = abi.encodeCall(_ether.withdraw, (address(wallet)));
        wallet.onPayment(address(_ether), withdraw);
        wallet.act(address(_ether), withdraw);
        VM.assertTrue(wallet.refusal() == REENTERED);
        VM.assertEq(address(wallet).balance, 1 ether);
    }
}
