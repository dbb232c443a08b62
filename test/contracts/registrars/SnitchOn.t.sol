// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Status} from "../../../contracts/oracle/Report.sol";
import {TldName} from "../../../contracts/oracle/TldName.sol";
import {CreditLedger} from "../../../contracts/registrars/CreditLedger.sol";
import {Snitching} from "../../../contracts/registrars/Snitching.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract SnitchOnTest is RegistrarsFixture {
    function setUp() public override {
        super.setUp();
        mint("acme", alice);
    }

    function test_ItTakesExactlyTheBondAndTheFee() public {
        vm.prank(admin);
        oracle.setRequestFee(7);
        for (uint256 sent = BOND + 6; sent <= BOND + 8; sent += 2) {
            vm.expectRevert(abi.encodeWithSelector(Snitching.WrongBond.selector, sent, BOND + 7));
            registrar.snitchOn{value: sent}("acme");
        }
        vm.expectEmit(address(registrar));
        emit Snitching.SnitchOpened(NODE, carol, 2, BOND);
        registrar.snitchFor{value: BOND + 7}("acme", carol);
        assertEq(address(registrar).balance, MINIMUM + BOND);
        assertEq(address(oracle).balance, 7);
    }

    function test_ItNeedsAMintedTldAndSomeoneToPay() public {
        vm.expectRevert(abi.encodeWithSelector(Snitching.NotRegistered.selector, nodeOf("other")));
        registrar.snitchOn{value: BOND}("other");
        vm.expectRevert(abi.encodeWithSelector(TldName.InvalidTld.selector, "Acme"));
        registrar.snitchOn{value: BOND}("Acme");
        vm.expectRevert(CreditLedger.ZeroAddress.selector);
        registrar.snitchFor{value: BOND}("acme", address(0));
    }

    function test_OneIsOpenAtATimeAcrossRegistrars() public {
        uint40 id = snitchAs(carol);
        for (uint256 i; i < 3; ++i) {
            vm.expectRevert(abi.encodeWithSelector(Snitching.SnitchOpen.selector, NODE, id));
            registrars[i].snitchOn{value: BOND}("acme");
        }
    }

    function test_UntilItIsSettledTheDepositCannotLeave() public {
        uint40 id = snitchAs(carol);
        transfer(alice, carol);
        verifyAs(timeLocked, "acme", bob);
        skip(TIMEOUT + 1);
        bytes memory refusal = abi.encodeWithSelector(Snitching.SnitchOpen.selector, NODE, id);
        vm.startPrank(carol);
        vm.expectRevert(refusal);
        registrar.unregister(NODE);
        vm.expectRevert(refusal);
        registrar.migrate(NODE, address(timeLocked));
        vm.startPrank(bob);
        vm.expectRevert(refusal);
        timeLocked.register(NODE);

        registrar.settleSnitch(NODE);
        timeLocked.register(NODE);
        assertCustody(bob, timeLocked, MINIMUM);
    }

    function test_ADelistedRegistrarStillSlashes() public {
        delist(registrar);
        answer(snitchAs(carol), NODE, Status.Gone, address(0));
        assertEq(withdraw(carol, registrar), BOND + MINIMUM / 2);
    }
}
