// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {VestingWallet} from "@openzeppelin/contracts/finance/VestingWallet.sol";
import {VestingWalletCliff} from "@openzeppelin/contracts/finance/VestingWalletCliff.sol";
import {Time} from "@openzeppelin/contracts/utils/types/Time.sol";

/// @notice OpenZeppelin's vesting wallet with a cliff. With a start of zero, it starts when it is deployed.
contract GavelGrant is VestingWalletCliff {
    constructor(
        address payee,
        uint64 startTimestamp,
        uint64 durationSeconds,
        uint64 cliffSeconds
    )
        VestingWallet(payee, startTimestamp == 0 ? Time.timestamp() : startTimestamp, durationSeconds)
        VestingWalletCliff(cliffSeconds)
    {} // solhint-disable-line no-empty-blocks
}
