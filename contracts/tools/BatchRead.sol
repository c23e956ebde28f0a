// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title One view of a contract, for many accounts
/// @author Gavel
/// @notice Never deployed. Its creation code runs in an `eth_call`, which keeps nothing, and returns the answers.
contract BatchRead {
    /// @notice Returns an ABI-encoded `uint256[]` in place of runtime code. A call that fails gives the largest number.
    /// @param target The contract to ask.
    /// @param selector The view, whose first argument is an account.
    /// @param rest Its further arguments, encoded.
    /// @param accounts Whom to ask about.
    constructor(address target, bytes4 selector, bytes memory rest, address[] memory accounts) {
        uint256[] memory answers = new uint256[](accounts.length);
        for (uint256 i = 0; i < accounts.length; ++i) {
            (bool ok, bytes memory answer) = target.staticcall(bytes.concat(selector, abi.encode(accounts[i]), rest));
            answers[i] = ok && answer.length > 31 ? abi.decode(answer, (uint256)) : type(uint256).max;
        }
        bytes memory encoded = abi.encode(answers);
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            return(add(encoded, 32), mload(encoded))
        }
    }
}
