// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IAccessControl} from "@openzeppelin/contracts/access/IAccessControl.sol";
import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IGovernor} from "@openzeppelin/contracts/governance/IGovernor.sol";
import {GavelGovernor} from "../GavelGovernor.sol";
import {GavelMembers} from "../GavelMembers.sol";
import {GavelNft} from "../GavelNft.sol";
import {GavelToken} from "../GavelToken.sol";
import {Allowlist} from "../membership/Allowlist.sol";
import {DaoHarness} from "./DaoHarness.t.sol";
import {Editions} from "./Mocks.t.sol";

/// @notice Who may do what. Carol is the guardian, and this contract was the deployer.
contract PowersTest is DaoHarness {
    GavelToken private _token;
    GavelNft private _nft;
    GavelMembers private _members;

    function setUp() public {
        GavelGovernor.Rules memory rules = _rules();
        rules.guardian = CAROL;
        GavelNft.SaleTerms memory closed;
        _token = _tokenHeldBy(60, 40, 0);
        _nft = new GavelNft("Test", "TEST", 10, "", closed, Allowlist.AllowlistTerms(1, 0));
        _members = new GavelMembers("Test", "TEST");
        _govern(_token, rules);
        _token.transferOwnership(address(_timelock));
        _nft.transferOwnership(address(_timelock));
        _members.transferOwnership(address(_timelock));
    }

    function testFuzz_onlyTheTimelockHasPower(address stranger) public {
        if (stranger != address(_timelock) && stranger != address(_governor)) _assertPowerless(stranger);
    }

    function test_neitherDeployerNorGuardianNorLargestHolderHasPower() public {
        _assertPowerless(address(this));
        _assertPowerless(CAROL);
        _assertPowerless(ALICE);
    }

    function test_aVoteChangesSettings() public {
        _execute(_ready(address(_token), 0, abi.encodeCall(_token.setSalePrice, (5))));
        _execute(_ready(address(_governor), 0, abi.encodeCall(_governor.setProposalThreshold, (7))));
        VM.assertEq(_token.salePrice(), 5);
        VM.assertEq(_governor.proposalThreshold(), 7);
    }

    function test_noVoteRaisesTheThresholdAboveAllVotes() public {
        bytes memory raise = abi.encodeCall(_governor.setProposalThreshold, (_token.totalSupply() + 1));
        Proposal memory p = _ready(address(_governor), 0, raise);
        VM.expectPartialRevert(GavelGovernor.GovernorUnreachableThreshold.selector);
        _execute(p);
    }

    function test_theTreasuryHoldsAndSendsErc1155() public {
        Editions editions = new Editions();
        editions.mint(address(_timelock), 7, 3);
        bytes memory send = abi.encodeCall(editions.safeTransferFrom, (address(_timelock), BOB, 7, 2, ""));
        _execute(_ready(address(editions), 0, send));
        VM.assertEq(editions.balanceOf(BOB, 7), 2);
    }

    function test_theGuardianCancelsAQueuedProposal() public {
        Proposal memory p = _ready(address(_governor), 0, abi.encodeCall(_governor.setVotingDelay, (0)));
        VM.prank(CAROL);
        _cancel(p);
        _assertState(p, IGovernor.ProposalState.Canceled);
        _refused(ALICE, IGovernor.GovernorUnexpectedProposalState.selector);
        _execute(p);
    }

    function test_theGuardianCannotVetoItsOwnRemoval() public {
        Proposal memory p = _ready(address(_governor), 0, _removeGuardian());
        _refused(CAROL, IGovernor.GovernorUnableToCancel.selector);
        _cancel(p);
        _execute(p);
        VM.assertEq(_governor.proposalGuardian(), address(0));
    }

    function test_theGuardianCancelsARemovalThatCarriesAnotherAction() public {
        Proposal memory p = Proposal(1, new address[](2), new uint256[](2), new bytes[](2), "Two");
        (p.targets[0], p.calldatas[0]) = (address(_governor), _removeGuardian());
        (p.targets[1], p.values[1]) = (ALICE, 1 ether);
        VM.prank(ALICE);
        _governor.propose(p.targets, p.values, p.calldatas, p.description);
        VM.prank(CAROL);
        _cancel(p);
        _assertState(p, IGovernor.ProposalState.Canceled);
    }

    function test_aProposerWithdrawsARemovalBeforeVotingOpens() public {
        Proposal memory p = _propose(address(_governor), 0, _removeGuardian());
        VM.prank(ALICE);
        _cancel(p);
        _assertState(p, IGovernor.ProposalState.Canceled);
    }

    function test_withoutAGuardianAProposerStillCannotCancelOnceVotingOpens() public {
        _execute(_ready(address(_governor), 0, _removeGuardian()));
        Proposal memory p = _open();
        _refused(ALICE, IGovernor.GovernorUnableToCancel.selector);
        _cancel(p);
    }

    function _assertPowerless(address who) private {
        address[] memory one = _only(who);
        bytes4 notOwner = Ownable.OwnableUnauthorizedAccount.selector;
        _try(who, address(_token), abi.encodeCall(_token.allocate, (new GavelToken.Allocation[](0))), notOwner);
        _try(who, address(_token), abi.encodeCall(_token.setSalePrice, (1)), notOwner);
        _try(who, address(_token), abi.encodeCall(_token.setClaimAmount, (1)), notOwner);
        _try(who, address(_token), abi.encodeCall(_token.transferOwnership, (ALICE)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.mint, (one)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.setSalePhase, (GavelNft.Phase.Public)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.setPresalePrice, (0)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.setPublicPrice, (0)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.setWalletLimit, (0)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.setBaseURI, ("")), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.addToAllowlist, (one)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.removeFromAllowlist, (one)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.setBlocked, (one, true)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.setAllowlistFee, (0)), notOwner);
        _try(who, address(_nft), abi.encodeCall(_nft.setAllowlistPlaces, (9)), notOwner);
        _try(who, address(_members), abi.encodeCall(_members.addMembers, (one)), notOwner);
        _try(who, address(_members), abi.encodeCall(_members.removeMembers, (one)), notOwner);

        bytes4 notTimelock = IGovernor.GovernorOnlyExecutor.selector;
        _try(who, address(_governor), abi.encodeCall(_governor.setVotingPeriod, (1)), notTimelock);
        _try(who, address(_governor), abi.encodeCall(_governor.updateQuorumNumerator, (0)), notTimelock);
        _try(who, address(_governor), abi.encodeCall(_governor.setProposalGuardian, (who)), notTimelock);
        _try(who, address(_governor), abi.encodeCall(_governor.relay, (who, 0, "")), notTimelock);

        bytes4 noRole = IAccessControl.AccessControlUnauthorizedAccount.selector;
        _try(who, address(_timelock), abi.encodeCall(_timelock.schedule, (who, 1, "", 0, 0, LOCK)), noRole);
        _try(who, address(_timelock), abi.encodeCall(_timelock.execute, (who, 1, "", 0, 0)), noRole);
        _try(who, address(_timelock), abi.encodeCall(_timelock.cancel, (0)), noRole);
        _try(who, address(_timelock), abi.encodeCall(_timelock.grantRole, (0, who)), noRole);
    }

    function _try(address who, address target, bytes memory data, bytes4 refusal) private {
        VM.prank(who);
        (bool success, bytes memory result) = target.call(data);
        VM.assertTrue(!success && bytes4(result) == refusal);
    }

    function _removeGuardian() private view returns (bytes memory) {
        return abi.encodeCall(_governor.setProposalGuardian, (address(0)));
    }
}
