// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {VestingWallet} from "@openzeppelin/contracts/finance/VestingWallet.sol";
import {VestingWalletCliff} from "@openzeppelin/contracts/finance/VestingWalletCliff.sol";
import {IVotes} from "@openzeppelin/contracts/governance/utils/IVotes.sol";
import {Time} from "@openzeppelin/contracts/utils/types/Time.sol";

/// @notice OpenZeppelin's vesting wallet, starting when it is deployed. Its beneficiary votes with all that it holds.
contract GavelVesting is VestingWalletCliff {
    IVotes private immutable _token;

    constructor(
        IVotes token,
        address beneficiary,
        uint64 durationSeconds,
        uint64 cliffSeconds
    ) VestingWallet(beneficiary, Time.timestamp(), durationSeconds) VestingWalletCliff(cliffSeconds) {
        _token = token;
        token.delegate(beneficiary);
    }

    /// @notice Gives the votes of what has not been released to another account.
    function delegate(address delegatee) external onlyOwner {
        _token.delegate(delegatee);
    }
}
