// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Words} from "../hash/Words.sol";
import {Ascii} from "./Ascii.sol";

/// @title Reads `xnhns=<address>[._<namespace>[.]]` from one TXT record
library TxtClaim {
    uint256 private constant ADDRESS_SIZE = 42;

    /// @param namespace The `Ascii.fingerprint` of this chain's namespace.
    /// @return applies False if the text is no claim, or is one for another namespace.
    /// @return owner Zero if the claim is malformed.
    function read(bytes memory text, bytes32 namespace) internal pure returns (bool applies, address owner) {
        (uint256 start, uint256 end) = _unquote(text);
        if (end - start < 6 || bytes5(Ascii.lowerWord(text, start, end)) != "xnhns") return (false, address(0));
        start += 5;
        while (start < end && text[start] == " ") ++start;
        if (start == end || text[start] != "=") return (false, address(0));
        (start, end) = Ascii.trim(text, start + 1, end);

        uint256 suffix = _findSuffix(text, start, end);
        if (suffix != end) {
            if (text[end - 1] == ".") --end;
            if (!Ascii.isNamespace(text, suffix + 2, end)) return (true, address(0));
            if (Ascii.fingerprint(text, suffix + 2, end) != namespace) return (false, address(0));
        }
        return (true, suffix - start == ADDRESS_SIZE ? _parseAddress(text, start) : address(0));
    }

    /// @dev Drops white space, one pair of straight quotes around the whole, and white space inside them.
    function _unquote(bytes memory text) private pure returns (uint256 start, uint256 end) {
        (start, end) = Ascii.trim(text, 0, text.length);
        if (end - start < 2) return (start, end);
        bytes1 first = text[start];
        bool isQuote = first == 0x22 || first == 0x27;
        if (isQuote && text[end - 1] == first) return Ascii.trim(text, start + 1, end - 1);
    }

    /// @dev Where the first `._` is, or `end`.
    function _findSuffix(bytes memory text, uint256 start, uint256 end) private pure returns (uint256) {
        unchecked {
            for (; start + 1 < end; ++start) {
                if (bytes2(Words.load(text, start)) == "._") return start;
            }
        }
        return end;
    }

    /// @dev Reads the 42 bytes from `start`. Zero unless they are 0x and hex digits, in one case or in EIP-55's.
    function _parseAddress(bytes memory text, uint256 start) private pure returns (address) {
        uint256 end = start + ADDRESS_SIZE;
        if (bytes2(Ascii.lowerWord(text, start, end)) != "0x") return address(0);
        uint256 value;
        // These have the top bit of a nibble set where that digit is a letter in that case.
        uint256 lower;
        uint256 upper;
        unchecked {
            for (uint256 i = start + 2; i < end; ++i) {
                uint256 char = Words.byteAt(text, i);
                value <<= 4;
                lower <<= 4;
                upper <<= 4;
                // Each difference wraps for a byte below its range.
                if (char - 0x30 < 10) value |= char - 0x30;
                else if (char - 0x61 < 6) (value, lower) = (value | char - 0x57, lower | 8);
                else if (char - 0x41 < 6) (value, upper) = (value | char - 0x37, upper | 8);
                else return address(0);
            }
        }
        if (lower != 0 && upper != 0) {
            bytes32 checksum = keccak256(
                abi.encodePacked(Ascii.lowerWord(text, start + 2, end), bytes8(Ascii.lowerWord(text, start + 34, end)))
            );
            if (uint256(checksum) >> 96 & (lower | upper) != upper) return address(0);
        }
        return address(uint160(value));
    }
}
