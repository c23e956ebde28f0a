// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {MerkleProof} from "@openzeppelin/contracts/utils/cryptography/MerkleProof.sol";
import {GavelToken} from "./GavelToken.sol";

/// @notice A {GavelToken} whose founding holders claim their own tokens, which spares the deployer a long list.
/// It holds what is unclaimed. That counts towards the quorum, has no vote, and no proposal can take it.
contract GavelMerkleToken is GavelToken {
    /// @dev Each leaf of `root` is an account and its amount, as in OpenZeppelin's standard Merkle tree.
    struct Founding {
        bytes32 root;
        uint256 total;
    }

    bytes32 private _allocationRoot;
    uint48[] private _publishedAt;
    mapping(address account => bool) private _claimedAllocation;

    event AllocationsPublished(bytes entries);
    event AllocationClaimed(address indexed account, uint256 amount);

    error AllocationAlreadyClaimed(address account);
    error AllocationInvalidProof(address account, uint256 amount);
    error AllocationsFinal();

    constructor(
        string memory name_,
        string memory symbol_,
        uint208 cap_,
        uint256 claimAmount_,
        uint256 salePrice_,
        AllowlistTerms memory allowlist,
        Founding memory founding
    ) GavelToken(name_, symbol_, cap_, claimAmount_, salePrice_, allowlist) {
        _allocationRoot = founding.root;
        _delegate(address(this), address(0));
        _mint(address(this), founding.total);
    }

    /// @notice Puts part of the list in a log, from which anyone can make a proof. Each entry is an address and a
    /// uint208, packed.
    function publishAllocations(bytes calldata entries) external onlyOwner {
        require(launchedAt() == 0, AllocationsFinal());
        _publishedAt.push(clock());
        emit AllocationsPublished(entries);
    }

    /// @notice Gives `account` its allocation, whoever calls.
    function claimAllocation(address account, uint256 amount, bytes32[] calldata proof) external whenLaunched {
        require(!_claimedAllocation[account], AllocationAlreadyClaimed(account));
        bytes32 leaf = keccak256(bytes.concat(keccak256(abi.encode(account, amount))));
        require(MerkleProof.verifyCalldata(proof, _allocationRoot, leaf), AllocationInvalidProof(account, amount));

        _claimedAllocation[account] = true;
        _transfer(address(this), account, amount);
        emit AllocationClaimed(account, amount);
    }

    function allocationRoot() external view returns (bytes32) {
        return _allocationRoot;
    }

    /// @notice When each part of the list was published. A time finds its block on chains where a number does not.
    function allocationsPublishedAt() external view returns (uint48[] memory) {
        return _publishedAt;
    }

    function hasClaimedAllocation(address account) external view returns (bool) {
        return _claimedAllocation[account];
    }
}
