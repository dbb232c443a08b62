// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Status} from "../../../contracts/oracle/Report.sol";
import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {Snitching} from "../../../contracts/registrars/Snitching.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract SnitchWithProofTest is RegistrarsFixture {
    function test_ItSlashesAtOnceWithNoBondWhereverItIsSent() public {
        for (uint256 i; i < 9; ++i) {
            BaseRegistrar home = registrars[i / 3];
            mintAt(home, "acme", alice);
            vm.prank(carol);
            registrars[i % 3].snitchWithProof("acme", proofOf(Status.Gone, address(0)));
            assertFalse(nftld.exists(NODE));
            assertEq(withdraw(carol, home), home.minimumDeposit() / 2);
            assertEq(withdraw(fund, home), home.minimumDeposit() / 2);
        }
    }

    function test_AProofOfHereCostsNobodyTheirBond() public {
        mint("acme", alice);
        snitchAs(carol);
        vm.expectRevert(abi.encodeWithSelector(Snitching.TldStillHere.selector, NODE));
        registrar.snitchWithProof("acme", proofOf(Status.Here, address(0)));
    }

    function test_ABondedSnitchCameFirstAndGetsTheReward() public {
        mint("acme", alice);
        snitchAs(carol);
        registrar.snitchWithProofFor("acme", proofOf(Status.Gone, address(0)), bob);
        assertEq(registrar.creditOf(bob), 0);
        assertEq(withdraw(carol, registrar), BOND + MINIMUM / 2);
    }

    function test_AVoteAfterTheProofReportsNoFailureAndSparesTheNextToken() public {
        mint("acme", alice);
        uint40 overtaken = snitchAs(carol);
        registrar.snitchWithProof("acme", proofOf(Status.Gone, address(0)));
        mint("acme", bob);
        uint40 next = snitchAs(alice);

        vm.recordLogs();
        answer(overtaken, NODE, Status.Gone, address(0));
        assertEq(vm.getRecordedLogs().length, 2, "only Voted and RequestClosed");
        assertCustody(bob, registrar, MINIMUM);
        assertEq(nftld.tokenInfo(NODE).snitchRequestId, next);
    }

    function test_ASnitchThatRanOutIsSettledFirstAndItsPauseStopsNoProof() public {
        mint("acme", alice);
        uint40 id = snitchAs(carol);
        skip(TIMEOUT + 1);
        bytes memory proof = proofOf(Status.Gone, address(0));
        vm.expectRevert(abi.encodeWithSelector(Snitching.SnitchOpen.selector, NODE, id));
        registrar.snitchWithProofFor("acme", proof, bob);
        registrar.settleSnitch(NODE);
        registrar.snitchWithProofFor("acme", proof, bob);
        assertEq(withdraw(bob, registrar), MINIMUM / 2);
        assertEq(withdraw(carol, registrar), BOND);
    }
}
