// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Test} from "forge-std/Test.sol";
import {Difficulty} from "../../../contracts/handshake/headers/Difficulty.sol";

contract DifficultyTest is Test {
    uint32 internal constant EASIEST = 0x1c00ffff;
    uint256 internal constant DAY = 1 days;

    function test_expandsCompactTargets() public pure {
        assertEq(Difficulty.toTarget(EASIEST), 0xffff << 200);
        assertEq(Difficulty.toTarget(0x03123456), 0x123456);
        assertEq(Difficulty.toTarget(0x01123456), 0x12);
        assertEq(Difficulty.toTarget(0x2100ffff), 0xffff << 240);
    }

    function test_negativeAndOversizedTargetsAreZero() public pure {
        assertEq(Difficulty.toTarget(0x1c80ffff), 0);
        assertEq(Difficulty.toTarget(0x2101ffff), 0);
        assertEq(Difficulty.toTarget(0xff000001), 0);
    }

    function testFuzz_compactFormKeepsTheLeadingBits(uint256 target) public pure {
        uint256 rounded = Difficulty.toTarget(Difficulty.toBits(target));
        assertLe(rounded, target);
        assertLe(target - rounded, target >> 15);
    }

    function test_workIsTheExpectedNumberOfHashes() public pure {
        assertEq(Difficulty.work(type(uint256).max >> 1), 2);
        assertEq(Difficulty.work(type(uint256).max >> 64), 1 << 64);
    }

    function test_retargetsToTenMinutesABlock() public pure {
        assertEq(Difficulty.retarget(144 << 64, 0, DAY, EASIEST), 0x1900ffff);
        assertEq(Difficulty.retarget(144 << 64, 0, DAY * 2, EASIEST), 0x1901ffff);
        assertEq(Difficulty.retarget(144 << 64, 0, DAY / 2, EASIEST), 0x187fffff);
    }

    function test_retargetsByAtMostFourTimes() public pure {
        assertEq(Difficulty.retarget(144 << 64, 0, DAY * 9, EASIEST), 0x1903ffff);
        assertEq(Difficulty.retarget(144 << 64, 0, 1, EASIEST), 0x183fffff);
        assertEq(Difficulty.retarget(144 << 64, DAY, 0, EASIEST), 0x183fffff);
    }

    function test_neverRetargetsPastTheEasiest() public pure {
        assertEq(Difficulty.retarget(144 << 30, 0, DAY, EASIEST), EASIEST);
        assertEq(Difficulty.retarget(143, 0, DAY, EASIEST), EASIEST);
    }
}
