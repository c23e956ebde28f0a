// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC1155} from "@openzeppelin/contracts/token/ERC1155/ERC1155.sol";
import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC721Holder} from "@openzeppelin/contracts/token/ERC721/utils/ERC721Holder.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";

/// @notice A wallet that makes one more call whenever it is paid, and remembers why that call failed.
contract Reenterer is ERC721Holder {
    address private _target;
    bytes private _data;
    bytes4 public refusal;

    receive() external payable {
        address target = _target;
        if (target == address(0)) return;
        _target = address(0);
        (bool success, bytes memory result) = target.call(_data);
        if (!success) refusal = bytes4(result);
    }

    function onPayment(address target, bytes calldata data) external {
        (_target, _data) = (target, data);
    }

    function act(address target, bytes calldata data) external payable {
        Address.functionCallWithValue(target, data, msg.value);
    }
}

/// @notice A six-decimal token that can be told to take a fee on each transfer, or to call back during one.
contract OddToken is ERC20("Odd", "ODD") {
    uint256 private _fee;
    bytes private _callback;

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    function misbehave(uint256 fee, bytes calldata callback) external {
        (_fee, _callback) = (fee, callback);
    }

    function decimals() public pure override returns (uint8) {
        return 6;
    }

    function _update(address from, address to, uint256 value) internal override {
        if (_callback.length != 0) Address.functionCall(msg.sender, _callback);
        super._update(from, to, value);
        if (_fee != 0) super._update(to, address(0), _fee);
    }
}

contract Editions is ERC1155("") {
    function mint(address to, uint256 id, uint256 amount) external {
        _mint(to, id, amount, "");
    }
}
