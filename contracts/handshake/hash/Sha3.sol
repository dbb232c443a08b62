// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Words} from "./Words.sol";

/// @title SHA3-256 (FIPS 202)
/// @dev The EVM's `keccak256` pads differently and hides its state, so the permutation has to be run here. It is most
/// of a header's gas, which is why a round is written out.
library Sha3 {
    uint256 private constant RATE = 136;
    /// @dev A 64-bit number times `ROTATE << n` has that number, rotated left by n, in its top 64 bits.
    uint256 private constant ROTATE = 0x1000000000000000100000000000000000000000000000000;

    function hash256(bytes memory data) internal pure returns (bytes32) {
        bytes memory padded = bytes.concat(data, new bytes(RATE - data.length % RATE));
        padded[data.length] = 0x06;
        padded[padded.length - 1] |= 0x80;

        // 25 lanes of 8 bytes, each big-endian.
        bytes32[7] memory state;
        for (uint256 start; start < padded.length; start += RATE) {
            for (uint256 i; i < 4; ++i) {
                state[i] ^= Words.reverseLanes(Words.load(padded, start + 32 * i));
            }
            state[4] ^= Words.reverseLanes(bytes8(Words.load(padded, start + 128)));
            _permute(state);
        }
        return Words.reverseLanes(state[0]);
    }

    /// @dev Keccak-f[1600]. A lane is the top 64 bits of a word, and the bits below it are ignored, so lanes lie 8 bytes
    /// apart and are written in rising order. Fixed addresses save a quarter of the gas, so the first 640 bytes of
    /// memory are borrowed and then put back: the state at 0, the next state at 200, the round constants at 448.
    // solhint-disable-next-line function-max-lines
    function _permute(bytes32[7] memory state) private pure {
        assembly {
            let saved := add(mload(0x40), 640)
            mcopy(saved, 0, 640)
            mcopy(0, state, 200)
            mstore(448, 0x00000000000000010000000000008082800000000000808a8000000080008000)
            mstore(480, 0x000000000000808b000000008000000180000000800080818000000000008009)
            mstore(512, 0x000000000000008a00000000000000880000000080008009000000008000000a)
            mstore(544, 0x000000008000808b800000000000008b80000000000080898000000000008003)
            mstore(576, 0x80000000000080028000000000000080000000000000800a800000008000000a)
            mstore(608, 0x8000000080008081800000000000808000000000800000018000000080008008)
            for { let roundConstant := 448 } lt(roundConstant, 640) { roundConstant := add(roundConstant, 8) } {
                // Theta: what each column is XORed with.
                let d0, d1, d2, d3, d4
                {
                    let c0 := xor(xor(xor(xor(mload(0), mload(40)), mload(80)), mload(120)), mload(160))
                    let c1 := xor(xor(xor(xor(mload(8), mload(48)), mload(88)), mload(128)), mload(168))
                    let c2 := xor(xor(xor(xor(mload(16), mload(56)), mload(96)), mload(136)), mload(176))
                    let c3 := xor(xor(xor(xor(mload(24), mload(64)), mload(104)), mload(144)), mload(184))
                    let c4 := xor(xor(xor(xor(mload(32), mload(72)), mload(112)), mload(152)), mload(192))
                    d0 := xor(c4, mul(shr(192, c1), shl(1, ROTATE)))
                    d1 := xor(c0, mul(shr(192, c2), shl(1, ROTATE)))
                    d2 := xor(c1, mul(shr(192, c3), shl(1, ROTATE)))
                    d3 := xor(c2, mul(shr(192, c4), shl(1, ROTATE)))
                    d4 := xor(c3, mul(shr(192, c0), shl(1, ROTATE)))
                }
                // One block a row of the next state: rho and pi gather its five lanes, chi (and iota) writes them.
                {
                    let b0 := xor(mload(0), d0)
                    let b1 := mul(shr(192, xor(mload(48), d1)), shl(44, ROTATE))
                    let b2 := mul(shr(192, xor(mload(96), d2)), shl(43, ROTATE))
                    let b3 := mul(shr(192, xor(mload(144), d3)), shl(21, ROTATE))
                    let b4 := mul(shr(192, xor(mload(192), d4)), shl(14, ROTATE))
                    mstore(200, xor(xor(b0, and(not(b1), b2)), mload(roundConstant)))
                    mstore(208, xor(b1, and(not(b2), b3)))
                    mstore(216, xor(b2, and(not(b3), b4)))
                    mstore(224, xor(b3, and(not(b4), b0)))
                    mstore(232, xor(b4, and(not(b0), b1)))
                }
                {
                    let b0 := mul(shr(192, xor(mload(24), d3)), shl(28, ROTATE))
                    let b1 := mul(shr(192, xor(mload(72), d4)), shl(20, ROTATE))
                    let b2 := mul(shr(192, xor(mload(80), d0)), shl(3, ROTATE))
                    let b3 := mul(shr(192, xor(mload(128), d1)), shl(45, ROTATE))
                    let b4 := mul(shr(192, xor(mload(176), d2)), shl(61, ROTATE))
                    mstore(240, xor(b0, and(not(b1), b2)))
                    mstore(248, xor(b1, and(not(b2), b3)))
                    mstore(256, xor(b2, and(not(b3), b4)))
                    mstore(264, xor(b3, and(not(b4), b0)))
                    mstore(272, xor(b4, and(not(b0), b1)))
                }
                {
                    let b0 := mul(shr(192, xor(mload(8), d1)), shl(1, ROTATE))
                    let b1 := mul(shr(192, xor(mload(56), d2)), shl(6, ROTATE))
                    let b2 := mul(shr(192, xor(mload(104), d3)), shl(25, ROTATE))
                    let b3 := mul(shr(192, xor(mload(152), d4)), shl(8, ROTATE))
                    let b4 := mul(shr(192, xor(mload(160), d0)), shl(18, ROTATE))
                    mstore(280, xor(b0, and(not(b1), b2)))
                    mstore(288, xor(b1, and(not(b2), b3)))
                    mstore(296, xor(b2, and(not(b3), b4)))
                    mstore(304, xor(b3, and(not(b4), b0)))
                    mstore(312, xor(b4, and(not(b0), b1)))
                }
                {
                    let b0 := mul(shr(192, xor(mload(32), d4)), shl(27, ROTATE))
                    let b1 := mul(shr(192, xor(mload(40), d0)), shl(36, ROTATE))
                    let b2 := mul(shr(192, xor(mload(88), d1)), shl(10, ROTATE))
                    let b3 := mul(shr(192, xor(mload(136), d2)), shl(15, ROTATE))
                    let b4 := mul(shr(192, xor(mload(184), d3)), shl(56, ROTATE))
                    mstore(320, xor(b0, and(not(b1), b2)))
                    mstore(328, xor(b1, and(not(b2), b3)))
                    mstore(336, xor(b2, and(not(b3), b4)))
                    mstore(344, xor(b3, and(not(b4), b0)))
                    mstore(352, xor(b4, and(not(b0), b1)))
                }
                {
                    let b0 := mul(shr(192, xor(mload(16), d2)), shl(62, ROTATE))
                    let b1 := mul(shr(192, xor(mload(64), d3)), shl(55, ROTATE))
                    let b2 := mul(shr(192, xor(mload(112), d4)), shl(39, ROTATE))
                    let b3 := mul(shr(192, xor(mload(120), d0)), shl(41, ROTATE))
                    let b4 := mul(shr(192, xor(mload(168), d1)), shl(2, ROTATE))
                    mstore(360, xor(b0, and(not(b1), b2)))
                    mstore(368, xor(b1, and(not(b2), b3)))
                    mstore(376, xor(b2, and(not(b3), b4)))
                    mstore(384, xor(b3, and(not(b4), b0)))
                    mstore(392, xor(b4, and(not(b0), b1)))
                }
                mcopy(0, 200, 200)
            }
            mcopy(add(saved, 640), 0, 200)
            mcopy(0, saved, 640)
            mcopy(state, add(saved, 640), 200)
        }
    }
}
