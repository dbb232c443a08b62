// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Status} from "../../../contracts/oracle/Report.sol";
import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {Snitching} from "../../../contracts/registrars/Snitching.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract UnregisterTest is RegistrarsFixture {
    function setUp() public override {
        super.setUp();
        mint("acme", alice);
    }

    function test_TheDepositFollowsTheToken() public {
        transfer(alice, bob);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.NotHolder.selector, NODE, alice));
        vm.prank(alice);
        registrar.unregister(NODE);
        vm.expectEmit(address(registrar));
        emit BaseRegistrar.Unregistered(NODE, bob, uint96(MINIMUM));
        assertEq(unregister(bob, registrar), MINIMUM);
        assertCustody(address(0), BaseRegistrar(address(0)), 0);
    }

    function test_AnApprovedOperatorCannotUnregister() public {
        vm.prank(alice);
        nftld.setApprovalForAll(address(this), true);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.NotHolder.selector, NODE, address(this)));
        registrar.unregister(NODE);
    }

    function test_OnlyTheTokensRegistrarPays() public {
        mintAt(timeLocked, "other", bob);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.HeldByOtherRegistrar.selector, NODE, registrar));
        vm.prank(alice);
        timeLocked.unregister(NODE);
    }

    function test_NoDepositIsSubtractedOrPaidTwice() public {
        bytes32 other = mint("other", bob);
        assertEq(unregister(alice, registrar), MINIMUM);
        vm.expectRevert(abi.encodeWithSelector(Snitching.NotRegistered.selector, NODE));
        vm.prank(alice);
        registrar.unregister(NODE);

        mint("acme", alice);
        answer(snitchAs(carol), NODE, Status.Gone, address(0));
        assertEq(withdraw(carol, registrar) + withdraw(fund, registrar), BOND + MINIMUM);
        assertEq(payout(bob, registrar, abi.encodeCall(registrar.unregister, (other))), MINIMUM);
        assertEq(address(registrar).balance, 0);
    }

    function test_NeitherAPauseNorDelistingStopsAnExit() public {
        bytes32 other = mint("other", bob);
        vm.prank(bob);
        registrar.verify{value: 1 ether}("acme");
        snitchAs(carol);
        delist(registrar);
        vm.prank(admin);
        oracle.pause();

        skip(TIMEOUT + 1);
        registrar.settleSnitch(NODE);
        assertEq(unregister(alice, registrar), MINIMUM);
        assertEq(withdrawDeposit(bob, registrar), 1 ether);
        assertEq(withdraw(carol, registrar), BOND);
        vm.prank(bob);
        registrar.migrate(other, address(timeLocked));
        assertEq(address(registrar).balance, 0);
    }
}
