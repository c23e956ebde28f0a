// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

interface IBallotBox {
    function castVoteWithReason(uint256 proposalId, uint8 support, string calldata reason) external returns (uint256);
}

interface IToken {
    function transfer(address to, uint256 amount) external returns (bool);
}

/// @notice An account of its own that votes when told to.
contract Voter {
    function vote(IBallotBox governor, uint256 proposalId, uint8 support, string calldata reason) external {
        governor.castVoteWithReason(proposalId, support, reason);
    }
}

/// @notice Casts many real votes in one transaction, which a node mines far faster than a transaction for each.
contract Crowd {
    Voter[] private _voters;

    /// @notice Adds voters, and gives each one whole token of this contract's.
    function grow(IToken token, uint256 count) external {
        for (uint256 i = 0; i < count; ++i) {
            Voter voter = new Voter();
            _voters.push(voter);
            token.transfer(address(voter), 1e18);
        }
    }

    /// @notice Voter `i` chooses `i % 3`, and every tenth gives a reason.
    function vote(IBallotBox governor, uint256 proposalId, uint256 first, uint256 count) external {
        for (uint256 i = first; i < first + count; ++i) {
            string memory reason = i % 10 == 0 ? "The budget is sound, and the team delivered what it promised." : "";
            _voters[i].vote(governor, proposalId, uint8(i % 3), reason);
        }
    }
}
