// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Status} from "../../../contracts/oracle/Report.sol";
import {CreditLedger} from "../../../contracts/registrars/CreditLedger.sol";
import {HostileAccount} from "../subdomains/HostileAccount.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract WithdrawTest is RegistrarsFixture {
    uint256 private constant REWARD = BOND + MINIMUM / 2;

    HostileAccount private hostile;

    function setUp() public override {
        super.setUp();
        hostile = new HostileAccount();
        vm.deal(address(hostile), 100 ether);
        mint("other", bob);
        mint("acme", alice);
        answer(snitchAs(address(hostile)), NODE, Status.Gone, address(0));
    }

    function test_AnyoneHasACreditPaidToItsAccountOnce() public {
        vm.expectEmit(address(registrar));
        emit CreditLedger.CreditWithdrawn(fund, 0, MINIMUM / 2);
        registrar.withdrawFor(fund);
        assertEq(fund.balance, MINIMUM / 2);
        vm.expectRevert(abi.encodeWithSelector(CreditLedger.NoCredit.selector, fund));
        registrar.withdrawFor(fund);
    }

    function test_AnAccountThatRefusesEtherKeepsItsCreditAndCanRedirectIt() public {
        hostile.refuseEther(true);
        vm.expectRevert(HostileAccount.Refused.selector);
        registrar.withdrawFor(address(hostile));
        vm.startPrank(address(hostile));
        vm.expectRevert(CreditLedger.ZeroAddress.selector);
        registrar.withdrawTo(address(0));
        registrar.withdrawTo(admin);
        assertEq(admin.balance, REWARD);
    }

    function test_AnAccountThatRefusesEtherBlocksNeitherATakeoverNorASlash() public {
        hostile.refuseEther(true);
        mint("acme", address(hostile));
        mint("acme", alice);
        answer(snitchAs(address(hostile)), NODE, Status.Gone, address(0));
        assertFalse(nftld.exists(NODE));
        assertEq(registrar.creditOf(address(hostile)), 2 * REWARD + MINIMUM);
    }

    function test_NoPaymentCanReenterAnExit() public {
        mint("acme", address(hostile));
        vm.prank(address(hostile));
        registrar.increaseDeposit{value: 1 ether}(nodeOf("other"));
        bytes[3] memory exits = [
            abi.encodeCall(registrar.withdraw, ()),
            abi.encodeCall(registrar.unregister, (NODE)),
            abi.encodeCall(registrar.withdrawDeposit, (nodeOf("other")))
        ];
        uint256[3] memory owed = [REWARD, MINIMUM, 1 ether];
        for (uint256 i; i < 9; ++i) {
            uint256 snapshot = vm.snapshotState();
            hostile.reenter(address(registrar), exits[i % 3]);
            assertEq(payout(address(hostile), registrar, exits[i / 3]), owed[i / 3]);
            assertEq(hostile.reentriesThatSucceeded(), 0);
            vm.revertToState(snapshot);
        }
    }

    function test_RegisteringElsewhereDuringAPayoutTakesNothingTwice() public {
        mint("acme", address(hostile));
        vm.prank(address(hostile));
        timeLocked.increaseDeposit{value: 1 ether}(NODE);
        hostile.reenter(address(timeLocked), abi.encodeWithSignature("register(bytes32)", NODE));
        assertEq(unregister(address(hostile), registrar), MINIMUM);
        assertCustody(address(hostile), timeLocked, 1 ether);
        assertEq(withdraw(address(hostile), registrar), REWARD);
    }
}
