// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Allowlist} from "./membership/Allowlist.sol";
import {MembershipERC20} from "./membership/MembershipERC20.sol";
import {Sale} from "./membership/Sale.sol";

/// @notice Membership by a capped ERC-20, with an optional claim and an optional sale.
contract GavelToken is MembershipERC20, Sale {
    struct Allocation {
        address account;
        uint256 amount;
    }

    uint256 private immutable _cap;

    uint256 private _claimAmount;
    uint256 private _salePrice;
    mapping(address account => bool) private _claimed;

    event Claimed(address indexed account, uint256 amount);
    event ClaimAmountSet(uint256 amount);
    event SalePriceSet(uint256 price);

    error ClaimClosed();
    error AlreadyClaimed(address account);
    error ClaimExceedsAvailable(uint256 amount, uint256 available);

    constructor(
        string memory name_,
        string memory symbol_,
        uint208 cap_,
        uint256 claimAmount_,
        uint256 salePrice_,
        AllowlistTerms memory allowlist
    ) MembershipERC20(name_, symbol_) Allowlist(allowlist) {
        _cap = cap_;
        _claimAmount = claimAmount_;
        _salePrice = salePrice_;
    }

    /// @notice Mints the caller {claimAmount} tokens, once per address.
    function claim() external whenLaunched {
        address account = _msgSender();
        uint256 amount = _claimAmount;
        require(amount != 0, ClaimClosed());
        _checkNotBlocked(account);
        _checkAllowlisted(account);
        require(!_claimed[account], AlreadyClaimed(account));
        require(amount <= remainingSupply(), ClaimExceedsAvailable(amount, remainingSupply()));

        _claimed[account] = true;
        _mint(account, amount);
        emit Claimed(account, amount);
    }

    /// @notice Mints tokens free of charge, within the cap.
    function allocate(Allocation[] calldata allocations) external onlyOwner {
        for (uint256 i = 0; i < allocations.length; ++i) {
            _mint(allocations[i].account, allocations[i].amount);
        }
    }

    /// @notice Sets what a claim gives. Zero closes the claim.
    function setClaimAmount(uint256 amount) external onlyOwner {
        _claimAmount = amount;
        emit ClaimAmountSet(amount);
    }

    /// @notice Sets the price of one whole token in wei. Zero closes the sale.
    function setSalePrice(uint256 price) external onlyOwner {
        _salePrice = price;
        emit SalePriceSet(price);
    }

    function membershipKind() external pure override returns (string memory) {
        return "token";
    }

    function cap() public view returns (uint256) {
        return _cap;
    }

    function remainingSupply() public view returns (uint256) {
        return _cap - totalSupply();
    }

    function claimAmount() public view returns (uint256) {
        return _claimAmount;
    }

    function hasClaimed(address account) public view returns (bool) {
        return _claimed[account];
    }

    /// @inheritdoc Sale
    function saleOpen() public view override returns (bool) {
        return _salePrice != 0;
    }

    /// @inheritdoc Sale
    function saleNeedsAllowlist() public view override returns (bool) {
        return allowlistEnabled();
    }

    /// @inheritdoc Sale
    function salePrice() public view override returns (uint256) {
        return _salePrice;
    }

    /// @inheritdoc Sale
    function availableTo(address) public view override returns (uint256) {
        return remainingSupply();
    }

    function _deliver(address account, uint256 amount) internal override {
        _mint(account, amount);
    }

    /// @dev {ERC20Votes} checks every mint against this.
    function _maxSupply() internal view override returns (uint256) {
        return _cap;
    }

    function _wholeToken() internal view override returns (uint256) {
        return 10 ** decimals();
    }
}
