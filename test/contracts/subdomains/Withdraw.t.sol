// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SalesLedger} from "../../../contracts/subdomains/SalesLedger.sol";
import {HostileAccount} from "./HostileAccount.sol";
import {SubdomainFixture} from "./SubdomainFixture.sol";

contract SubdomainWithdrawTest is SubdomainFixture {
    HostileAccount private hostile;

    /// @dev Alice and the hostile account have each earned 1 ether.
    function setUp() public override {
        super.setUp();
        hostile = new HostileAccount();
        buy("bob", bob);
        transferTld(acme, address(hostile));
        buy("carol", carol);
    }

    function test_paysOnce() public {
        uint256 before = alice.balance;
        vm.startPrank(alice);
        vm.expectEmit(address(shop));
        emit SalesLedger.Withdrawn(alice, alice, 1 ether);
        shop.withdraw();
        assertEq(alice.balance, before + 1 ether);
        vm.expectRevert(abi.encodeWithSelector(SalesLedger.NothingToWithdraw.selector, alice));
        shop.withdraw();
    }

    function test_aHolderThatRefusesEtherBlocksNobodyAndLosesNothing() public {
        hostile.refuseEther(true);
        buy("dave", bob);
        vm.expectRevert(abi.encodeWithSelector(SalesLedger.PaymentFailed.selector, hostile, 2 ether));
        shop.withdrawFor(address(hostile));

        vm.prank(address(hostile));
        shop.withdrawTo(fund);
        assertEq(fund.balance, 2 ether);
    }

    function test_reenteringGainsNothing() public {
        hostile.reenter(address(shop), abi.encodeCall(shop.withdraw, ()));
        shop.withdrawFor(address(hostile));
        assertEq(hostile.reentriesThatSucceeded(), 0);
        assertEq(address(hostile).balance, 1 ether);
        assertEq(address(shop).balance, 1 ether);
    }

    function test_withdrawingInTheMiddleOfAPurchaseTakesOnlyOnesOwn() public {
        hostile.reenter(address(shop), abi.encodeCall(shop.withdraw, ()));
        vm.deal(address(hostile), 5 ether);
        commitAndWait("dave", address(hostile));
        reveal("dave", address(hostile), 5 ether);
        assertEq(hostile.reentriesThatSucceeded(), 1);
        assertEq(address(hostile).balance, 6 ether);
        assertEq(address(shop).balance, shop.creditOf(alice));
    }

    function test_refusesToPayTheZeroAddress() public {
        vm.expectRevert(abi.encodeWithSelector(SalesLedger.InvalidRecipient.selector, address(0)));
        vm.prank(alice);
        shop.withdrawTo(address(0));
    }
}
