// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";

/// @notice A collection that anyone can mint for free: something to list on a {GavelMarket} in a demo or a trial.
contract SampleNft is ERC721 {
    uint256 private _lastId;

    constructor(string memory name_, string memory symbol_) ERC721(name_, symbol_) {}

    /// @notice Mints the next token, counting from 1.
    function mint(address to) external returns (uint256 tokenId) {
        tokenId = ++_lastId;
        _safeMint(to, tokenId);
    }
}
