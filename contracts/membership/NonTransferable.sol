// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {MembershipERC20} from "./MembershipERC20.sol";

/// @notice A {MembershipERC20} that is minted and burned but never changes hands.
abstract contract NonTransferable is MembershipERC20 {
    error MembershipNotTransferable();

    function _update(address from, address to, uint256 value) internal virtual override {
        require(from == address(0) || to == address(0), MembershipNotTransferable());
        super._update(from, to, value);
    }
}
