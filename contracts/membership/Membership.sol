// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Votes} from "@openzeppelin/contracts/governance/utils/Votes.sol";
import {ERC6372Utils} from "@openzeppelin/contracts/utils/ERC6372Utils.sol";
import {Time} from "@openzeppelin/contracts/utils/types/Time.sol";

/// @notice Extension of {Votes} that every kind of membership shares: a timestamp clock, and holders who can vote
/// without first delegating to themselves.
abstract contract Membership is Votes {
    mapping(address account => bool) private _choseNobody;

    /// @notice "token", "nft", "stake" or "members".
    function membershipKind() external pure virtual returns (string memory);

    function clock() public view virtual override returns (uint48) {
        return Time.timestamp();
    }

    // solhint-disable-next-line func-name-mixedcase
    function CLOCK_MODE() public view virtual override returns (string memory) {
        return ERC6372Utils.timestampClockMode(clock());
    }

    function _delegate(address account, address delegatee) internal virtual override {
        if (delegatee == address(0)) _choseNobody[account] = true;
        super._delegate(account, delegatee);
    }

    /// @dev Self-delegates a receiver who never chose. No transfer can undo a choice, even the choice of nobody.
    function _transferVotingUnits(address from, address to, uint256 amount) internal virtual override {
        super._transferVotingUnits(from, to, amount);
        if (to != address(0) && delegates(to) == address(0) && !_choseNobody[to]) _delegate(to, to);
    }
}
