// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Status} from "../../../contracts/oracle/Report.sol";
import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {CreditLedger} from "../../../contracts/registrars/CreditLedger.sol";
import {TimeLockedHNSRegistrar} from "../../../contracts/registrars/TimeLockedHNSRegistrar.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract LocksTest is RegistrarsFixture {
    uint256 private start;

    function setUp() public override {
        super.setUp();
        start = block.timestamp;
    }

    function test_RegisteringLocksForThirtyDaysWhoeverHoldsTheToken() public {
        mintAt(timeLocked, "acme", alice);
        transfer(alice, bob);
        skip(LOCK - 1);
        vm.startPrank(bob);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.DepositLocked.selector, NODE, start + LOCK));
        timeLocked.unregister(NODE);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.DepositLocked.selector, NODE, start + LOCK));
        timeLocked.migrate(NODE, address(registrar));
        vm.stopPrank();
        skip(1);
        assertEq(unregister(bob, timeLocked), MINIMUM);
    }

    function test_MigratingInLocksToo() public {
        mint("acme", alice);
        vm.expectEmit(address(timeLocked));
        emit TimeLockedHNSRegistrar.Locked(NODE, uint40(start + LOCK));
        vm.prank(alice);
        registrar.migrate(NODE, address(timeLocked));
        assertEq(timeLocked.lockedUntil(NODE), start + LOCK);
    }

    function test_RegisterLockedTakesThirtyDaysToTenYears() public {
        verifyAs(timeLocked, "acme", alice);
        vm.startPrank(alice);
        uint256[3] memory refused = [LOCK - 1, MAX_LOCK + 1, type(uint256).max];
        for (uint256 i; i < 3; ++i) {
            vm.expectRevert(
                abi.encodeWithSelector(TimeLockedHNSRegistrar.InvalidLockDuration.selector, refused[i], LOCK, MAX_LOCK)
            );
            timeLocked.registerLocked(NODE, refused[i]);
        }
        timeLocked.registerLocked(NODE, MAX_LOCK);
        assertEq(timeLocked.lockedUntil(NODE), start + MAX_LOCK);
    }

    function test_TheHolderExtendsALockToAtMostTenYearsFromNow() public {
        mintAt(timeLocked, "acme", alice);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.NotHolder.selector, NODE, address(this)));
        timeLocked.extendLock(NODE, 1);

        vm.startPrank(alice);
        uint256 room = MAX_LOCK - LOCK;
        vm.expectRevert(abi.encodeWithSelector(TimeLockedHNSRegistrar.InvalidLockDuration.selector, 0, 1, room));
        timeLocked.extendLock(NODE, 0);
        vm.expectRevert(abi.encodeWithSelector(TimeLockedHNSRegistrar.InvalidLockDuration.selector, room + 1, 1, room));
        timeLocked.extendLock(NODE, room + 1);
        timeLocked.extendLock(NODE, room);
        assertEq(timeLocked.lockedUntil(NODE), start + MAX_LOCK);

        vm.warp(start + MAX_LOCK + 100);
        timeLocked.extendLock(NODE, 5);
        assertEq(timeLocked.lockedUntil(NODE), start + MAX_LOCK + 105);
    }

    function test_ALockNeverShieldsFromASnitch() public {
        mintAt(timeLocked, "acme", alice);
        answer(snitchAs(carol), NODE, Status.Gone, address(0));
        assertEq(withdraw(carol, timeLocked), BOND + MINIMUM / 2);
    }

    function test_ADisplacedDepositStaysUnderItsOwnLock() public {
        mintAt(timeLocked, "acme", alice);
        skip(1 days);
        mintAt(timeLocked, "acme", bob);
        assertEq(timeLocked.lockedUntil(NODE), start + 1 days + LOCK);
        assertEq(abi.encode(timeLocked.lockedCreditsOf(alice)[0]), abi.encode(start + LOCK, MINIMUM));

        vm.warp(start + LOCK - 1);
        assertEq(timeLocked.creditOf(alice), 0);
        vm.expectRevert(abi.encodeWithSelector(CreditLedger.NoCredit.selector, alice));
        timeLocked.withdrawFor(alice);
        skip(1);
        assertEq(timeLocked.creditOf(alice), MINIMUM);
        assertEq(withdraw(alice, timeLocked), MINIMUM);
    }

    function test_ADisplacedDepositWhoseLockHasEndedIsFreeAtOnce() public {
        mintAt(timeLocked, "acme", alice);
        skip(LOCK);
        mint("acme", bob);
        assertEq(timeLocked.lockedCreditsOf(alice).length, 0);
        assertEq(withdraw(alice, timeLocked), MINIMUM);
    }

    function test_LockedCreditsForcedOnAnAccountDelayNoneOfItsOwn() public {
        for (uint256 i; i < 40; ++i) {
            address claimant = i % 2 == 0 ? bob : carol;
            verifyAs(timeLocked, "acme", claimant);
            vm.prank(claimant);
            timeLocked.registerLocked(NODE, i < 5 ? MAX_LOCK : LOCK);
            transfer(claimant, alice);
        }
        skip(LOCK);
        assertEq(timeLocked.creditOf(alice), 34 * MINIMUM);
        assertEq(withdraw(alice, timeLocked), 32 * MINIMUM);
        assertEq(withdraw(alice, timeLocked), 2 * MINIMUM);
        assertEq(timeLocked.lockedCreditsOf(alice).length, 5);
    }

    function test_TheDefaultLockIsWithinTheLongest() public {
        vm.expectRevert(abi.encodeWithSelector(TimeLockedHNSRegistrar.InvalidLockDuration.selector, 0, 1, LOCK));
        this.deployRegistrar(0);
        vm.expectRevert(abi.encodeWithSelector(TimeLockedHNSRegistrar.InvalidLockDuration.selector, LOCK + 1, 1, LOCK));
        this.deployRegistrar(LOCK + 1);
    }

    function deployRegistrar(uint32 defaultLock) external {
        new TimeLockedHNSRegistrar(nftld, fund, MINIMUM, BOND, defaultLock, LOCK);
    }
}
