// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {GavelGrant} from "./GavelGrant.sol";

/// @notice Deploys vesting wallets for treasuries, which cannot deploy a contract themselves. It has no owner and holds
/// nothing: a treasury pays a wallet's address, and opens the wallet there in the same proposal.
contract GavelGrants {
    struct Terms {
        address payee;
        uint64 start;
        uint64 duration;
        uint64 cliff;
        bytes32 salt;
    }

    event GrantOpened(address indexed grantor, address indexed payee, address wallet);

    error GavelGrantsWrongWallet(address expected);
    error GavelGrantsUnderfunded(uint256 held);

    /// @notice Deploys the wallet, which has to hold `amount` of `token` already. The zero address stands for ETH.
    /// @dev The first three arguments are only checked, so that voters can trust what the calldata says.
    function openGrant(address wallet, address token, uint256 amount, Terms calldata terms) external {
        uint256 held = token == address(0) ? wallet.balance : IERC20(token).balanceOf(wallet);
        require(held >= amount, GavelGrantsUnderfunded(held));
        address made = Create2.deploy(0, _saltOf(msg.sender, terms), _codeOf(terms));
        require(made == wallet, GavelGrantsWrongWallet(made));
        emit GrantOpened(msg.sender, terms.payee, wallet);
    }

    /// @notice Where `grantor` would open a wallet on these terms.
    function walletFor(address grantor, Terms calldata terms) external view returns (address) {
        return Create2.computeAddress(_saltOf(grantor, terms), keccak256(_codeOf(terms)));
    }

    /// @dev Nobody else can open it first, which would start it early and make the proposal fail.
    function _saltOf(address grantor, Terms calldata terms) private pure returns (bytes32) {
        return keccak256(abi.encode(grantor, terms.salt));
    }

    function _codeOf(Terms calldata terms) private pure returns (bytes memory) {
        return bytes.concat(type(GavelGrant).creationCode, abi.encode(terms.payee, terms.start, terms.duration, terms.cliff));
    }
}
