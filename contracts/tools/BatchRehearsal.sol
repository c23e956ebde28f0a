// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Proxy} from "@openzeppelin/contracts/proxy/Proxy.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";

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

    address private constant DIRECTOR = address(bytes20(keccak256("gavel.rehearsal.director")));
    address private constant ORIGINAL = address(bytes20(keccak256("gavel.rehearsal.original")));

    /// @dev The director's calldata is a `Step[]` with no selector, so no function of the treasury is shadowed.
    function _fallback() internal override {
        if (msg.sender != DIRECTOR) return super._fallback();

        // A real execution starts with the treasury's code warm, which ETH sent on a 2,300 gas stipend relies on.
        LowLevelCall.callNoReturn(address(this), "");
        Step[] memory steps = abi.decode(msg.data, (Step[]));
        uint256 gasAtStart = gasleft();
        for (uint256 i = 0; i < steps.length; ++i) {
            if (steps[i].value > address(this).balance) _report(Outcome.Overdrawn, i, 0, "");
            uint256 gasBefore = gasleft();
            if (LowLevelCall.callNoReturn(steps[i].target, steps[i].value, steps[i].data)) continue;
            // Each level of calls holds back a 64th of its gas, so running out leaves a little.
            _report(gasleft() < gasBefore / 8 ? Outcome.OutOfGas : Outcome.Reverted, i, 0, LowLevelCall.returnData());
        }
        _report(Outcome.Succeeded, steps.length, gasAtStart - gasleft(), "");
    }

    function _implementation() internal pure override returns (address) {
        return ORIGINAL;
    }

    /// @dev Ends the call. The first word tells a report from the answer of a node that ignored the override.
    function _report(Outcome outcome, uint256 step, uint256 gasUsed, bytes memory revertData) private pure {
        bytes memory report = abi.encode(DIRECTOR, outcome, step, gasUsed, revertData);
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            return(add(report, 32), mload(report))
        }
    }
}
