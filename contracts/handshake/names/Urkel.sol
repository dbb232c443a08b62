// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Blake2b} from "../hash/Blake2b.sol";

/// @title Proofs in Handshake's name tree, an Urkel radix tree
/// @dev A proof is: type (1), depth (2), node count (2), the nodes from the deepest up, and the end of the key's path.
/// A node is the length of its prefix in bits (1) and its other child's hash (32). The prefix is that part of the key.
/// Numbers are big-endian.
library Urkel {
    /// @dev What the key's path ends in, and the bytes that describe it.
    enum End {
        /// An empty tree: nothing.
        DeadEnd,
        /// A node whose prefix leaves the key: prefix bits (2), prefix (whole bytes), left (32), right (32).
        Short,
        /// Another key's leaf: that key (32), its value's hash (32).
        Collision,
        /// The key's leaf: length (2), value.
        Exists
    }

    uint256 private constant KEY_BITS = 256;
    uint256 private constant HEAD_SIZE = 5;
    uint256 private constant NODE_SIZE = 33;
    uint8 private constant LEAF = 0;
    uint8 private constant NODE = 1;
    uint8 private constant PREFIXED_NODE = 2;

    error ProofCut(uint256 missingBytes);
    error ProofPadded(uint256 extraBytes);
    error UnknownProofType(uint8 proofType);
    /// @notice The depth is past the key's last bit, or is not what the nodes add up to.
    error WrongProofDepth(uint256 depth);
    /// @notice A proof of absence ends at a node that is on the way to the key, or is its leaf.
    error AbsenceNotShown(bytes32 key);
    error WrongProofRoot(bytes32 computed, bytes32 expected);

    /// @notice Reverts unless `proof` shows what the tree with this root holds under `key`.
    function verify(bytes32 root, bytes32 key, bytes calldata proof)
        internal
        view
        returns (bool exists, bytes memory value)
    {
        requireAtLeast(proof, HEAD_SIZE);
        if (uint8(proof[0]) > uint8(type(End).max)) revert UnknownProofType(uint8(proof[0]));
        End end = End(uint8(proof[0]));
        uint256 depth = uint16(bytes2(proof[1:3]));
        if (depth > KEY_BITS) revert WrongProofDepth(depth);
        uint256 nodesEnd = HEAD_SIZE + NODE_SIZE * uint16(bytes2(proof[3:HEAD_SIZE]));
        requireAtLeast(proof, nodesEnd);

        bytes32 hash;
        exists = end == End.Exists;
        if (exists) {
            value = _readValue(proof[nodesEnd:]);
            hash = Blake2b.hashPair(LEAF, key, Blake2b.hash256(value));
        } else {
            hash = _hashAbsence(end, key, depth, proof[nodesEnd:]);
        }
        hash = _climb(hash, key, depth, proof[HEAD_SIZE:nodesEnd]);
        if (hash != root) revert WrongProofRoot(hash, root);
    }

    function requireAtLeast(bytes calldata data, uint256 size) internal pure {
        if (data.length < size) revert ProofCut(size - data.length);
    }

    function _readValue(bytes calldata data) private pure returns (bytes calldata) {
        _requireExactly(data, 2 + uint256(uint16(bytes2(data))));
        return data[2:];
    }

    function _hashAbsence(End end, bytes32 key, uint256 depth, bytes calldata data) private view returns (bytes32) {
        if (end == End.DeadEnd) {
            _requireExactly(data, 0);
            return 0;
        }
        if (end == End.Collision) {
            _requireExactly(data, 64);
            if (bytes32(data) == key) revert AbsenceNotShown(key);
            return Blake2b.hashPair(LEAF, bytes32(data), bytes32(data[32:]));
        }
        uint256 bits = uint16(bytes2(data));
        uint256 children = 2 + (bits + 7) / 8;
        _requireExactly(data, children + 64);
        if (depth + bits > KEY_BITS) revert WrongProofDepth(depth + bits);
        bytes32 prefix = bytes32(data[2:children]);
        if (_firstBits(prefix ^ key << depth, bits) == 0) revert AbsenceNotShown(key);
        return _hashPrefixed(prefix, bits, bytes32(data[children:]), bytes32(data[children + 32:]));
    }

    /// @dev Hashes from the end of the key's path up to the root.
    function _climb(bytes32 hash, bytes32 key, uint256 depth, bytes calldata nodes) private view returns (bytes32) {
        uint256 above = depth;
        // `above` is checked before it shrinks, and `offset` stays within calldata.
        unchecked {
            for (uint256 offset; offset < nodes.length; offset += NODE_SIZE) {
                uint256 bits;
                bytes32 other;
                // `nodes` is a whole number of nodes.
                assembly ("memory-safe") {
                    bits := byte(0, calldataload(add(nodes.offset, offset)))
                    other := calldataload(add(add(nodes.offset, offset), 1))
                }
                if (above <= bits) revert WrongProofDepth(depth);
                // Where the key's bit is 1, the path came up from the right.
                if (uint256(key) >> (KEY_BITS - above) & 1 == 1) (hash, other) = (other, hash);
                above -= bits + 1;
                hash = bits == 0
                    ? Blake2b.hashPair(NODE, hash, other)
                    : _hashPrefixed(_firstBits(key << above, bits), bits, hash, other);
            }
        }
        if (above != 0) revert WrongProofDepth(depth);
        return hash;
    }

    function _hashPrefixed(bytes32 prefix, uint256 bits, bytes32 left, bytes32 right) private view returns (bytes32) {
        bytes memory prefixBytes = abi.encodePacked(prefix);
        // Shortens it: `bits` is at most 256.
        assembly ("memory-safe") {
            mstore(prefixBytes, shr(3, add(bits, 7)))
        }
        return Blake2b.hash256(abi.encodePacked(PREFIXED_NODE, uint8(bits), uint8(bits >> 8), prefixBytes, left, right));
    }

    function _firstBits(bytes32 word, uint256 count) private pure returns (bytes32) {
        return word & ~bytes32(type(uint256).max >> count);
    }

    function _requireExactly(bytes calldata data, uint256 size) private pure {
        requireAtLeast(data, size);
        if (data.length > size) revert ProofPadded(data.length - size);
    }
}
