// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @notice The cheatcodes of Hardhat's Solidity test runner that these tests use.
interface IVm {
    function prank(address sender) external;
    function warp(uint256 timestamp) external;
    function deal(address account, uint256 balance) external;
    function expectRevert(bytes calldata revertData) external;
    function expectPartialRevert(bytes4 selector) external;
    function getBlockTimestamp() external view returns (uint256);
    function toBase64(string calldata data) external pure returns (string memory);
    function assertTrue(bool condition) external pure;
    function assertFalse(bool condition) external pure;
    function assertEq(uint256 left, uint256 right) external pure;
    function assertEq(address left, address right) external pure;
    function assertEq(string calldata left, string calldata right) external pure;
    function assertLe(uint256 left, uint256 right) external pure;
}

abstract contract Harness {
    IVm internal constant VM = IVm(address(uint160(uint256(keccak256("hevm cheat code")))));

    address internal constant ALICE = address(0xA11CE);
    address internal constant BOB = address(0xB0B);
    address internal constant CAROL = address(0xCA201);
    address internal constant TREASURY = address(0x7EA5);

    function _skip(uint256 time) internal {
        VM.warp(VM.getBlockTimestamp() + time);
    }

    /// @dev The next call comes from `sender`, who has 100 ETH.
    function _payer(address sender) internal {
        VM.deal(sender, 100 ether);
        VM.prank(sender);
    }

    /// @dev The next call comes from `sender` and must revert with `selector`.
    function _refused(address sender, bytes4 selector) internal {
        VM.expectPartialRevert(selector);
        _payer(sender);
    }

    function _only(address account) internal pure returns (address[] memory accounts) {
        accounts = new address[](1);
        accounts[0] = account;
    }

    function _between(uint256 value, uint256 min, uint256 max) internal pure returns (uint256) {
        return min + (value % (max - min + 1));
    }
}
