// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Time} from "@openzeppelin/contracts/utils/types/Time.sol";

/// @notice Extension of {Ownable} whose owner is the DAO's treasury. The deployer owns it only to enter the founding
/// members, who may not fit in one transaction. Handing it over launches it; until then nobody can join or pay.
abstract contract TreasuryOwned is Ownable {
    uint48 private _launchedAt;

    error MembershipNotLaunched();
    error MembershipNeedsTreasury();

    modifier whenLaunched() {
        require(_launchedAt != 0, MembershipNotLaunched());
        _;
    }

    constructor() Ownable(_msgSender()) {}

    /// @notice When the deployer handed the contract over, or 0 before that.
    function launchedAt() public view returns (uint48) {
        return _launchedAt;
    }

    /// @notice Gives control, and all later payments, to another treasury.
    function transferOwnership(address newOwner) public virtual override {
        super.transferOwnership(newOwner);
        if (_launchedAt == 0) _launchedAt = Time.timestamp();
    }

    /// @notice Always reverts: payments to an owner of zero would be lost.
    function renounceOwnership() public virtual override {
        revert MembershipNeedsTreasury();
    }
}
