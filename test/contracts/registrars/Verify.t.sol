// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {Status} from "../../../contracts/oracle/Report.sol";
import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract VerifyTest is RegistrarsFixture {
    function test_TheValueLessTheFeeJoinsTheCallersOwnDeposit() public {
        vm.prank(admin);
        oracle.setRequestFee(7);
        vm.startPrank(alice);
        registrar.increaseDeposit{value: 10}(NODE);
        vm.expectEmit(address(registrar));
        emit BaseRegistrar.PendingDepositChanged(NODE, alice, uint96(MINIMUM));
        registrar.verify{value: MINIMUM - 10 + 7}("acme");
        registrar.verify{value: 7}("acme");
        assertEq(registrar.pendingDepositOf(NODE, alice), MINIMUM);
        assertEq(address(oracle).balance, 14);

        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.FeeNotCovered.selector, 6, 7));
        registrar.verify{value: 6}("acme");
    }

    function test_AnothersDepositDoesNotCountTowardsTheMinimum() public {
        for (uint256 i; i < 3; ++i) {
            uint256 minimum = registrars[i].minimumDeposit();
            verifyAs(registrars[i], "acme", alice);
            vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.DepositTooSmall.selector, minimum - 1, minimum));
            registrars[i].verify{value: minimum - 1}("acme");
        }
    }

    function test_ForAMintedTldItNeedsNoDepositAndNeverBurns() public {
        mint("acme", alice);
        answer(highValue.verify("acme"), NODE, Status.Gone, address(0));
        answer(registrar.verify("acme"), NODE, Status.Unclaimed, address(0));
        answer(registrar.verify("acme"), NODE, Status.Owned, bob);
        assertCustody(alice, registrar, MINIMUM);
    }

    function test_AFailedVerificationsDepositNeverGoesToTheNextOwner() public {
        vm.prank(bob);
        answer(registrar.verify{value: 5 ether}("acme"), NODE, Status.Owned, alice);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.DepositTooSmall.selector, 0, MINIMUM));
        vm.prank(alice);
        registrar.register(NODE);

        mint("acme", alice);
        assertEq(unregister(alice, registrar), MINIMUM);
        assertEq(withdrawDeposit(bob, registrar), 5 ether);
    }

    function test_ADepositTooLargeToRecordIsRefused() public {
        vm.expectRevert(abi.encodeWithSelector(SafeCast.SafeCastOverflowedUintDowncast.selector, 96, 2 ** 96));
        hoax(alice, 2 ** 96);
        registrar.verify{value: 2 ** 96}("acme");
    }
}
