// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {GavelNft} from "../GavelNft.sol";
import {GavelStake} from "../GavelStake.sol";
import {GavelToken} from "../GavelToken.sol";
import {Allowlist} from "../membership/Allowlist.sol";
import {Membership} from "../membership/Membership.sol";
import {Sale} from "../membership/Sale.sol";
import {DaoHarness} from "./DaoHarness.t.sol";
import {Harness} from "./Harness.t.sol";
import {OddToken} from "./Mocks.t.sol";

uint256 constant PEOPLE = 5;
uint256 constant WEALTH = 1000 ether;

function person(uint256 seed) pure returns (address) {
    return address(uint160(0x10000 + (seed % PEOPLE)));
}

/// @notice Five people who try anything, in any order, on a token, an NFT and two stakes.
/// A refusal is no failure here: the invariants must hold whatever is accepted.
contract Crowd is Harness {
    GavelToken public token;
    GavelNft public nft;
    GavelStake[2] public stakes;
    OddToken public asset;
    mapping(address account => uint256) public claims;

    constructor() {
        Allowlist.AllowlistTerms memory allowlist = Allowlist.AllowlistTerms(4, 0.1 ether);
        token = new GavelToken("Test", "TEST", 100e18, 7e18, 0.3 ether, allowlist);
        GavelNft.SaleTerms memory terms = GavelNft.SaleTerms(GavelNft.Phase.Presale, 1 days, 1 ether, 2 ether, 0);
        nft = new GavelNft("Test", "TEST", 12, "", terms, allowlist);
        token.transferOwnership(TREASURY);
        nft.transferOwnership(TREASURY);
        asset = new OddToken();
        stakes = [
            new GavelStake("A", "A", IERC20Metadata(address(0)), 1 hours),
            new GavelStake("B", "B", asset, 1 hours)
        ];
        for (uint256 i = 0; i < PEOPLE; ++i) {
            VM.deal(person(i), WEALTH);
            asset.mint(person(i), WEALTH);
            _attempt(i, address(asset), 0, abi.encodeCall(asset.approve, (address(stakes[1]), type(uint256).max)));
        }
    }

    function join(uint256 who, uint256 whom, bool ofNft, uint256 value) external {
        _attempt(who, _sale(ofNft), value % 9 ether, abi.encodeCall(Sale.joinAllowlist, (person(whom))));
    }

    function buy(uint256 who, uint256 whom, bool ofNft, uint256 amount) external {
        amount %= ofNft ? 5 : 30e18;
        _attempt(who, _sale(ofNft), 10 ether, abi.encodeCall(Sale.buy, (person(whom), amount)));
    }

    function claim(uint256 who) external {
        if (_attempt(who, address(token), 0, abi.encodeCall(token.claim, ()))) ++claims[person(who)];
    }

    function transfer(uint256 who, uint256 whom, uint256 amount) external {
        _attempt(who, address(token), 0, abi.encodeCall(token.transfer, (person(whom), amount % 10e18)));
        _attempt(who, address(nft), 0, abi.encodeCall(nft.transferFrom, (person(who), person(whom), amount % 6)));
    }

    function delegate(uint256 who, uint256 whom, bool ofNft) external {
        _attempt(who, _sale(ofNft), 0, abi.encodeCall(token.delegate, (person(whom))));
    }

    function setBlocked(uint256 whom, bool ofNft, uint8 odds) external {
        VM.prank(TREASURY);
        Sale(_sale(ofNft)).setBlocked(_only(person(whom)), odds % 4 == 0);
    }

    function stake(uint256 who, uint256 which, uint256 amount) external {
        amount %= 5 ether;
        _attempt(
            who,
            address(stakes[which % 2]),
            which % 2 == 0 ? amount : 0,
            abi.encodeCall(GavelStake.stake, (amount))
        );
    }

    function unstake(uint256 who, uint256 which, uint256 amount) external {
        amount = Math.min(amount % 5 ether, stakes[which % 2].balanceOf(person(who)));
        _attempt(who, address(stakes[which % 2]), 0, abi.encodeCall(GavelStake.unstake, (amount)));
    }

    function withdraw(uint256 who, uint256 which, uint256 wait) external {
        _skip(wait % 12 hours);
        _attempt(who, address(stakes[which % 2]), 0, abi.encodeCall(GavelStake.withdraw, (person(who))));
    }

    function _attempt(uint256 who, address target, uint256 value, bytes memory data) private returns (bool accepted) {
        VM.prank(person(who));
        (accepted, ) = target.call{value: value}(data);
    }

    function _sale(bool ofNft) private view returns (address) {
        return ofNft ? address(nft) : address(token);
    }
}

