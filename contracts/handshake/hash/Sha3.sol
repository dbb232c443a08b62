// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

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

    uint256 private constant LANE = 0xffffffffffffffff;
    uint256 private constant EVEN_BYTES = 0x00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff00ff;
    uint256 private constant EVEN_PAIRS = 0x0000ffff0000ffff0000ffff0000ffff0000ffff0000ffff0000ffff0000ffff;
    uint256 private constant EVEN_QUADS = 0x00000000ffffffff00000000ffffffff00000000ffffffff00000000ffffffff;

    /// @dev The state is five columns of five big-endian lanes, 8 bytes apart. Fixed addresses save a quarter of the
    /// gas, so the first 736 bytes of memory are borrowed and then put back: the state at 0, the moved lanes at 224,
    /// the round constants at 544. The padded data and the saved bytes lie in free memory.
    // solhint-disable-next-line function-max-lines
    function hash256(bytes memory data) internal pure returns (bytes32 digest) {
        assembly {
            // Four lanes that lie 40 bytes apart, each with its bytes reversed. Data runs along the state's rows, so
            // this turns part of a block into a column, and the state's first row into the digest.
            function everyFifthLane(at) -> lanes {
                let x := or(and(mload(at), shl(192, LANE)), and(mload(add(at, 32)), shl(128, LANE)))
                x := or(or(and(mload(add(at, 64)), shl(64, LANE)), and(mload(add(at, 96)), LANE)), x)
                x := or(and(shr(8, x), EVEN_BYTES), shl(8, and(x, EVEN_BYTES)))
                x := or(and(shr(16, x), EVEN_PAIRS), shl(16, and(x, EVEN_PAIRS)))
                lanes := or(and(shr(32, x), EVEN_QUADS), shl(32, and(x, EVEN_QUADS)))
            }

            // Keccak-f[1600]. A lane is the top 64 bits of a word, and the bits below it are ignored, so lanes are
            // written in rising order.
            function permute() {
                // Each constant is read as the low end of a word.
                for { let roundConstant := 520 } lt(roundConstant, 712) { roundConstant := add(roundConstant, 8) } {
                    // Theta: what each column is XORed with.
                    let c0 := xor(xor(xor(xor(mload(0), mload(8)), mload(16)), mload(24)), mload(32))
                    let c1 := xor(xor(xor(xor(mload(40), mload(48)), mload(56)), mload(64)), mload(72))
                    let c2 := xor(xor(xor(xor(mload(80), mload(88)), mload(96)), mload(104)), mload(112))
                    let c3 := xor(xor(xor(xor(mload(120), mload(128)), mload(136)), mload(144)), mload(152))
                    let c4 := xor(xor(xor(xor(mload(160), mload(168)), mload(176)), mload(184)), mload(192))
                    let d0 := xor(c4, mul(shr(192, c1), ROTATE_1))
                    let d1 := xor(c0, mul(shr(192, c2), ROTATE_1))
                    let d2 := xor(c1, mul(shr(192, c3), ROTATE_1))
                    let d3 := xor(c2, mul(shr(192, c4), ROTATE_1))
                    let d4 := xor(c3, mul(shr(192, c0), ROTATE_1))
                    // Rho and pi: each lane is rotated and moved.
                    mstore(224, xor(mload(0), d0))
                    mstore(232, mul(shr(192, xor(mload(120), d3)), ROTATE_28))
                    mstore(240, mul(shr(192, xor(mload(40), d1)), ROTATE_1))
                    mstore(248, mul(shr(192, xor(mload(160), d4)), ROTATE_27))
                    mstore(256, mul(shr(192, xor(mload(80), d2)), ROTATE_62))
                    mstore(264, mul(shr(192, xor(mload(48), d1)), ROTATE_44))
                    mstore(272, mul(shr(192, xor(mload(168), d4)), ROTATE_20))
                    mstore(280, mul(shr(192, xor(mload(88), d2)), ROTATE_6))
                    mstore(288, mul(shr(192, xor(mload(8), d0)), ROTATE_36))
                    mstore(296, mul(shr(192, xor(mload(128), d3)), ROTATE_55))
                    mstore(304, mul(shr(192, xor(mload(96), d2)), ROTATE_43))
                    mstore(312, mul(shr(192, xor(mload(16), d0)), ROTATE_3))
                    mstore(320, mul(shr(192, xor(mload(136), d3)), ROTATE_25))
                    mstore(328, mul(shr(192, xor(mload(56), d1)), ROTATE_10))
                    mstore(336, mul(shr(192, xor(mload(176), d4)), ROTATE_39))
                    mstore(344, mul(shr(192, xor(mload(144), d3)), ROTATE_21))
                    mstore(352, mul(shr(192, xor(mload(64), d1)), ROTATE_45))
                    mstore(360, mul(shr(192, xor(mload(184), d4)), ROTATE_8))
                    mstore(368, mul(shr(192, xor(mload(104), d2)), ROTATE_15))
                    mstore(376, mul(shr(192, xor(mload(24), d0)), ROTATE_41))
                    mstore(384, mul(shr(192, xor(mload(192), d4)), ROTATE_14))
                    mstore(392, mul(shr(192, xor(mload(112), d2)), ROTATE_61))
                    mstore(400, mul(shr(192, xor(mload(32), d0)), ROTATE_18))
                    mstore(408, mul(shr(192, xor(mload(152), d3)), ROTATE_56))
                    mstore(416, mul(shr(192, xor(mload(72), d1)), ROTATE_2))
                    // Chi mixes a lane with the next two columns, so with the first two repeated it takes four lanes
                    // at a time. The first also gets iota's constant.
                    mcopy(424, 224, 80)
                    mstore(0, xor(xor(mload(224), and(not(mload(264)), mload(304))), shl(192, mload(roundConstant))))
                    mstore(32, xor(mload(256), and(not(mload(296)), mload(336))))
                    mstore(64, xor(mload(288), and(not(mload(328)), mload(368))))
                    mstore(96, xor(mload(320), and(not(mload(360)), mload(400))))
                    mstore(128, xor(mload(352), and(not(mload(392)), mload(432))))
                    mstore(160, xor(mload(384), and(not(mload(424)), mload(464))))
                    mstore(192, xor(mload(416), and(not(mload(456)), mload(496))))
                }
            }

            let saved := add(mload(0x40), 736)
            let input := add(saved, 736)
            let size := mload(data)
            let end := add(input, mul(add(div(size, RATE), 1), RATE))
            calldatacopy(input, calldatasize(), sub(end, input)) // Zeros.
            mcopy(input, add(data, 32), size)
            mstore8(add(input, size), 0x06)
            mstore8(sub(end, 1), or(byte(0, mload(sub(end, 1))), 0x80))

            mcopy(saved, 0, 736)
            calldatacopy(0, calldatasize(), 200) // Zeros.
            mstore(544, 0x00000000000000010000000000008082800000000000808a8000000080008000)
            mstore(576, 0x000000000000808b000000008000000180000000800080818000000000008009)
            mstore(608, 0x000000000000008a00000000000000880000000080008009000000008000000a)
            mstore(640, 0x000000008000808b800000000000008b80000000000080898000000000008003)
            mstore(672, 0x80000000000080028000000000000080000000000000800a800000008000000a)
            mstore(704, 0x8000000080008081800000000000808000000000800000018000000080008008)
            for {} lt(input, end) { input := add(input, RATE) } {
                // A block is 17 lanes, so only two columns get a fourth.
                mstore(0, xor(mload(0), everyFifthLane(input)))
                mstore(40, xor(mload(40), everyFifthLane(add(input, 8))))
                mstore(80, xor(mload(80), and(everyFifthLane(add(input, 16)), not(LANE))))
                mstore(120, xor(mload(120), and(everyFifthLane(add(input, 24)), not(LANE))))
                mstore(160, xor(mload(160), and(everyFifthLane(add(input, 32)), not(LANE))))
                permute()
            }
            digest := everyFifthLane(0)
            mcopy(0, saved, 736)
        }
    }
}
