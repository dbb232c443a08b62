// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Words} from "./Words.sol";

/// @title SHA3-256 (FIPS 202)
/// @dev The EVM's `keccak256` pads differently and hides its state, so the permutation has to be run here. It is most
/// of a header's gas, which is why a round is written out.
library Sha3 {
    uint256 private constant RATE = 136;

    // A 64-bit number times ROTATE_n has that number, rotated left by n, in its top 64 bits. The compiler would not
    // fold a shift by n inside the round, so each of rho's offsets has its constant.
    uint256 private constant ROTATE_1 = 0x10000000000000001 << (128 + 1);
    uint256 private constant ROTATE_2 = 0x10000000000000001 << (128 + 2);
    uint256 private constant ROTATE_3 = 0x10000000000000001 << (128 + 3);
    uint256 private constant ROTATE_6 = 0x10000000000000001 << (128 + 6);
    uint256 private constant ROTATE_8 = 0x10000000000000001 << (128 + 8);
    uint256 private constant ROTATE_10 = 0x10000000000000001 << (128 + 10);
    uint256 private constant ROTATE_14 = 0x10000000000000001 << (128 + 14);
    uint256 private constant ROTATE_15 = 0x10000000000000001 << (128 + 15);
    uint256 private constant ROTATE_18 = 0x10000000000000001 << (128 + 18);
    uint256 private constant ROTATE_20 = 0x10000000000000001 << (128 + 20);
    uint256 private constant ROTATE_21 = 0x10000000000000001 << (128 + 21);
    uint256 private constant ROTATE_25 = 0x10000000000000001 << (128 + 25);
    uint256 private constant ROTATE_27 = 0x10000000000000001 << (128 + 27);
    uint256 private constant ROTATE_28 = 0x10000000000000001 << (128 + 28);
    uint256 private constant ROTATE_36 = 0x10000000000000001 << (128 + 36);
    uint256 private constant ROTATE_39 = 0x10000000000000001 << (128 + 39);
    uint256 private constant ROTATE_41 = 0x10000000000000001 << (128 + 41);
    uint256 private constant ROTATE_43 = 0x10000000000000001 << (128 + 43);
    uint256 private constant ROTATE_44 = 0x10000000000000001 << (128 + 44);
    uint256 private constant ROTATE_45 = 0x10000000000000001 << (128 + 45);
    uint256 private constant ROTATE_55 = 0x10000000000000001 << (128 + 55);
    uint256 private constant ROTATE_56 = 0x10000000000000001 << (128 + 56);
    uint256 private constant ROTATE_61 = 0x10000000000000001 << (128 + 61);
    uint256 private constant ROTATE_62 = 0x10000000000000001 << (128 + 62);

    function hash256(bytes memory data) internal pure returns (bytes32) {
        bytes memory padded = bytes.concat(data, new bytes(RATE - data.length % RATE));
        padded[data.length] = 0x06;
        padded[padded.length - 1] |= 0x80;

        // 25 lanes of 8 bytes, each big-endian.
        bytes32[7] memory state;
        unchecked {
            for (uint256 start; start < padded.length; start += RATE) {
                for (uint256 i; i < 4; ++i) {
                    state[i] ^= Words.reverseLanes(Words.load(padded, start + 32 * i));
                }
                state[4] ^= Words.reverseLanes(bytes8(Words.load(padded, start + 128)));
                _permute(state);
            }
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
                    d0 := xor(c4, mul(shr(192, c1), ROTATE_1))
                    d1 := xor(c0, mul(shr(192, c2), ROTATE_1))
                    d2 := xor(c1, mul(shr(192, c3), ROTATE_1))
                    d3 := xor(c2, mul(shr(192, c4), ROTATE_1))
                    d4 := xor(c3, mul(shr(192, c0), ROTATE_1))
                }
                // One block a row of the next state: rho and pi gather its five lanes, chi (and iota) writes them.
                {
                    let b0 := xor(mload(0), d0)
                    let b1 := mul(shr(192, xor(mload(48), d1)), ROTATE_44)
                    let b2 := mul(shr(192, xor(mload(96), d2)), ROTATE_43)
                    let b3 := mul(shr(192, xor(mload(144), d3)), ROTATE_21)
                    let b4 := mul(shr(192, xor(mload(192), d4)), ROTATE_14)
                    mstore(200, xor(xor(b0, and(not(b1), b2)), mload(roundConstant)))
                    mstore(208, xor(b1, and(not(b2), b3)))
                    mstore(216, xor(b2, and(not(b3), b4)))
                    mstore(224, xor(b3, and(not(b4), b0)))
                    mstore(232, xor(b4, and(not(b0), b1)))
                }
                {
                    let b0 := mul(shr(192, xor(mload(24), d3)), ROTATE_28)
                    let b1 := mul(shr(192, xor(mload(72), d4)), ROTATE_20)
                    let b2 := mul(shr(192, xor(mload(80), d0)), ROTATE_3)
                    let b3 := mul(shr(192, xor(mload(128), d1)), ROTATE_45)
                    let b4 := mul(shr(192, xor(mload(176), d2)), ROTATE_61)
                    mstore(240, xor(b0, and(not(b1), b2)))
                    mstore(248, xor(b1, and(not(b2), b3)))
                    mstore(256, xor(b2, and(not(b3), b4)))
                    mstore(264, xor(b3, and(not(b4), b0)))
                    mstore(272, xor(b4, and(not(b0), b1)))
                }
                {
                    let b0 := mul(shr(192, xor(mload(8), d1)), ROTATE_1)
                    let b1 := mul(shr(192, xor(mload(56), d2)), ROTATE_6)
                    let b2 := mul(shr(192, xor(mload(104), d3)), ROTATE_25)
                    let b3 := mul(shr(192, xor(mload(152), d4)), ROTATE_8)
                    let b4 := mul(shr(192, xor(mload(160), d0)), ROTATE_18)
                    mstore(280, xor(b0, and(not(b1), b2)))
                    mstore(288, xor(b1, and(not(b2), b3)))
                    mstore(296, xor(b2, and(not(b3), b4)))
                    mstore(304, xor(b3, and(not(b4), b0)))
                    mstore(312, xor(b4, and(not(b0), b1)))
                }
                {
                    let b0 := mul(shr(192, xor(mload(32), d4)), ROTATE_27)
                    let b1 := mul(shr(192, xor(mload(40), d0)), ROTATE_36)
                    let b2 := mul(shr(192, xor(mload(88), d1)), ROTATE_10)
                    let b3 := mul(shr(192, xor(mload(136), d2)), ROTATE_15)
                    let b4 := mul(shr(192, xor(mload(184), d3)), ROTATE_56)
                    mstore(320, xor(b0, and(not(b1), b2)))
                    mstore(328, xor(b1, and(not(b2), b3)))
                    mstore(336, xor(b2, and(not(b3), b4)))
                    mstore(344, xor(b3, and(not(b4), b0)))
                    mstore(352, xor(b4, and(not(b0), b1)))
                }
                {
                    let b0 := mul(shr(192, xor(mload(16), d2)), ROTATE_62)
                    let b1 := mul(shr(192, xor(mload(64), d3)), ROTATE_55)
                    let b2 := mul(shr(192, xor(mload(112), d4)), ROTATE_39)
                    let b3 := mul(shr(192, xor(mload(120), d0)), ROTATE_41)
                    let b4 := mul(shr(192, xor(mload(168), d1)), ROTATE_2)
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
