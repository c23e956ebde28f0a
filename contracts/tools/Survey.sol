// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Probes} from "./Probes.sol";

/// @title Reads many contracts in one `eth_call`
/// @author Gavel
/// @notice Never deployed. Its creation code runs in an `eth_call`, which keeps nothing, and returns the answers.
contract Survey {
    /// @notice Returns a mark and then the answers, in place of runtime code.
    /// @param probes What to ask, and of whom.
    constructor(Probes.Probe[] memory probes) {
        bytes memory report = bytes.concat("gavel", Probes.ask(probes, type(uint256).max));
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            return(add(report, 32), mload(report))
        }
    }
}
