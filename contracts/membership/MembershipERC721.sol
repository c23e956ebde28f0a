// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Votes} from "@openzeppelin/contracts/governance/utils/Votes.sol";
import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {ERC721Votes} from "@openzeppelin/contracts/token/ERC721/extensions/ERC721Votes.sol";
import {Base64} from "@openzeppelin/contracts/utils/Base64.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Strings} from "@openzeppelin/contracts/utils/Strings.sol";
import {Membership} from "./Membership.sol";

/// @notice A {Membership} that wallets see as an ERC-721. Its metadata needs no server.
abstract contract MembershipERC721 is ERC721Votes, Membership {
    constructor(string memory name_, string memory symbol_) ERC721(name_, symbol_) EIP712(name_, "1") {}

    /// @notice The base URI followed by the id or, without a base URI, a name and a numbered badge made here.
    function tokenURI(uint256 tokenId) public view override returns (string memory) {
        string memory hosted = super.tokenURI(tokenId);
        return bytes(hosted).length == 0 ? _builtInMetadata(Strings.toString(tokenId)) : hosted;
    }

    // solhint-disable quotes
    function _builtInMetadata(string memory id) private view returns (string memory) {
        bytes memory image = abi.encodePacked(
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><circle cx="50" cy="50" r="50" fill="#3b3566"/>',
            '<text x="50" y="57" fill="#fff" font-family="sans-serif" font-size="20" text-anchor="middle">#',
            id,
            "</text></svg>"
        );
        bytes memory json = abi.encodePacked(
            '{"name":"',
            Strings.escapeJSON(name()),
            " #",
            id,
            '","description":"One membership, one vote.","image":"data:image/svg+xml;base64,',
            Base64.encode(image),
            '"}'
        );
        return string.concat("data:application/json;base64,", Base64.encode(json));
    }
    // solhint-enable quotes

    // Solidity requires the remaining overrides. They add nothing.

    function clock() public view override(Votes, Membership) returns (uint48) {
        return super.clock();
    }

    // solhint-disable-next-line func-name-mixedcase
    function CLOCK_MODE() public view override(Votes, Membership) returns (string memory) {
        return super.CLOCK_MODE();
    }

    function _delegate(address account, address delegatee) internal override(Votes, Membership) {
        super._delegate(account, delegatee);
    }

    function _transferVotingUnits(address from, address to, uint256 amount) internal override(Votes, Membership) {
        super._transferVotingUnits(from, to, amount);
    }
}
