// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Status} from "../../../contracts/oracle/Report.sol";
import {Vote, XNHNSOracle} from "../../../contracts/oracle/XNHNSOracle.sol";
import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {Snitching} from "../../../contracts/registrars/Snitching.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract SettleSnitchTest is RegistrarsFixture {
    function test_GoneBurnsAndSplitsTheDepositWhereverTheSnitchWasSent() public {
        for (uint256 i; i < 9; ++i) {
            BaseRegistrar home = registrars[i / 3];
            mintAt(home, "acme", alice);
            vm.prank(alice);
            home.increaseDeposit{value: 1}(NODE);
            uint256 half = home.minimumDeposit() / 2;
            vm.prank(carol);
            registrars[i % 3].snitchOn{value: BOND}("acme");

            uint40 id = oracle.requestCount();
            vm.expectEmit(address(home));
            emit Snitching.SnitchSettled(NODE, carol, id, Status.Gone, uint96(half));
            answer(id, NODE, Status.Gone, address(0));
            assertFalse(nftld.exists(NODE));
            assertEq(oracle.getTLDOwner(NODE), address(0));
            assertEq(home.lockedUntil(NODE), 0);
            assertEq(withdraw(carol, home), BOND + half);
            assertEq(withdraw(fund, home), half + 1);
        }
    }

    function test_HereGivesTheBondToTheFundAndStartsNoPause() public {
        mint("acme", alice);
        answer(snitchAs(carol), NODE, Status.Here, address(0));
        answer(snitchAs(carol), NODE, Status.Here, address(0));
        assertEq(registrar.creditOf(carol), 0);
        assertEq(withdraw(fund, registrar), 2 * BOND);
        assertEq(unregister(alice, registrar), MINIMUM);
    }

    function test_WithNoAnswerTheBondReturnsAndSnitchingPauses() public {
        mint("acme", alice);
        snitchAs(carol);
        skip(TIMEOUT);
        vm.expectRevert(abi.encodeWithSelector(Snitching.SnitchUndecided.selector, NODE, vm.getBlockTimestamp()));
        registrar.settleSnitch(NODE);

        // However late it is settled, the holder gets a whole deadline in which to leave.
        skip(10 days);
        highValue.settleSnitch(NODE);
        assertEq(withdraw(carol, registrar), BOND);
        uint256 until = vm.getBlockTimestamp() + TIMEOUT;
        assertEq(registrar.snitchingPausedUntil(NODE), until);
        vm.warp(until - 1);
        vm.expectRevert(abi.encodeWithSelector(Snitching.SnitchingPaused.selector, NODE, until));
        timeLocked.snitchOn{value: BOND}("acme");
        vm.warp(until);
        assertEq(snitchAs(bob), 3);
    }

    function test_AHolderCannotShedThePauseByMigratingToHoldOffATakeover() public {
        mint("acme", alice);
        snitchAs(alice);
        skip(TIMEOUT + 1);
        vm.startPrank(alice);
        registrar.settleSnitch(NODE);
        registrar.migrate(NODE, address(timeLocked));
        vm.expectRevert(
            abi.encodeWithSelector(Snitching.SnitchingPaused.selector, NODE, vm.getBlockTimestamp() + TIMEOUT)
        );
        timeLocked.snitchOn{value: BOND}("acme");
        vm.stopPrank();
        mint("acme", bob);
        assertCustody(bob, registrar, MINIMUM);
    }

    function test_SettlingASnitchThatNobodyOpenedFreezesNothing() public {
        vm.expectRevert(abi.encodeWithSelector(Snitching.NoOpenSnitch.selector, NODE));
        registrar.settleSnitch(NODE);
        mint("acme", alice);
        answer(registrar.verify("acme"), NODE, Status.Gone, address(0));
        for (uint256 i; i < 3; ++i) {
            vm.expectRevert(abi.encodeWithSelector(Snitching.NoOpenSnitch.selector, NODE));
            registrars[i].settleSnitch(NODE);
            registrars[i].onSnitchDecided(NODE, 0);
            registrars[i].onSnitchDecided(NODE, 2);
            assertEq(registrars[i].creditOf(address(0)), 0);
        }
        assertEq(unregister(alice, registrar), MINIMUM);
    }

    function test_IfTheReportFailsToSettleAnyoneCanLater() public {
        mint("acme", alice);
        uint40 id = snitchAs(carol);
        vm.mockCallRevert(address(registrar), abi.encodePacked(registrar.onSnitchDecided.selector), "");
        vm.expectEmit(address(oracle));
        emit XNHNSOracle.SettlementFailed(id, NODE, address(registrar));
        answer(id, NODE, Status.Gone, address(0));

        // The snitch's own outcome decides, whatever the oracle has heard since.
        verifyAs(registrar, "acme", alice);
        skip(365 days);
        registrar.settleSnitch(NODE);
        assertEq(withdraw(carol, registrar), BOND + MINIMUM / 2);
        vm.expectRevert(abi.encodeWithSelector(Snitching.NoOpenSnitch.selector, NODE));
        registrar.settleSnitch(NODE);
    }

    function test_AVoteWithTooLittleGasCannotSkipTheSettlement() public {
        mint("acme", alice);
        Vote[] memory votes = new Vote[](1);
        votes[0] = Vote(snitchAs(carol), NODE, bytes32(proofOf(Status.Gone, address(0))));
        bool voted;
        for (uint256 gas = 30_000; !voted; gas += 2000) {
            vm.prank(reporter);
            (voted,) = address(oracle).call{gas: gas}(abi.encodeCall(oracle.vote, (votes)));
            assertEq(nftld.exists(NODE), !voted);
        }
    }

    function test_SettlingCallsNoVaultAndSendsNoEther() public {
        mintAt(highValue, "acme", alice);
        uint40 id = snitchAs(carol);
        vm.etch(address(vault), hex"fe");
        answer(id, NODE, Status.Gone, address(0));
        assertFalse(nftld.exists(NODE));
        assertEq(address(highValue).balance, BOND);
    }
}
