// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Errors} from "@openzeppelin/contracts/utils/Errors.sol";
import {GavelGrant} from "../grants/GavelGrant.sol";
import {GavelGrants} from "../grants/GavelGrants.sol";
import {Harness} from "./Harness.t.sol";
import {OddToken} from "./Mocks.t.sol";

/// @notice This contract grants Bob 400 over 400 days, with a cliff of 100.
contract GrantsTest is Harness {
    GavelGrants private _grants;
    GavelGrants.Terms private _terms;
    address private _wallet;

    function setUp() public {
        _grants = new GavelGrants();
        _terms = GavelGrants.Terms(BOB, 0, 400 days, 100 days, 0);
        _wallet = _grants.walletFor(address(this), _terms);
    }

    function testFuzz_paysThePayeeWhatHasVestedSinceItWasOpened(uint256 daysGone) public {
        daysGone = _between(daysGone, 0, 500);
        VM.deal(_wallet, 400);
        _skip(30 days);
        _grants.openGrant(_wallet, address(0), 400, _terms);
        _skip(daysGone * 1 days);
        GavelGrant(payable(_wallet)).release();
        VM.assertEq(BOB.balance, daysGone < 100 ? 0 : (daysGone > 400 ? 400 : daysGone));
    }

    function test_aGivenStartStands() public {
        _terms.start = 12_345;
        _wallet = _grants.walletFor(address(this), _terms);
        _grants.openGrant(_wallet, address(0), 0, _terms);
        VM.assertEq(GavelGrant(payable(_wallet)).start(), 12_345);
    }

    function test_refusesAWalletThatHoldsLessThanIsClaimedForIt() public {
        OddToken token = new OddToken();
        token.mint(_wallet, 399);
        VM.expectPartialRevert(GavelGrants.GavelGrantsUnderfunded.selector);
        _grants.openGrant(_wallet, address(token), 400, _terms);
        token.mint(_wallet, 1);
        _grants.openGrant(_wallet, address(token), 400, _terms);
        VM.assertEq(GavelGrant(payable(_wallet)).owner(), BOB);
    }

    function test_nobodyElseOpensItAndNoOtherTermsDo() public {
        _refused(ALICE, GavelGrants.GavelGrantsWrongWallet.selector);
        _grants.openGrant(_wallet, address(0), 0, _terms);
        _terms.payee = ALICE;
        VM.expectPartialRevert(GavelGrants.GavelGrantsWrongWallet.selector);
        _grants.openGrant(_wallet, address(0), 0, _terms);
    }

    function test_opensOnlyOnce() public {
        _grants.openGrant(_wallet, address(0), 0, _terms);
        VM.expectPartialRevert(Errors.FailedDeployment.selector);
        _grants.openGrant(_wallet, address(0), 0, _terms);
    }
}
