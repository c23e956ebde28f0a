// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {TreasuryOwned} from "./TreasuryOwned.sol";

/// @notice An optional allowlist with a cap on places and a joining fee, and a blocklist that works with or
/// without it. Both govern who may get new tokens from this contract. Neither stops a transfer or a vote.
abstract contract Allowlist is TreasuryOwned {
    /// @dev No places means no allowlist, for good.
    struct AllowlistTerms {
        uint256 places;
        uint256 fee;
    }

    bool private immutable _enabled;

    uint256 private _places;
    uint256 private _taken;
    uint256 private _fee;
    mapping(address account => bool) private _listed;
    mapping(address account => bool) private _blocked;

    event AllowlistJoined(address indexed account);
    event AllowlistLeft(address indexed account);
    event AllowlistFeeSet(uint256 fee);
    event AllowlistPlacesSet(uint256 places);
    event BlockedSet(address indexed account, bool blocked);

    error AllowlistDisabled();
    error AllowlistFull();
    error AllowlistInvalidAccount(address account);
    error AllowlistAlreadyJoined(address account);
    error AllowlistNotJoined(address account);
    error AllowlistFeeRaised(uint256 asked, uint256 current);
    error AllowlistPlacesTaken(uint256 asked, uint256 taken);
    error AccountBlocked(address account);

    constructor(AllowlistTerms memory terms) {
        _enabled = terms.places != 0;
        _places = terms.places;
        _fee = terms.fee;
    }

    /// @notice Gives places free of charge. Skips those who have one, so that joining first cannot spoil a proposal.
    function addToAllowlist(address[] calldata accounts) external onlyOwner {
        for (uint256 i = 0; i < accounts.length; ++i) {
            if (!_listed[accounts[i]]) _list(accounts[i]);
        }
    }

    /// @notice Frees these accounts' places, with no refund. They may join again unless blocked.
    function removeFromAllowlist(address[] calldata accounts) external onlyOwner {
        for (uint256 i = 0; i < accounts.length; ++i) {
            _unlist(accounts[i]);
        }
    }

    /// @notice Blocks or unblocks accounts. A blocked account loses its place.
    function setBlocked(address[] calldata accounts, bool blocked) external onlyOwner {
        for (uint256 i = 0; i < accounts.length; ++i) {
            _blocked[accounts[i]] = blocked;
            emit BlockedSet(accounts[i], blocked);
            if (blocked) _unlist(accounts[i]);
        }
    }

    /// @notice Lowers the joining fee. It can never rise.
    function setAllowlistFee(uint256 fee) external onlyOwner {
        require(_enabled, AllowlistDisabled());
        require(fee <= _fee, AllowlistFeeRaised(fee, _fee));
        _fee = fee;
        emit AllowlistFeeSet(fee);
    }

    /// @notice Changes the number of places, to no fewer than are taken.
    function setAllowlistPlaces(uint256 places) external onlyOwner {
        require(_enabled, AllowlistDisabled());
        require(places >= _taken, AllowlistPlacesTaken(places, _taken));
        _places = places;
        emit AllowlistPlacesSet(places);
    }

    function allowlistEnabled() public view returns (bool) {
        return _enabled;
    }

    /// @notice The joining fee in wei.
    function allowlistFee() public view returns (uint256) {
        return _fee;
    }

    function allowlistPlaces() public view returns (uint256) {
        return _places;
    }

    function allowlistPlacesLeft() public view returns (uint256) {
        return _places - _taken;
    }

    function isAllowlisted(address account) public view returns (bool) {
        return _listed[account];
    }

    function isBlocked(address account) public view returns (bool) {
        return _blocked[account];
    }

    function _list(address account) internal {
        require(_enabled, AllowlistDisabled());
        require(account != address(0), AllowlistInvalidAccount(account));
        _checkNotBlocked(account);
        require(!_listed[account], AllowlistAlreadyJoined(account));
        require(_taken < _places, AllowlistFull());
        _listed[account] = true;
        ++_taken;
        emit AllowlistJoined(account);
    }

    function _checkNotBlocked(address account) internal view {
        require(!_blocked[account], AccountBlocked(account));
    }

    /// @dev Passes everyone where there is no allowlist.
    function _checkAllowlisted(address account) internal view {
        require(!_enabled || _listed[account], AllowlistNotJoined(account));
    }

    function _unlist(address account) private {
        if (!_listed[account]) return;
        _listed[account] = false;
        --_taken;
        emit AllowlistLeft(account);
    }
}
