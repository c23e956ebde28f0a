// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IGovernor} from "@openzeppelin/contracts/governance/IGovernor.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {MembershipERC20} from "./membership/MembershipERC20.sol";
import {NonTransferable} from "./membership/NonTransferable.sol";
import {TreasuryOwned} from "./membership/TreasuryOwned.sol";

/// @notice Membership by invitation: one member, one vote, added and removed by vote.
contract GavelMembers is NonTransferable, TreasuryOwned {
    IGovernor private _governor;

    event GovernorSet(address governor);
    event MemberAdded(address indexed account);
    event MemberRemoved(address indexed account);

    error AlreadyMember(address account);
    error NotMember(address account);
    error LastMember(address account);
    error TooFewMembers(uint256 least);

    constructor(string memory name_, string memory symbol_) MembershipERC20(name_, symbol_) {}

    function addMembers(address[] calldata accounts) external onlyOwner {
        for (uint256 i = 0; i < accounts.length; ++i) {
            require(!isMember(accounts[i]), AlreadyMember(accounts[i]));
            _mint(accounts[i], 1);
            emit MemberAdded(accounts[i]);
        }
    }

    /// @notice Removes members, but never so many that nobody could propose and the treasury would be locked.
    function removeMembers(address[] calldata accounts) external onlyOwner {
        for (uint256 i = 0; i < accounts.length; ++i) {
            _remove(accounts[i]);
        }
    }

    /// @notice Gives up the caller's seat, within the same limit. Only a vote can give it back.
    function resign() external whenLaunched {
        _remove(_msgSender());
    }

    /// @notice Names the governor whose proposal threshold is that limit.
    function setGovernor(IGovernor newGovernor) external onlyOwner {
        _governor = newGovernor;
        emit GovernorSet(address(newGovernor));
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

    /// @notice The fewest members that there may be: as many as it takes to propose, and at least one.
    function leastMembers() public view returns (uint256) {
        return address(_governor) == address(0) ? 1 : Math.max(_governor.proposalThreshold(), 1);
    }

    function _remove(address account) private {
        require(isMember(account), NotMember(account));
        require(totalSupply() > 1, LastMember(account));
        uint256 least = leastMembers();
        require(totalSupply() > least, TooFewMembers(least));
        _burn(account, 1);
        emit MemberRemoved(account);
    }
}
