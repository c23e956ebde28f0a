// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {GovernorProposalGuardian} from "@openzeppelin/contracts/governance/extensions/GovernorProposalGuardian.sol";
import {Governor} from "@openzeppelin/contracts/governance/Governor.sol";

/// @notice Narrows {GovernorProposalGuardian} so that nobody holds a lasting veto. The guardian cannot cancel a
/// proposal that only replaces the guardian, and a proposer can cancel only before voting opens, guardian or not.
abstract contract GovernorRemovableGuardian is GovernorProposalGuardian {
    /// @inheritdoc Governor
    function cancel(
        address[] memory targets,
        uint256[] memory values,
        bytes[] memory calldatas,
        bytes32 descriptionHash
    ) public virtual override returns (uint256) {
        uint256 proposalId = getProposalId(targets, values, calldatas, descriptionHash);
        if (_onlyReplacesGuardian(targets, calldatas)) {
            require(
                Governor._validateCancel(proposalId, _msgSender()),
                GovernorUnableToCancel(proposalId, _msgSender())
            );
        }
        return super.cancel(targets, values, calldatas, descriptionHash);
    }

    function _validateCancel(uint256 proposalId, address caller) internal view virtual override returns (bool) {
        return caller == proposalGuardian() || Governor._validateCancel(proposalId, caller);
    }

    function _onlyReplacesGuardian(address[] memory targets, bytes[] memory calldatas) private view returns (bool) {
        return
            targets.length == 1 &&
            targets[0] == address(this) &&
            bytes4(calldatas[0]) == this.setProposalGuardian.selector;
    }
}
