// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Reading bytes a word at a time
library Words {
    uint256 private constant EVEN_BYTES = 0x00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff;
    uint256 private constant EVEN_PAIRS = 0x0000ffff0000ffff0000ffff0000ffff0000ffff0000ffff0000ffff0000ffff;
    uint256 private constant EVEN_QUADS = 0x00000000ffffffff00000000ffffffff00000000ffffffff00000000ffffffff;

    /// @notice The 32 bytes from `offset`. Those past the end of `data` are arbitrary: the caller drops them.
    function load(bytes memory data, uint256 offset) internal pure returns (bytes32 word) {
        assembly ("memory-safe") {
            word := mload(add(add(data, 32), offset))
        }
    }

    /// @notice The byte at `offset`. Past the end of `data` it is arbitrary: the caller checks the bounds.
    function byteAt(bytes memory data, uint256 offset) internal pure returns (uint256 value) {
        assembly ("memory-safe") {
            value := byte(0, mload(add(add(data, 32), offset)))
        }
    }

    /// @notice Reverses the bytes in each quarter of `word`.
    function reverseLanes(bytes32 word) internal pure returns (bytes32) {
        uint256 x = uint256(word);
        x = (x >> 8 & EVEN_BYTES) | (x & EVEN_BYTES) << 8;
        x = (x >> 16 & EVEN_PAIRS) | (x & EVEN_PAIRS) << 16;
        return bytes32((x >> 32 & EVEN_QUADS) | (x & EVEN_QUADS) << 32);
    }

    /// @notice Reads a little-endian number. A shorter `bytesN` widens with zeros, which keeps its value.
    function littleEndian(bytes8 field) internal pure returns (uint64) {
        return uint64(bytes8(reverseLanes(field)));
    }
}
