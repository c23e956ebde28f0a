// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC20Votes} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Votes.sol";
import {GavelToken} from "../GavelToken.sol";
import {Allowlist} from "../membership/Allowlist.sol";
import {Sale} from "../membership/Sale.sol";
import {TreasuryOwned} from "../membership/TreasuryOwned.sol";
import {Harness} from "./Harness.t.sol";
import {Reenterer} from "./Mocks.t.sol";

/// @notice A token capped at 100, with a claim of 10 and a price of 0.5 ETH.
abstract contract TokenHarness is Harness {
    GavelToken internal _token;

    function _launch(uint256 places, uint256 fee) internal {
        _token = new GavelToken("Test", "TEST", 100e18, 10e18, 0.5 ether, Allowlist.AllowlistTerms(places, fee));
        _token.transferOwnership(TREASURY);
    }
}

contract TokenTest is TokenHarness {
    function setUp() public {
        _launch(0, 0);
    }

    function test_anAddressClaimsOnceEvenAfterGivingTheTokensAway() public {
        VM.prank(ALICE);
        _token.claim();
        VM.prank(ALICE);
        _token.transfer(BOB, 10e18);
        VM.assertTrue(_token.hasClaimed(ALICE));
        _refused(ALICE, GavelToken.AlreadyClaimed.selector);
        _token.claim();
    }

    function test_aVoteClosesTheClaimAndTheSale() public {
        VM.prank(TREASURY);
        _token.setClaimAmount(0);
        VM.prank(TREASURY);
        _token.setSalePrice(0);
        VM.assertEq(_token.claimAmount(), 0);
        _refused(ALICE, GavelToken.ClaimClosed.selector);
        _token.claim();
        _refused(ALICE, Sale.SaleClosed.selector);
        _token.buy{value: 1 ether}(ALICE, 1);
    }

    function testFuzz_aBuyerPaysThePriceRoundedUpAndKeepsTheRest(uint256 amount, uint256 price) public {
        (amount, price) = (_between(amount, 1, 100e18), _between(price, 1, 1 ether));
        VM.prank(TREASURY);
        _token.setSalePrice(price);
        _payer(ALICE);
        _token.buy{value: 100 ether}(BOB, amount);

        uint256 cost = (amount * price + 1e18 - 1) / 1e18;
        VM.assertEq(_token.balanceOf(BOB), amount);
        VM.assertEq(TREASURY.balance, cost);
        VM.assertEq(ALICE.balance, 100 ether - cost);
    }

    function test_refusesToSellNothingOrForTooLittle() public {
        _refused(ALICE, Sale.SaleZeroAmount.selector);
        _token.buy{value: 1 ether}(ALICE, 0);
        _refused(ALICE, Sale.InsufficientPayment.selector);
        _token.buy{value: 0.5 ether - 1}(ALICE, 1e18);
    }

    function test_nothingMintsPastTheCap() public {
        _payer(ALICE);
        _token.buy{value: 50 ether}(ALICE, 95e18);
        _refused(BOB, Sale.SaleExceedsAvailable.selector);
        _token.buy{value: 50 ether}(BOB, 5e18 + 1);
        _refused(BOB, GavelToken.ClaimExceedsAvailable.selector);
        _token.claim();

        GavelToken.Allocation[] memory allocations = new GavelToken.Allocation[](1);
        allocations[0] = GavelToken.Allocation(BOB, 5e18 + 1);
        _refused(TREASURY, ERC20Votes.ERC20ExceededSafeSupply.selector);
        _token.allocate(allocations);
    }

    function test_reenteringOnTheRefundFindsThePurchaseComplete() public {
        Reenterer buyer = new Reenterer();
        buyer.onPayment(address(_token), abi.encodeCall(_token.buy, (address(buyer), 1)));
        _payer(ALICE);
        buyer.act{value: 60 ether}(address(_token), abi.encodeCall(_token.buy, (address(buyer), 100e18)));
        VM.assertTrue(buyer.refusal() == Sale.SaleExceedsAvailable.selector);
        VM.assertEq(TREASURY.balance, 50 ether);
        VM.assertEq(address(buyer).balance, 10 ether);
    }

    function test_aBlockedAccountCannotClaimBuyOrPayForAnother() public {
        VM.prank(TREASURY);
        _token.setBlocked(_only(ALICE), true);
        _refused(ALICE, Allowlist.AccountBlocked.selector);
        _token.claim();
        _refused(ALICE, Allowlist.AccountBlocked.selector);
        _token.buy{value: 1 ether}(BOB, 1);
        _refused(BOB, Allowlist.AccountBlocked.selector);
        _token.buy{value: 1 ether}(ALICE, 1);
    }

    function test_anAllowlistCannotBeJoinedOrBegunWhereThereIsNone() public {
        _refused(ALICE, Allowlist.AllowlistDisabled.selector);
        _token.joinAllowlist(ALICE);
        _refused(TREASURY, Allowlist.AllowlistDisabled.selector);
        _token.setAllowlistPlaces(5);
        _refused(TREASURY, Allowlist.AllowlistDisabled.selector);
        _token.setAllowlistFee(0);
    }

    function test_nobodyJoinsOrPaysTheDeployerBeforeLaunch() public {
        GavelToken early = new GavelToken("Test", "TEST", 100, 10, 1, Allowlist.AllowlistTerms(1, 0));
        _refused(ALICE, TreasuryOwned.MembershipNotLaunched.selector);
        early.joinAllowlist(ALICE);
        _refused(ALICE, TreasuryOwned.MembershipNotLaunched.selector);
        early.buy{value: 1}(ALICE, 1);
        _refused(ALICE, TreasuryOwned.MembershipNotLaunched.selector);
        early.claim();
    }

    function test_paymentsFollowANewTreasuryAndThereIsAlwaysOne() public {
        uint256 launchedAt = _token.launchedAt();
        _skip(1 days);
        _refused(TREASURY, TreasuryOwned.MembershipNeedsTreasury.selector);
        _token.renounceOwnership();
        VM.prank(TREASURY);
        _token.transferOwnership(CAROL);
        _payer(ALICE);
        _token.buy{value: 1 ether}(ALICE, 2e18);
        VM.assertEq(CAROL.balance, 1 ether);
        VM.assertEq(_token.launchedAt(), launchedAt);
    }
}

