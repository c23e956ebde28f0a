// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {MembershipERC20} from "./membership/MembershipERC20.sol";
import {NonTransferable} from "./membership/NonTransferable.sol";
import {TreasuryOwned} from "./membership/TreasuryOwned.sol";

/// @notice Membership by invitation: one member, one vote, added and removed by vote.
contract GavelMembers is NonTransferable, TreasuryOwned {
    event MemberAdded(address indexed account);
    event MemberRemoved(address indexed account);

    error AlreadyMember(address account);
    error NotMember(address account);
    error LastMember(address account);

    constructor(string memory name_, string memory symbol_) MembershipERC20(name_, symbol_) {}

    function addMembers(address[] calldata accounts) external onlyOwner {
        for (uint256 i = 0; i < accounts.length; ++i) {
            require(!isMember(accounts[i]), AlreadyMember(accounts[i]));
            _mint(accounts[i], 1);
            emit MemberAdded(accounts[i]);
        }
    }

    /// @notice Removes members, but never the last: nobody could move the treasury again.
    function removeMembers(address[] calldata accounts) external onlyOwner {
        for (uint256 i = 0; i < accounts.length; ++i) {
            require(isMember(accounts[i]), NotMember(accounts[i]));
            require(totalSupply() > 1, LastMember(accounts[i]));
            _burn(accounts[i], 1);
            emit MemberRemoved(accounts[i]);
        }
    }

    function membershipKind() external pure override returns (string memory) {
        return "members";
    }

    function isMember(address account) public view returns (bool) {
        return balanceOf(account) != 0;
    }

    function decimals() public pure override returns (uint8) {
        return 0;
    }
}
