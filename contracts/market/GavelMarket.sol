// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";

/// @notice Sells any ERC-721 at a fixed price in ETH. It has no owner, takes no fee and never keeps ETH.
/// It holds each listed token, so a listing cannot outlive its seller's ownership.
contract GavelMarket is ReentrancyGuardTransient {
    struct Listing {
        address seller;
        uint256 price;
    }

    mapping(IERC721 nft => mapping(uint256 tokenId => Listing)) private _listings;

    event Listed(IERC721 indexed nft, uint256 indexed tokenId, address indexed seller, uint256 price);
    event Delisted(IERC721 indexed nft, uint256 indexed tokenId);
    event Sold(IERC721 indexed nft, uint256 indexed tokenId, address indexed buyer, uint256 price);

    error MarketNotForSale(IERC721 nft, uint256 tokenId);
    error MarketNotSeller(address account);
    error MarketPriceAboveMaximum(uint256 price, uint256 maxPrice);
    error MarketInsufficientPayment(uint256 paid, uint256 price);

    modifier onlySeller(IERC721 nft, uint256 tokenId) {
        require(_listings[nft][tokenId].seller == msg.sender, MarketNotSeller(msg.sender));
        _;
    }

    /// @notice Takes the caller's token, which they have approved, and offers it for `price` wei.
    function list(IERC721 nft, uint256 tokenId, uint256 price) external nonReentrant {
        _listings[nft][tokenId] = Listing(msg.sender, price);
        emit Listed(nft, tokenId, msg.sender, price);
        nft.transferFrom(msg.sender, address(this), tokenId);
    }

    function setPrice(IERC721 nft, uint256 tokenId, uint256 price) external onlySeller(nft, tokenId) {
        _listings[nft][tokenId].price = price;
        emit Listed(nft, tokenId, msg.sender, price);
    }

    /// @notice Returns the token to its seller.
    function delist(IERC721 nft, uint256 tokenId) external nonReentrant onlySeller(nft, tokenId) {
        delete _listings[nft][tokenId];
        emit Delisted(nft, tokenId);
        nft.transferFrom(address(this), msg.sender, tokenId);
    }

    /// @notice Buys the token unless it now costs more than `maxPrice`. Payment above the price comes back.
    function buy(IERC721 nft, uint256 tokenId, uint256 maxPrice) external payable nonReentrant {
        Listing memory offer = _listings[nft][tokenId];
        require(offer.seller != address(0), MarketNotForSale(nft, tokenId));
        require(offer.price <= maxPrice, MarketPriceAboveMaximum(offer.price, maxPrice));
        require(msg.value >= offer.price, MarketInsufficientPayment(msg.value, offer.price));

        delete _listings[nft][tokenId];
        emit Sold(nft, tokenId, msg.sender, offer.price);
        nft.safeTransferFrom(address(this), msg.sender, tokenId);
        Address.sendValue(payable(offer.seller), offer.price);
        if (msg.value > offer.price) Address.sendValue(payable(msg.sender), msg.value - offer.price);
    }

    /// @notice The seller is the zero address where the token is not for sale.
    function listing(IERC721 nft, uint256 tokenId) external view returns (address seller, uint256 price) {
        return (_listings[nft][tokenId].seller, _listings[nft][tokenId].price);
    }
}
