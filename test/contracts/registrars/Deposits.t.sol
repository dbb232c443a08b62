// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {Snitching} from "../../../contracts/registrars/Snitching.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract DepositsTest is RegistrarsFixture {
    function test_ATopUpIsNeverLost() public {
        for (uint256 i; i < 3; ++i) {
            BaseRegistrar via = registrars[i];
            verifyAs(via, "acme", alice);
            uint96 total = uint96(via.minimumDeposit() + 3 ether);
            vm.startPrank(alice);
            via.increaseDeposit{value: 1 ether}(NODE);
            via.register(NODE);
            vm.expectEmit(address(via));
            emit BaseRegistrar.DepositIncreased(NODE, alice, total);
            via.increaseDeposit{value: 2 ether}(NODE);
            vm.stopPrank();
            skip(LOCK);
            assertEq(unregister(alice, via), total);
        }
    }

    function test_ATopUpByAStrangerOrAtAnotherRegistrarStaysPending() public {
        mint("acme", alice);
        vm.prank(bob);
        registrar.increaseDeposit{value: 1 ether}(NODE);
        vm.prank(alice);
        timeLocked.increaseDeposit{value: 2 ether}(NODE);
        assertCustody(alice, registrar, MINIMUM);
        assertEq(withdrawDeposit(bob, registrar), 1 ether);
        assertEq(withdrawDeposit(alice, timeLocked), 2 ether);
    }

    function test_ATopUpOfNothingIsRefused() public {
        vm.expectRevert(Snitching.ZeroAmount.selector);
        registrar.increaseDeposit(NODE);
    }

    function test_APendingDepositWaitsForItsLatestRequestToRunOut() public {
        verifyAs(registrar, "acme", alice);
        vm.prank(alice);
        uint40 id = registrar.verify("acme");
        skip(TIMEOUT);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.RequestStillOpen.selector, NODE, id));
        vm.prank(alice);
        registrar.withdrawDeposit(NODE);
        skip(1);
        assertEq(withdrawDeposit(alice, registrar), MINIMUM);
    }

    function test_APendingDepositIsPaidOnceWhateverOthersAsk() public {
        verifyAs(registrar, "acme", alice);
        registrar.verify{value: MINIMUM}("acme");
        vm.expectEmit(address(registrar));
        emit BaseRegistrar.PendingDepositChanged(NODE, alice, 0);
        assertEq(withdrawDeposit(alice, registrar), MINIMUM);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.NoPendingDeposit.selector, NODE, alice));
        vm.prank(alice);
        registrar.withdrawDeposit(NODE);
    }
}
