// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Words} from "../hash/Words.sol";

/// @title Text rules on raw bytes. A range is from `start` up to, not including, `end`, and lies in `data`.
library Ascii {
    uint256 private constant ONES = 0x0101010101010101010101010101010101010101010101010101010101010101;

    /// @notice Up to 32 bytes of the range, in lower case and padded with zeros.
    function lowerWord(bytes memory data, uint256 start, uint256 end) internal pure returns (bytes32) {
        if (start >= end) return 0;
        unchecked {
            uint256 word = uint256(Words.load(data, start)) & ~(type(uint256).max >> 8 * (end - start));
            // In each byte, the two sums differ in their top bit just when its low 7 bits are from A to Z.
            uint256 low = word & ONES * 0x7f;
            uint256 upper = (low + ONES * 0x3f ^ low + ONES * 0x25) & ~word & ONES * 0x80;
            return bytes32(word | upper >> 2);
        }
    }

    /// @notice Compares ranges of up to 64 bytes without case: equal ones have equal fingerprints.
    function fingerprint(bytes memory data, uint256 start, uint256 end) internal pure returns (bytes32) {
        return keccak256(abi.encode(end - start, lowerWord(data, start, end), lowerWord(data, start + 32, end)));
    }

    /// @notice The range without white space (0x09 to 0x0d, and 0x20) at its ends.
    function trim(bytes memory data, uint256 start, uint256 end) internal pure returns (uint256, uint256) {
        unchecked {
            while (start < end && _isSpace(Words.byteAt(data, start))) ++start;
            while (start < end && _isSpace(Words.byteAt(data, end - 1))) --end;
        }
        return (start, end);
    }

    /// @notice Whether the range is 1 to 62 of a-z, 0-9 and -, in any case.
    function isNamespace(bytes memory data, uint256 start, uint256 end) internal pure returns (bool) {
        if (start >= end || end - start > 62) return false;
        for (; start < end; ++start) {
            uint256 char = Words.byteAt(data, start);
            bool letter = char | 0x20 >= 0x61 && char | 0x20 <= 0x7a;
            if (!letter && char != 0x2d && (char < 0x30 || char > 0x39)) return false;
        }
        return true;
    }

    function _isSpace(uint256 char) private pure returns (bool) {
        return char == 0x20 || (char >= 0x09 && char <= 0x0d);
    }
}
