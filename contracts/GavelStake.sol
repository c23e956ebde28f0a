// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {MembershipERC20} from "./membership/MembershipERC20.sol";
import {NonTransferable} from "./membership/NonTransferable.sol";

/// @notice Membership by deposit of ETH or a plain ERC-20, one vote per unit. It has no owner and no settings,
/// so no proposal can spend the deposits or hold them back.
contract GavelStake is NonTransferable, ReentrancyGuardTransient {
    using SafeERC20 for IERC20Metadata;

    struct Withdrawal {
        uint256 amount;
        uint256 readyAt;
    }

    IERC20Metadata private immutable _asset;
    uint32 private immutable _withdrawalDelay;
    uint8 private immutable _decimals;

    mapping(address account => Withdrawal) private _withdrawals;

    event Staked(address indexed account, uint256 amount);
    event Unstaked(address indexed account, uint256 amount, uint256 readyAt);
    event Withdrawn(address indexed account, address indexed to, uint256 amount);

    error StakeZeroAmount();
    error StakeWrongValue(uint256 sent, uint256 expected);
    error StakeInexactTransfer(uint256 received, uint256 expected);
    error StakeExceedsBalance(uint256 asked, uint256 staked);
    error StakeNothingToWithdraw(address account);
    error StakeWithdrawalNotReady(uint256 readyAt);
    error StakeInvalidReceiver(address to);

    constructor(
        string memory name_,
        string memory symbol_,
        IERC20Metadata asset_,
        uint32 withdrawalDelay_
    ) MembershipERC20(name_, symbol_) {
        _asset = asset_;
        _withdrawalDelay = withdrawalDelay_;
        _decimals = address(asset_) == address(0) ? 18 : asset_.decimals();
    }

    /// @notice Deposits `amount`: ETH sent with the call, or an ERC-20 approved before it.
    /// A token that delivers any other amount, such as one with a transfer fee, is refused.
    function stake(uint256 amount) external payable nonReentrant {
        require(amount != 0, StakeZeroAmount());
        uint256 expectedValue = _stakesEther() ? amount : 0;
        require(msg.value == expectedValue, StakeWrongValue(msg.value, expectedValue));
        if (!_stakesEther()) _collect(amount);

        _mint(_msgSender(), amount);
        emit Staked(_msgSender(), amount);
    }

    /// @notice Gives up the votes of `amount` now and starts the wait, afresh for anything already waiting.
    function unstake(uint256 amount) external nonReentrant {
        address account = _msgSender();
        require(amount != 0, StakeZeroAmount());
        require(amount <= balanceOf(account), StakeExceedsBalance(amount, balanceOf(account)));
        _burn(account, amount);

        Withdrawal storage withdrawal = _withdrawals[account];
        withdrawal.amount += amount;
        withdrawal.readyAt = clock() + _withdrawalDelay;
        emit Unstaked(account, amount, withdrawal.readyAt);
    }

    /// @notice Pays `to` all that the caller has unstaked, once the wait is over.
    function withdraw(address to) external nonReentrant {
        address account = _msgSender();
        Withdrawal memory withdrawal = _withdrawals[account];
        require(to != address(0) && to != address(this), StakeInvalidReceiver(to));
        require(withdrawal.amount != 0, StakeNothingToWithdraw(account));
        require(clock() >= withdrawal.readyAt, StakeWithdrawalNotReady(withdrawal.readyAt));

        delete _withdrawals[account];
        emit Withdrawn(account, to, withdrawal.amount);
        if (_stakesEther()) Address.sendValue(payable(to), withdrawal.amount);
        else _asset.safeTransfer(to, withdrawal.amount);
    }

    /// @notice The ERC-20 that is staked, or the zero address for ETH.
    function asset() external view returns (address) {
        return address(_asset);
    }

    /// @notice Seconds between {unstake} and {withdraw}.
    function withdrawalDelay() external view returns (uint256) {
        return _withdrawalDelay;
    }

    /// @notice What `account` has unstaked but not withdrawn, and the timestamp from which it can be.
    function pendingWithdrawal(address account) external view returns (uint256 amount, uint256 readyAt) {
        return (_withdrawals[account].amount, _withdrawals[account].readyAt);
    }

    function membershipKind() external pure override returns (string memory) {
        return "stake";
    }

    /// @notice The same as the asset's.
    function decimals() public view override returns (uint8) {
        return _decimals;
    }

    function _collect(uint256 amount) private {
        uint256 held = _asset.balanceOf(address(this));
        _asset.safeTransferFrom(_msgSender(), address(this), amount);
        uint256 received = _asset.balanceOf(address(this)) - held;
        require(received == amount, StakeInexactTransfer(received, amount));
    }

    function _stakesEther() private view returns (bool) {
        return address(_asset) == address(0);
    }
}