contract MembershipInvariants is Harness {
    Crowd private _crowd;

    function setUp() public {
        _crowd = new Crowd();
    }

    function targetContracts() public view returns (address[] memory) {
        return _only(address(_crowd));
    }

    function invariant_supplyStaysWithinItsCapAndEveryTokenVotesOnce() public view {
        VM.assertLe(_crowd.token().totalSupply(), 100e18);
        VM.assertLe(_crowd.nft().totalSupply(), 12);
        VM.assertEq(_allVotes(_crowd.token()), _crowd.token().totalSupply());
        VM.assertEq(_allVotes(_crowd.nft()), _crowd.nft().totalSupply());
    }

    function invariant_stakesAreFullyBacked() public view {
        VM.assertEq(address(_crowd.stakes(0)).balance, _owed(_crowd.stakes(0)));
        VM.assertEq(_crowd.asset().balanceOf(address(_crowd.stakes(1))), _owed(_crowd.stakes(1)));
    }

    function invariant_nobodyClaimsTwiceAndPlacesAddUp() public view {
        GavelToken token = _crowd.token();
        uint256 listed;
        for (uint256 i = 0; i < PEOPLE; ++i) {
            VM.assertLe(_crowd.claims(person(i)), 1);
            VM.assertFalse(token.isBlocked(person(i)) && token.isAllowlisted(person(i)));
            if (token.isAllowlisted(person(i))) ++listed;
        }
        VM.assertEq(listed + token.allowlistPlacesLeft(), 4);
    }

    function invariant_noEtherIsStranded() public view {
        uint256 accounted = TREASURY.balance + _owed(_crowd.stakes(0));
        for (uint256 i = 0; i < PEOPLE; ++i) {
            accounted += person(i).balance;
        }
        VM.assertEq(accounted, PEOPLE * WEALTH);
    }

    function _allVotes(Membership votes) private view returns (uint256 total) {
        for (uint256 i = 0; i < PEOPLE; ++i) {
            total += votes.getVotes(person(i));
        }
    }

    function _owed(GavelStake stake) private view returns (uint256 total) {
        total = stake.totalSupply();
        for (uint256 i = 0; i < PEOPLE; ++i) {
            (uint256 pending, ) = stake.pendingWithdrawal(person(i));
            total += pending;
        }
    }
}

contract DoubleVoteTest is DaoHarness {
    /// @dev Each step is one of transfer, delegate or vote, between any two of three holders.
    function testFuzz_noShufflingChangesWhatTheSnapshotGave(uint256[12] memory steps) public {
        GavelToken token = _tokenHeldBy(50, 30, 20);
        _govern(token, _rules());
        Proposal memory p = _open();
        address[3] memory holders = [ALICE, BOB, CAROL];
        for (uint256 i = 0; i < steps.length; ++i) {
            (address who, address whom) = (holders[steps[i] % 3], holders[(steps[i] / 3) % 3]);
            uint256 balance = token.balanceOf(who);
            bool voted = _governor.hasVoted(p.id, who);
            VM.prank(who);
            if ((steps[i] / 9) % 3 == 0) token.delegate(whom);
            else if (voted) token.transfer(whom, balance);
            else _governor.castVote(p.id, FOR);
            _skip(1);
        }
        uint256 expected;
        for (uint256 i = 0; i < 3; ++i) {
            if (_governor.hasVoted(p.id, holders[i])) expected += [50, 30, 20][i];
        }
        (, uint256 forVotes, ) = _governor.proposalVotes(p.id);
        VM.assertEq(forVotes, expected);
    }
}
