// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Blake2b} from "../hash/Blake2b.sol";
import {Sha3} from "../hash/Sha3.sol";
import {Words} from "../hash/Words.sol";

/// @title A Handshake block header
/// @dev nonce (4), time (8), previous hash (32), tree root (32), extra nonce (24), reserved root (32), witness root
/// (32), Merkle root (32), version (4), bits (4), mask (32). Numbers are little-endian. Callers pass `SIZE` bytes.
library Header {
    uint256 internal constant SIZE = 236;

    function time(bytes memory header) internal pure returns (uint64) {
        return Words.littleEndian(bytes8(Words.load(header, 4)));
    }

    function previous(bytes memory header) internal pure returns (bytes32) {
        return Words.load(header, 12);
    }

    function treeRoot(bytes memory header) internal pure returns (bytes32) {
        return Words.load(header, 44);
    }

    function bits(bytes memory header) internal pure returns (uint32) {
        return uint32(Words.littleEndian(bytes4(Words.load(header, 200))));
    }

    /// @notice The block's hash, which is also its proof of work.
    function hash(bytes memory header) internal view returns (bytes32) {
        (bytes32 parent, bytes32 root, bytes32 mask) = (previous(header), treeRoot(header), Words.load(header, 204));
        bytes32 pad = parent ^ root;
        // The nonce, the time and 20 bytes of the pad.
        bytes32 head = bytes32(bytes12(Words.load(header, 0))) | pad >> 96;
        bytes32 commitment = Blake2b.hashWords(_bodyHash(header), Blake2b.hashWords(parent, mask));
        bytes32 third = Sha3.hash256(abi.encodePacked(head, parent, root, commitment, bytes8(pad)));
        (bytes32 first, bytes32 second) = Blake2b.hashWords512(head, parent, root, commitment);
        return Blake2b.hashWords(first, second, pad, third) ^ mask;
    }

    function _bodyHash(bytes memory header) private view returns (bytes32) {
        return Blake2b.hashWords(
            Words.load(header, 76), Words.load(header, 108), Words.load(header, 140), Words.load(header, 172)
        );
    }
}
