// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

/// @title Handshake's targets, work and retargeting arithmetic
/// @dev Nothing overflows: a size is one byte, work fits in 96 bits, and a target that a hash meets is neither zero
/// nor all ones.
library Difficulty {
    /// @notice Seconds that a block should take.
    uint256 internal constant SPACING = 600;
    /// @notice Blocks that retargeting averages over.
    uint256 internal constant WINDOW = 144;

    /// @notice The target that compact `bits` stand for, or zero if it is negative or does not fit in a word.
    function toTarget(uint32 bits) internal pure returns (uint256 target) {
        if (bits & 0x800000 != 0) return 0;
        uint256 size = bits >> 24;
        uint256 mantissa = bits & 0x7fffff;
        unchecked {
            if (size <= 3) return mantissa >> 8 * (3 - size);
            uint256 shift = 8 * (size - 3);
            target = mantissa << shift;
            if (target >> shift != mantissa) return 0;
        }
    }

    function toBits(uint256 target) internal pure returns (uint32) {
        unchecked {
            uint256 size = Math.log256(target) + 1;
            uint256 mantissa = size <= 3 ? target << 8 * (3 - size) : target >> 8 * (size - 3);
            // The mantissa's top bit would read as a sign.
            if (mantissa & 0x800000 != 0) return uint32((size + 1) << 24 | mantissa >> 8);
            return uint32(size << 24 | mantissa);
        }
    }

    /// @notice The hashes that it takes, on average, to meet `target`: 2^256 / (target + 1).
    function work(uint256 target) internal pure returns (uint256) {
        unchecked {
            return ~target / (target + 1) + 1;
        }
    }

    /// @notice The bits of the next block, after `workDone` took from `startTime` to `endTime`.
    function retarget(uint256 workDone, uint256 startTime, uint256 endTime, uint32 easiestBits)
        internal
        pure
        returns (uint32)
    {
        unchecked {
            uint256 elapsed = Math.saturatingSub(endTime, startTime);
            elapsed = Math.min(Math.max(elapsed, WINDOW * SPACING / 4), WINDOW * SPACING * 4);
            uint256 blockWork = workDone * SPACING / elapsed;
            if (blockWork == 0) return easiestBits;
            // 2^256 / blockWork - 1
            uint256 target = (~blockWork + 1) / blockWork;
            return target > toTarget(easiestBits) ? easiestBits : toBits(target);
        }
    }
}
