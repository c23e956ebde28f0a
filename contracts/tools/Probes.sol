// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Asks many contracts a question each, none of which can spoil the others' answers
/// @author Gavel
library Probes {
    /// @dev With no data, the answer is the target's balance and the size of its code.
    struct Probe {
        address target;
        bytes data;
    }

    uint256 private constant GAS_EACH = 100_000;
    uint256 private constant MOST_BYTES = 160;
    /// @dev What a constructor pays for each byte that it returns.
    uint256 private constant GAS_PER_BYTE = 200;

    /// @notice Each answer follows one byte that gives its length, which is 0 for a call that failed. The answers
    /// stop early once `budget` is spent, or the gas runs low.
    function ask(Probe[] memory probes, uint256 budget) internal view returns (bytes memory answers) {
        answers = new bytes(probes.length * (1 + MOST_BYTES));
        uint256 gasAtStart = gasleft();
        uint256 end = 0;
        for (uint256 i = 0; i < probes.length; ++i) {
            if (gasAtStart - gasleft() > budget || gasleft() < 2 * GAS_EACH + GAS_PER_BYTE * end) break;
            (address target, bytes memory data) = (probes[i].target, probes[i].data);
            // solhint-disable-next-line no-inline-assembly
            assembly ("memory-safe") {
                let place := add(add(answers, 33), end)
                let size := 64
                switch mload(data)
                case 0 {
                    mstore(place, balance(target))
                    mstore(add(place, 32), extcodesize(target))
                }
                default {
                    let answered := staticcall(GAS_EACH, target, add(data, 32), mload(data), place, MOST_BYTES)
                    size := mul(answered, returndatasize())
                    if gt(size, MOST_BYTES) {
                        size := MOST_BYTES
                    }
                }
                mstore8(sub(place, 1), size)
                end := add(end, add(size, 1))
            }
        }
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            mstore(answers, end)
        }
    }
}
