// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Time} from "@openzeppelin/contracts/utils/types/Time.sol";
import {Allowlist} from "./membership/Allowlist.sol";
import {MembershipERC721} from "./membership/MembershipERC721.sol";
import {Sale} from "./membership/Sale.sol";

/// @notice Membership by a capped ERC-721, one vote each: a presale for the allowlist, then a public sale.
contract GavelNft is MembershipERC721, Sale {
    enum Phase {
        Closed,
        Presale,
        Public
    }

    /// @dev A presale with a duration turns public that long after launch. A wallet limit of 0 means none.
    struct SaleTerms {
        Phase phase;
        uint32 presaleDuration;
        uint256 presalePrice;
        uint256 publicPrice;
        uint256 walletLimit;
    }

    uint256 private immutable _cap;

    SaleTerms private _terms;
    string private _base;
    mapping(address account => uint256) private _bought;

    event PresalePriceSet(uint256 price);
    event PublicPriceSet(uint256 price);
    event SalePhaseSet(Phase phase);
    event WalletLimitSet(uint256 limit);
    event BaseURISet(string baseURI);

    error NftExceededCap(uint256 cap);

    constructor(
        string memory name_,
        string memory symbol_,
        uint256 cap_,
        string memory baseURI,
        SaleTerms memory terms,
        AllowlistTerms memory allowlist
    ) MembershipERC721(name_, symbol_) Allowlist(allowlist) {
        _checkPhase(terms.phase);
        _cap = cap_;
        _base = baseURI;
        _terms = terms;
    }

    /// @notice Mints one token to each entry, free of charge, within the cap.
    function mint(address[] calldata accounts) external onlyOwner {
        for (uint256 i = 0; i < accounts.length; ++i) {
            _mintNext(accounts[i]);
        }
    }

    /// @notice Moves to a phase, which lasts until the next such call.
    function setSalePhase(Phase phase) external onlyOwner {
        _checkPhase(phase);
        _terms.phase = phase;
        _terms.presaleDuration = 0;
        emit SalePhaseSet(phase);
    }

    /// @notice Sets the presale's price in wei. Zero makes it free.
    function setPresalePrice(uint256 price) external onlyOwner {
        _terms.presalePrice = price;
        emit PresalePriceSet(price);
    }

    /// @notice Sets the public sale's price in wei. Zero makes it free.
    function setPublicPrice(uint256 price) external onlyOwner {
        _terms.publicPrice = price;
        emit PublicPriceSet(price);
    }

    /// @notice Sets how many tokens may be bought for one address, over all phases. Zero lifts the limit.
    function setWalletLimit(uint256 limit) external onlyOwner {
        _terms.walletLimit = limit;
        emit WalletLimitSet(limit);
    }

    /// @notice Points the metadata at `baseURI` followed by the id. Empty restores the built-in metadata.
    function setBaseURI(string calldata baseURI) external onlyOwner {
        _base = baseURI;
        emit BaseURISet(baseURI);
    }

    /// @notice The terms as last set. {salePhase} also knows whether a timed presale has run out.
    function saleTerms() external view returns (SaleTerms memory) {
        return _terms;
    }

    function membershipKind() external pure override returns (string memory) {
        return "nft";
    }

    function cap() public view returns (uint256) {
        return _cap;
    }

    function totalSupply() public view returns (uint256) {
        return _getTotalSupply();
    }

    function remainingSupply() public view returns (uint256) {
        return _cap - totalSupply();
    }

    function salePhase() public view returns (Phase) {
        if (launchedAt() == 0) return Phase.Closed;
        uint32 duration = _terms.presaleDuration;
        bool ranOut = _terms.phase == Phase.Presale && duration != 0 && Time.timestamp() >= launchedAt() + duration;
        return ranOut ? Phase.Public : _terms.phase;
    }

    /// @inheritdoc Sale
    function saleOpen() public view override returns (bool) {
        return salePhase() != Phase.Closed;
    }

    /// @inheritdoc Sale
    function saleNeedsAllowlist() public view override returns (bool) {
        return salePhase() == Phase.Presale;
    }

    /// @inheritdoc Sale
    function salePrice() public view override returns (uint256) {
        return salePhase() == Phase.Presale ? _terms.presalePrice : _terms.publicPrice;
    }

    /// @inheritdoc Sale
    function availableTo(address account) public view override returns (uint256) {
        uint256 limit = _terms.walletLimit;
        if (limit == 0) return remainingSupply();
        return Math.min(remainingSupply(), Math.saturatingSub(limit, _bought[account]));
    }

    function _deliver(address account, uint256 amount) internal override {
        _bought[account] += amount;
        for (uint256 i = 0; i < amount; ++i) {
            _mintNext(account);
        }
    }

    function _baseURI() internal view override returns (string memory) {
        return _base;
    }

    function _wholeToken() internal pure override returns (uint256) {
        return 1;
    }

    /// @dev Not `_safeMint`: its callback would let a buyer re-enter between the checks and the payment.
    function _mintNext(address account) private {
        uint256 tokenId = totalSupply() + 1;
        require(tokenId <= _cap, NftExceededCap(_cap));
        _mint(account, tokenId);
    }

    function _checkPhase(Phase phase) private view {
        require(phase != Phase.Presale || allowlistEnabled(), AllowlistDisabled());
    }
}
