// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Punycode} from "../unicode/Punycode.sol";
import {UnicodeLabels} from "../unicode/UnicodeLabels.sol";
import {Labels} from "./Labels.sol";

/// @title Prices by the characters that people see in a label, and by a lease's duration
abstract contract PriceList {
    uint256 public constant MAX_PRICE_TIERS = 16;
    uint64 public constant MIN_DURATION = 28 days;
    /// @notice No lease ends further ahead than this, however it is renewed.
    uint64 public constant MAX_DURATION = 3650 days;

    UnicodeLabels internal immutable _unicodeLabels = new UnicodeLabels();

    uint128[] private _yearlyPrices;

    event PricesSet(uint128[] yearlyPrices);

    error InvalidPriceCount(uint256 count);
    error InvalidLabel(string label);
    error InvalidDuration(uint64 duration);

    /// @notice Wei for 365 days, for a `lengthOf` 1, 2 and so on. The last price covers all longer labels.
    function yearlyPrices() external view returns (uint128[] memory) {
        return _yearlyPrices;
    }

    /// @notice How many characters people see in `label`: one emoji is one. Zero if the label cannot be sold.
    function lengthOf(string calldata label) public view returns (uint256) {
        if (!Labels.isValid(label)) return 0;
        return Punycode.hasPrefix(bytes(label)) ? _unicodeLabels.charactersIn(bytes(label)) : bytes(label).length;
    }

    /// @notice What it costs, in wei, to buy `label` for `duration` seconds, and at most to renew it. Rounded up.
    function priceOf(string calldata label, uint64 duration) public view returns (uint256) {
        return _prorate(_yearlyPriceOf(label), duration);
    }

    function _yearlyPriceOf(string calldata label) internal view returns (uint128) {
        uint256 length = lengthOf(label);
        if (length == 0) revert InvalidLabel(label);
        return _yearlyPrices[Math.min(length, _yearlyPrices.length) - 1];
    }

    function _prorate(uint256 yearly, uint64 duration) internal pure returns (uint256) {
        if (duration < MIN_DURATION || duration > MAX_DURATION) revert InvalidDuration(duration);
        return Math.ceilDiv(yearly * duration, 365 days);
    }

    function _setPrices(uint128[] calldata prices) internal {
        if (prices.length == 0 || prices.length > MAX_PRICE_TIERS) revert InvalidPriceCount(prices.length);
        _yearlyPrices = prices;
        emit PricesSet(prices);
    }
}
