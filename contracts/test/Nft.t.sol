// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC721Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {GavelNft} from "../GavelNft.sol";
import {Allowlist} from "../membership/Allowlist.sol";
import {Sale} from "../membership/Sale.sol";
import {Harness} from "./Harness.t.sol";

/// @notice Five NFTs, three to a wallet: a week's presale at 1 ETH, then 2 ETH.
contract NftTest is Harness {
    GavelNft private _nft;

    function setUp() public {
        _nft = new GavelNft('The "Club"', "CLUB", 5, "", _presale(), Allowlist.AllowlistTerms(2, 0));
        _skip(30 days);
        VM.assertFalse(_nft.saleOpen());
        _nft.transferOwnership(TREASURY);
    }

    function test_thePresaleIsForTheAllowlistAndThenOpensToAll() public {
        _skip(7 days - 1);
        _refused(ALICE, Allowlist.AllowlistNotJoined.selector);
        _nft.buy{value: 2 ether}(ALICE, 1);
        _payer(BOB);
        _nft.joinAllowlist{value: 2.5 ether}(BOB);
        VM.assertEq(_nft.balanceOf(BOB), 2);
        VM.assertEq(BOB.balance, 98 ether);

        _skip(1);
        _payer(ALICE);
        _nft.buy{value: 2 ether}(ALICE, 1);
        VM.assertEq(_nft.ownerOf(3), ALICE);
        VM.assertEq(TREASURY.balance, 4 ether);
    }

    function test_aPhaseSetByVoteDoesNotRunOut() public {
        _setPhase(GavelNft.Phase.Presale);
        _skip(365 days);
        VM.assertTrue(_nft.saleNeedsAllowlist());
        _setPhase(GavelNft.Phase.Closed);
        _refused(ALICE, Sale.SaleClosed.selector);
        _nft.buy{value: 2 ether}(ALICE, 1);
        _payer(ALICE);
        _nft.joinAllowlist{value: 2 ether}(ALICE);
        VM.assertEq(ALICE.balance, 100 ether);
    }

    function test_aFreePresaleMintsOnlyWhatIsAskedFor() public {
        VM.prank(TREASURY);
        _nft.setPresalePrice(0);
        _payer(ALICE);
        _nft.joinAllowlist{value: 1 ether}(ALICE);
        VM.prank(ALICE);
        _nft.buy(ALICE, 1);
        VM.assertEq(_nft.balanceOf(ALICE), 1);
        VM.assertEq(ALICE.balance, 100 ether);
    }

    function test_aPriceRaisedByVoteRefusesTheOldPayment() public {
        _setPhase(GavelNft.Phase.Public);
        VM.prank(TREASURY);
        _nft.setPublicPrice(3 ether);
        VM.assertEq(_nft.saleTerms().publicPrice, 3 ether);
        _refused(ALICE, Sale.InsufficientPayment.selector);
        _nft.buy{value: 2 ether}(ALICE, 1);
    }

    function test_sendingTokensAwayDoesNotResetTheWalletLimit() public {
        _setPhase(GavelNft.Phase.Public);
        _payer(ALICE);
        _nft.buy{value: 6 ether}(ALICE, 3);
        VM.prank(ALICE);
        _nft.transferFrom(ALICE, BOB, 1);
        _refused(ALICE, Sale.SaleExceedsAvailable.selector);
        _nft.buy{value: 2 ether}(ALICE, 1);

        VM.prank(TREASURY);
        _nft.setWalletLimit(1);
        VM.assertEq(_nft.availableTo(ALICE), 0);
        VM.prank(TREASURY);
        _nft.setWalletLimit(0);
        VM.assertEq(_nft.availableTo(ALICE), 2);
    }

    function test_aVoteCannotMintPastTheCap() public {
        for (uint256 i = 0; i < _nft.cap(); ++i) {
            _mintToAlice();
        }
        _refused(TREASURY, GavelNft.NftExceededCap.selector);
        _nft.mint(_only(ALICE));
    }

    function test_aPresaleNeedsAnAllowlist() public {
        VM.expectRevert(abi.encodePacked(Allowlist.AllowlistDisabled.selector));
        new GavelNft("Test", "TEST", 5, "", _presale(), Allowlist.AllowlistTerms(0, 0));
    }

    function test_builtInMetadataEscapesTheName() public {
        _mintToAlice();
        string memory image = VM.toBase64(
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><circle cx="50" cy="50" r="50" fill="#3b3566"/>'
            '<text x="50" y="57" fill="#fff" font-family="sans-serif" font-size="20" text-anchor="middle">#1</text></svg>'
        );
        string memory json = string.concat(
            '{"name":"The \\"Club\\" #1","description":"One membership, one vote.","image":"data:image/svg+xml;base64,',
            image,
            '"}'
        );
        VM.assertEq(_nft.tokenURI(1), string.concat("data:application/json;base64,", VM.toBase64(json)));
        _refused(ALICE, IERC721Errors.ERC721NonexistentToken.selector);
        _nft.tokenURI(2);
    }

    function test_aVoteMovesTheMetadata() public {
        _mintToAlice();
        VM.prank(TREASURY);
        _nft.setBaseURI("ipfs://club/");
        VM.assertEq(_nft.tokenURI(1), "ipfs://club/1");
    }

    function _mintToAlice() private {
        VM.prank(TREASURY);
        _nft.mint(_only(ALICE));
    }

    function _setPhase(GavelNft.Phase phase) private {
        VM.prank(TREASURY);
        _nft.setSalePhase(phase);
    }

    function _presale() private pure returns (GavelNft.SaleTerms memory) {
        return GavelNft.SaleTerms(GavelNft.Phase.Presale, 7 days, 1 ether, 2 ether, 3);
    }
}
