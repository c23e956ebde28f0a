// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IGovernor} from "@openzeppelin/contracts/governance/IGovernor.sol";
import {GavelGovernor} from "../GavelGovernor.sol";
import {GovernorRaisedQuorum} from "../governor/GovernorRaisedQuorum.sol";
import {DaoHarness} from "./DaoHarness.t.sol";

contract DecidingTest is DaoHarness {
    function testFuzz_theResultFollowsTheRule(
        uint8[3] memory held,
        uint8[3] memory picks,
        uint8 percent,
        bool absolute
    ) public {
        GavelGovernor.Rules memory rules = _rules();
        rules.quorumPercent = percent % 101;
        rules.absoluteMajority = absolute;
        rules.proposalThreshold = 0;
        _govern(_tokenHeldBy(held[0], held[1], held[2]), rules);

        Proposal memory p = _open();
        uint256[4] memory tally;
        for (uint256 i = 0; i < 3; ++i) {
            uint8 pick = picks[i] % 4;
            tally[pick] += held[i];
            if (pick <= ABSTAIN) _vote([ALICE, BOB, CAROL][i], p, pick);
        }
        _skip(PERIOD);

        uint256 supply = tally[0] + tally[1] + tally[2] + tally[3];
        bool quorate = (tally[FOR] + tally[ABSTAIN]) * 100 >= supply * rules.quorumPercent;
        bool carried = absolute ? tally[FOR] * 2 > supply : tally[FOR] > tally[AGAINST];
        _assertState(p, quorate && carried ? IGovernor.ProposalState.Succeeded : IGovernor.ProposalState.Defeated);
        VM.assertEq(_governor.proposalMajority(p.id), absolute ? supply / 2 : 0);
        VM.assertTrue(_governor.absoluteMajority() == absolute);
    }

    function test_theQuorumRoundsUp() public {
        _govern(_tokenHeldBy(1, 1, 1), _rules());
        Proposal memory p = _open();
        VM.assertEq(_governor.proposalQuorum(p.id), 1);
        VM.assertEq(_governor.quorum(_governor.proposalSnapshot(p.id)), 1);
    }

    function test_exactlyHalfIsNoAbsoluteMajority() public {
        GavelGovernor.Rules memory rules = _rules();
        rules.absoluteMajority = true;
        _govern(_tokenHeldBy(50, 49, 1), rules);
        Proposal memory p = _open();
        _vote(ALICE, p, FOR);
        _skip(PERIOD);
        _assertState(p, IGovernor.ProposalState.Defeated);
    }

    function test_withoutEarlyCloseAMajorityWaitsForTheDeadline() public {
        _govern(_tokenHeldBy(90, 9, 1), _rules());
        Proposal memory p = _open();
        _vote(ALICE, p, FOR);
        _assertState(p, IGovernor.ProposalState.Active);
    }

    function testFuzz_closesEarlyAtTheDecidingVote(bool absolute, bool extension) public {
        GavelGovernor.Rules memory rules = _rules();
        (rules.earlyClose, rules.absoluteMajority, rules.lateQuorumExtension) = (
            true,
            absolute,
            extension ? PERIOD : 0
        );
        _govern(_tokenHeldBy(50, 49, 1), rules);
        Proposal memory p = _open();
        _vote(ALICE, p, FOR);
        _assertState(p, IGovernor.ProposalState.Active);
        _vote(CAROL, p, FOR);
        _assertState(p, IGovernor.ProposalState.Succeeded);

        _refused(BOB, IGovernor.GovernorUnexpectedProposalState.selector);
        _governor.castVote(p.id, AGAINST);
        _queue(p);
        _skip(LOCK);
        _execute(p);
        _assertState(p, IGovernor.ProposalState.Executed);
    }

    function test_anEarlyCloseWaitsForARaisedQuorum() public {
        GavelGovernor.Rules memory rules = _rules();
        rules.earlyClose = true;
        _govern(_tokenHeldBy(60, 30, 10), rules);
        Proposal memory p = _proposeWithQuorum(80);
        _skip(DELAY + 1);
        _vote(ALICE, p, FOR);
        _assertState(p, IGovernor.ProposalState.Active);
        _vote(BOB, p, ABSTAIN);
        _assertState(p, IGovernor.ProposalState.Succeeded);
    }

    function test_aRaisedQuorumBindsOnlyItsOwnProposal() public {
        _govern(_tokenHeldBy(60, 30, 10), _rules());
        Proposal memory raised = _proposeWithQuorum(61);
        Proposal memory plain = _open();
        _vote(ALICE, raised, FOR);
        _vote(ALICE, plain, FOR);
        _skip(PERIOD);
        VM.assertEq(_governor.proposalQuorum(raised.id), 61);
        _assertState(raised, IGovernor.ProposalState.Defeated);
        _assertState(plain, IGovernor.ProposalState.Succeeded);
    }

    function test_refusesAQuorumBelowTheDaosOrAboveTheSupply() public {
        _govern(_tokenHeldBy(60, 30, 10), _rules());
        Proposal memory p = _draft(CAROL, 0, "");
        _refused(ALICE, GovernorRaisedQuorum.GovernorInvalidRaisedQuorum.selector);
        _governor.proposeWithQuorum(p.targets, p.values, p.calldatas, p.description, 9);
        _refused(ALICE, GovernorRaisedQuorum.GovernorInvalidRaisedQuorum.selector);
        _governor.proposeWithQuorum(p.targets, p.values, p.calldatas, p.description, 101);
    }

    function test_raisingTheQuorumNeitherSkipsTheThresholdNorAltersAnothersProposal() public {
        _govern(_tokenHeldBy(60, 40, 0), _rules());
        Proposal memory p = _propose(CAROL, 0, "");
        _refused(BOB, IGovernor.GovernorUnexpectedProposalState.selector);
        _governor.proposeWithQuorum(p.targets, p.values, p.calldatas, p.description, 100);
        _refused(CAROL, IGovernor.GovernorInsufficientProposerVotes.selector);
        _governor.proposeWithQuorum(p.targets, p.values, p.calldatas, "Another", 100);
    }

    function test_aRaisedQuorumCannotUndercutOneVotedInBeforeItsSnapshot() public {
        _govern(_tokenHeldBy(60, 30, 10), _rules());
        Proposal memory change = _ready(address(_governor), 0, abi.encodeCall(_governor.updateQuorumNumerator, (50)));
        Proposal memory p = _proposeWithQuorum(11);
        _execute(change);
        _skip(DELAY + 1);
        VM.assertEq(_governor.proposalQuorum(p.id), 50);
    }

    function test_aLateQuorumExtendsVoting() public {
        GavelGovernor.Rules memory rules = _rules();
        rules.lateQuorumExtension = 1 days;
        _govern(_tokenHeldBy(20, 79, 1), rules);
        Proposal memory p = _open();
        _skip(PERIOD - 60);
        _vote(ALICE, p, FOR);
        _skip(1 days);
        _vote(BOB, p, AGAINST);
        _skip(1);
        _assertState(p, IGovernor.ProposalState.Defeated);
    }

    function _proposeWithQuorum(uint256 percent) private returns (Proposal memory p) {
        p = _draft(CAROL, 0, "");
        VM.prank(ALICE);
        _governor.proposeWithQuorum(p.targets, p.values, p.calldatas, p.description, percent);
    }
}
