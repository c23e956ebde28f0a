// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Votes} from "@openzeppelin/contracts/governance/utils/Votes.sol";
import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC20Votes} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Votes.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Membership} from "./Membership.sol";

/// @notice A {Membership} that wallets see as an ERC-20.
abstract contract MembershipERC20 is ERC20Votes, Membership {
    constructor(string memory name_, string memory symbol_) ERC20(name_, symbol_) EIP712(name_, "1") {}

    // Solidity requires these overrides. They add nothing.

    function clock() public view override(Votes, Membership) returns (uint48) {
        return super.clock();
    }

    // solhint-disable-next-line func-name-mixedcase
    function CLOCK_MODE() public view override(Votes, Membership) returns (string memory) {
        return super.CLOCK_MODE();
    }

    function _delegate(address account, address delegatee) internal override(Votes, Membership) {
        super._delegate(account, delegatee);
    }

    function _transferVotingUnits(address from, address to, uint256 amount) internal override(Votes, Membership) {
        super._transferVotingUnits(from, to, amount);
    }
}
