// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Reads and writes UTF-8 (RFC 3629)
library Utf8 {
    /// @return text The code points. Empty unless all of `data` is well formed.
    function decode(bytes memory data) internal pure returns (uint256[] memory text) {
        uint256[] memory output = new uint256[](data.length);
        uint256 count;
        for (uint256 offset; offset < data.length; ++count) {
            (output[count], offset) = _readCodePoint(data, offset);
            if (offset == 0) return text;
        }
        text = new uint256[](count);
        for (uint256 i; i < count; ++i) {
            text[i] = output[i];
        }
    }

    function encodeAll(uint256[] memory text) internal pure returns (bytes memory utf8) {
        for (uint256 i; i < text.length; ++i) {
            utf8 = bytes.concat(utf8, encode(text[i]));
        }
    }

    function encode(uint256 codePoint) internal pure returns (bytes memory utf8) {
        if (codePoint < 0x80) return abi.encodePacked(uint8(codePoint));
        utf8 = new bytes(codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4);
        for (uint256 i = utf8.length - 1; i > 0; --i) {
            utf8[i] = bytes1(uint8(0x80 | (codePoint & 0x3f)));
            codePoint >>= 6;
        }
        utf8[0] = bytes1(uint8((0xff00 >> utf8.length) | codePoint));
    }

    /// @return codePoint The one that starts at `offset`.
    /// @return end Zero if it is cut short, longer than it need be, a surrogate or out of range.
    function _readCodePoint(bytes memory data, uint256 offset) private pure returns (uint256 codePoint, uint256 end) {
        uint256 first = uint8(data[offset]);
        if (first < 0x80) return (first, offset + 1);
        uint256 size = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
        if (first < 0xc0 || first > 0xf4 || offset + size > data.length) return (0, 0);
        codePoint = first & 0x7f >> size;
        for (uint256 i = 1; i < size; ++i) {
            uint256 next = uint8(data[offset + i]);
            if (next >> 6 != 2) return (0, 0);
            codePoint = codePoint << 6 | next & 0x3f;
        }
        uint256 least = size == 2 ? 0x80 : size == 3 ? 0x800 : 0x10000;
        if (codePoint >= least && codePoint <= 0x10ffff && codePoint >> 11 != 0xd800 >> 11) end = offset + size;
    }
}
