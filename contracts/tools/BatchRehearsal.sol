// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Proxy} from "@openzeppelin/contracts/proxy/Proxy.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Probes} from "./Probes.sol";

/// @title Runs a proposal's calls as the treasury
/// @author Gavel
/// @notice Never deployed. For one `eth_call`, a state override puts this code at the treasury's address and moves the
/// treasury's own code to `ORIGINAL`. Every caller but `DIRECTOR` is served by that code, on the same storage, so the
/// treasury still takes tokens and answers its own calls.
contract BatchRehearsal is Proxy {
    enum Outcome {
        Succeeded,
        Reverted,
        Overdrawn,
        OutOfGas
    }

    struct Step {
        address target;
        uint256 value;
        bytes data;
    }

    /// @dev `director` tells a report from the answer of a node that ignored the override. The outcome is that of the
    /// first step that failed.
    struct Report {
        address director;
        Outcome outcome;
        uint256 step;
        uint256 gasUsed;
        bytes revertData;
        bytes answersBefore;
        bytes answersAfter;
    }

    address private constant DIRECTOR = address(bytes20(keccak256("gavel.rehearsal.director")));
    address private constant ORIGINAL = address(bytes20(keccak256("gavel.rehearsal.original")));
    uint256 private constant PROBE_BUDGET = 1_500_000;

    /// @dev The director's calldata has no selector, so no function of the treasury is shadowed.
    function _fallback() internal override {
        if (msg.sender != DIRECTOR) return super._fallback();

        // A real execution starts with the treasury's code warm, which ETH sent on a 2,300 gas stipend relies on.
        LowLevelCall.callNoReturn(address(this), "");
        (Step[] memory steps, Probes.Probe[] memory probes) = abi.decode(msg.data, (Step[], Probes.Probe[]));
        bytes memory answersBefore = Probes.ask(probes, PROBE_BUDGET);
        Report memory report = _run(steps);
        report.answersBefore = answersBefore;
        report.answersAfter = Probes.ask(probes, PROBE_BUDGET);

        bytes memory encoded = abi.encode(report);
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            return(add(encoded, 32), mload(encoded))
        }
    }

    function _implementation() internal pure override returns (address) {
        return ORIGINAL;
    }

    /// @dev Goes on past a step that fails, or one that fails only today would hide what the later ones do.
    function _run(Step[] memory steps) private returns (Report memory report) {
        report.director = DIRECTOR;
        report.step = steps.length;
        uint256 gasAtStart = gasleft();
        for (uint256 i = 0; i < steps.length; ++i) {
            Outcome outcome = _take(steps[i]);
            if (outcome != Outcome.Succeeded && report.outcome == Outcome.Succeeded) {
                (report.outcome, report.step) = (outcome, i);
                if (outcome == Outcome.Reverted) report.revertData = LowLevelCall.returnData();
            }
            if (outcome == Outcome.OutOfGas) break;
        }
        report.gasUsed = gasAtStart - gasleft();
    }

    function _take(Step memory step) private returns (Outcome) {
        if (step.value > address(this).balance) return Outcome.Overdrawn;
        uint256 gasBefore = gasleft();
        if (LowLevelCall.callNoReturn(step.target, step.value, step.data)) return Outcome.Succeeded;
        // Each level of calls holds back a 64th of its gas, so running out leaves a little.
        return gasleft() < gasBefore / 8 ? Outcome.OutOfGas : Outcome.Reverted;
    }
}