/// @notice Two places at 1 ETH.
contract AllowlistTest is TokenHarness {
    function setUp() public {
        _launch(2, 1 ether);
    }

    function test_gatesTheClaimAndTheSale() public {
        _refused(ALICE, Allowlist.AllowlistNotJoined.selector);
        _token.claim();
        _refused(ALICE, Allowlist.AllowlistNotJoined.selector);
        _token.buy{value: 1 ether}(ALICE, 1);

        _join(ALICE);
        VM.prank(ALICE);
        _token.claim();
        VM.prank(ALICE);
        _token.buy{value: 1 ether}(ALICE, 2e18);
        VM.assertEq(_token.balanceOf(ALICE), 12e18);
    }

    function test_placesGoFirstComeFirstServed() public {
        _join(ALICE);
        _refused(BOB, Allowlist.AllowlistAlreadyJoined.selector);
        _token.joinAllowlist{value: 1 ether}(ALICE);
        _join(BOB);
        _refused(CAROL, Allowlist.AllowlistFull.selector);
        _token.joinAllowlist{value: 1 ether}(CAROL);
    }

    function test_refusesTooSmallAFeeAndTheZeroAddress() public {
        _refused(ALICE, Sale.InsufficientPayment.selector);
        _token.joinAllowlist{value: 1 ether - 1}(ALICE);
        _refused(ALICE, Allowlist.AllowlistInvalidAccount.selector);
        _token.joinAllowlist{value: 1 ether}(address(0));
    }

    function test_aSponsorsPaymentAboveTheFeeBuysTheMemberTokens() public {
        _payer(ALICE);
        _token.joinAllowlist{value: 2.25 ether}(BOB);
        VM.assertTrue(_token.isAllowlisted(BOB) && !_token.isAllowlisted(ALICE));
        VM.assertEq(_token.balanceOf(BOB), 2.5e18);
        VM.assertEq(TREASURY.balance, 2.25 ether);
    }

    function test_refundsWhatTheCapLeavesUnsold() public {
        _payer(ALICE);
        _token.joinAllowlist{value: 80 ether}(ALICE);
        VM.assertEq(_token.balanceOf(ALICE), _token.cap());
        VM.assertEq(ALICE.balance, 49 ether);
    }

    function test_refundsTheSponsorWhereNoSaleIsOn() public {
        VM.prank(TREASURY);
        _token.setSalePrice(0);
        _payer(ALICE);
        _token.joinAllowlist{value: 5 ether}(BOB);
        VM.assertEq(ALICE.balance, 99 ether);
        VM.assertEq(_token.totalSupply(), 0);
    }

    function test_theFeeFallsButNeverRises() public {
        VM.prank(TREASURY);
        _token.setAllowlistFee(0.5 ether);
        VM.assertEq(_token.allowlistFee(), 0.5 ether);
        _refused(TREASURY, Allowlist.AllowlistFeeRaised.selector);
        _token.setAllowlistFee(0.5 ether + 1);
    }

    function test_placesChangeButNotBelowThoseTaken() public {
        _join(ALICE);
        _refused(TREASURY, Allowlist.AllowlistPlacesTaken.selector);
        _token.setAllowlistPlaces(0);
        VM.prank(TREASURY);
        _token.setAllowlistPlaces(5);
        VM.assertEq(_token.allowlistPlaces(), 5);
        VM.assertEq(_token.allowlistPlacesLeft(), 4);
    }

    function test_aVoteAddsAndRemovesWithoutCountingAnyoneTwice() public {
        _join(ALICE);
        VM.prank(TREASURY);
        _token.addToAllowlist(_only(ALICE));
        VM.prank(TREASURY);
        _token.addToAllowlist(_only(BOB));
        VM.assertEq(_token.allowlistPlacesLeft(), 0);
        for (uint256 i = 0; i < 2; ++i) {
            VM.prank(TREASURY);
            _token.removeFromAllowlist(_only(BOB));
        }
        VM.assertEq(_token.allowlistPlacesLeft(), 1);
    }

    function test_blockingTakesThePlaceAndNoSponsorGetsItBack() public {
        _join(ALICE);
        VM.prank(TREASURY);
        _token.setBlocked(_only(ALICE), true);
        VM.assertTrue(_token.isBlocked(ALICE) && !_token.isAllowlisted(ALICE));
        _refused(BOB, Allowlist.AccountBlocked.selector);
        _token.joinAllowlist{value: 1 ether}(ALICE);
        _refused(ALICE, Allowlist.AccountBlocked.selector);
        _token.joinAllowlist{value: 1 ether}(BOB);

        VM.prank(TREASURY);
        _token.setBlocked(_only(ALICE), false);
        _join(ALICE);
        VM.assertEq(_token.allowlistPlacesLeft(), 1);
    }

    function _join(address account) private {
        _payer(account);
        _token.joinAllowlist{value: 1 ether}(account);
    }
}
