// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Allowlist} from "./Allowlist.sol";

/// @notice The two ways to pay a DAO for membership: a place on its {Allowlist}, and newly minted tokens.
/// What is due goes to the treasury and the rest back to the payer in the same call, so no ETH rests here.
abstract contract Sale is Allowlist {
    event Bought(address indexed payer, address indexed account, uint256 amount, uint256 cost);

    error SaleClosed();
    error SaleZeroAmount();
    error SaleExceedsAvailable(uint256 asked, uint256 available);
    error InsufficientPayment(uint256 paid, uint256 due);

    /// @notice Takes a place for `account`, who need not be the payer. Payment above the fee buys `account` as many
    /// tokens as it can while a sale is on.
    function joinAllowlist(address account) external payable whenLaunched {
        _checkNotBlocked(_msgSender());
        _list(account);
        uint256 fee = allowlistFee();
        require(msg.value >= fee, InsufficientPayment(msg.value, fee));

        uint256 amount = _affordable(account, msg.value - fee);
        _settle(amount == 0 ? fee : fee + _sell(account, amount));
    }

    /// @notice Buys `amount` (in the token's smallest unit) for `account`, who need not be the payer.
    function buy(address account, uint256 amount) external payable whenLaunched {
        require(saleOpen(), SaleClosed());
        _checkNotBlocked(_msgSender());
        _checkNotBlocked(account);
        if (saleNeedsAllowlist()) _checkAllowlisted(account);
        require(amount != 0, SaleZeroAmount());
        uint256 available = availableTo(account);
        require(amount <= available, SaleExceedsAvailable(amount, available));

        uint256 cost = _sell(account, amount);
        require(msg.value >= cost, InsufficientPayment(msg.value, cost));
        _settle(cost);
    }

    /// @notice What `amount` costs now, in wei, rounded up.
    function quote(uint256 amount) public view returns (uint256) {
        return Math.mulDiv(amount, salePrice(), _wholeToken(), Math.Rounding.Ceil);
    }

    function saleOpen() public view virtual returns (bool);

    /// @notice Whether only those on the allowlist may buy now.
    function saleNeedsAllowlist() public view virtual returns (bool);

    /// @notice The price of one whole token now, in wei.
    function salePrice() public view virtual returns (uint256);

    /// @notice The most that the cap and any limit per wallet leave for `account` to buy.
    function availableTo(address account) public view virtual returns (uint256);

    /// @dev Must not call out: payment is settled afterwards.
    function _deliver(address account, uint256 amount) internal virtual;

    function _wholeToken() internal view virtual returns (uint256);

    function _sell(address account, uint256 amount) private returns (uint256 cost) {
        cost = quote(amount);
        _deliver(account, amount);
        emit Bought(_msgSender(), account, amount, cost);
    }

    /// @dev The last step of a call. All state is final by now, so the payer gains nothing by re-entering.
    function _settle(uint256 due) private {
        if (due != 0) Address.sendValue(payable(owner()), due);
        if (msg.value > due) Address.sendValue(payable(_msgSender()), msg.value - due);
    }

    function _affordable(address account, uint256 budget) private view returns (uint256) {
        uint256 price = salePrice();
        if (!saleOpen() || price == 0) return 0;
        return Math.min(Math.mulDiv(budget, _wholeToken(), price), availableTo(account));
    }
}
