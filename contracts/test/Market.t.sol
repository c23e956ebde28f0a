// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC721Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {GavelMarket} from "../market/GavelMarket.sol";
import {SampleNft} from "../market/SampleNft.sol";
import {DaoHarness} from "./DaoHarness.t.sol";
import {Reenterer} from "./Mocks.t.sol";

/// @notice Bob offers token 1 for 2 ETH, and a treasury has 5 ETH.
contract MarketTest is DaoHarness {
    GavelMarket private _market;
    SampleNft private _nft;

    function setUp() public {
        _market = new GavelMarket();
        _nft = new SampleNft("Art", "ART");
        _nft.mint(BOB);
        VM.prank(BOB);
        _nft.setApprovalForAll(address(_market), true);
        VM.prank(BOB);
        _market.list(_nft, 1, 2 ether);
        _govern(_tokenHeldBy(1, 0, 0), _rules());
        VM.deal(address(_timelock), 5 ether);
    }

    function testFuzz_theTreasuryPaysTheAskingPriceAndGetsTheToken(uint256 price) public {
        price = _between(price, 0, 2 ether);
        Proposal memory p = _voteToBuy();
        VM.prank(BOB);
        _market.setPrice(_nft, 1, price);
        _execute(p);
        VM.assertEq(_nft.ownerOf(1), address(_timelock));
        VM.assertEq(BOB.balance, price);
        VM.assertEq(address(_timelock).balance, 5 ether - price);
        (address seller, ) = _market.listing(_nft, 1);
        VM.assertEq(seller, address(0));
    }

    function test_aPriceRaisedAfterTheVoteCostsTheTreasuryNothing() public {
        Proposal memory p = _voteToBuy();
        VM.prank(BOB);
        _market.setPrice(_nft, 1, 2 ether + 1);
        _refused(CAROL, GavelMarket.MarketPriceAboveMaximum.selector);
        _execute(p);
        VM.assertEq(address(_timelock).balance, 5 ether);
    }

    function test_delistingReturnsTheTokenAndEndsTheOffer() public {
        VM.prank(BOB);
        _market.delist(_nft, 1);
        VM.assertEq(_nft.ownerOf(1), BOB);
        _refused(ALICE, GavelMarket.MarketNotForSale.selector);
        _market.buy{value: 2 ether}(_nft, 1, 2 ether);
    }

    function test_nobodyElseTakesRepricesOrUnderpays() public {
        _refused(ALICE, GavelMarket.MarketNotSeller.selector);
        _market.delist(_nft, 1);
        _refused(ALICE, GavelMarket.MarketNotSeller.selector);
        _market.setPrice(_nft, 1, 0);
        _refused(ALICE, IERC721Errors.ERC721IncorrectOwner.selector);
        _market.list(_nft, 1, 0);
        _refused(ALICE, GavelMarket.MarketInsufficientPayment.selector);
        _market.buy{value: 1 ether}(_nft, 1, 2 ether);
    }

    function test_aBuyerCannotReenterOnTheRefund() public {
        Reenterer buyer = new Reenterer();
        bytes memory buy = abi.encodeCall(_market.buy, (_nft, 1, 2 ether));
        buyer.onPayment(address(_market), buy);
        _payer(ALICE);
        buyer.act{value: 3 ether}(address(_market), buy);
        VM.assertTrue(buyer.refusal() == ReentrancyGuardTransient.ReentrancyGuardReentrantCall.selector);
        VM.assertEq(address(_market).balance, 0);
    }

    function _voteToBuy() private returns (Proposal memory) {
        return _ready(address(_market), 2 ether, abi.encodeCall(_market.buy, (_nft, 1, 2 ether)));
    }
}
