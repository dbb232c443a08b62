// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SalesLedger} from "../../../contracts/subdomains/SalesLedger.sol";
import {SubdomainRegistrar} from "../../../contracts/subdomains/SubdomainRegistrar.sol";
import {SubdomainFixture} from "./SubdomainFixture.sol";

contract RenewTest is SubdomainFixture {
    bytes32 private node;
    uint64 private expiry;

    function setUp() public override {
        super.setUp();
        node = buy("bob", bob);
        expiry = shop.expiryOf(uint256(node));
    }

    function test_anyoneRenewsAndGetsTheirChange() public {
        vm.expectEmit(address(shop));
        emit SubdomainRegistrar.NameRenewed(node, "bob", expiry + YEAR, 1 ether);
        vm.prank(carol);
        shop.renew{value: 3 ether}("bob", YEAR, 1 ether);
        assertEq(carol.balance, 999 ether);
        assertEq(shop.creditOf(alice), 2 ether);

        vm.warp(expiry + YEAR - 1);
        assertEq(registry.owner(node), bob);
        skip(1);
        assertEmpty(node);
    }

    function test_inTheGracePeriodBringsAllBack() public {
        bytes32 below = assign(node, "mail", carol);
        vm.warp(expiry + GRACE - 1);
        assertEq(shop.renew{value: 1 ether}("bob", YEAR, 1 ether), expiry + YEAR);
        assertResolvesTo(node, bob);
        assertResolvesTo(below, carol);
    }

    function test_refusesALapsedOrUnsoldName() public {
        vm.warp(expiry + GRACE);
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.NameNotRenewable.selector, "bob", expiry));
        shop.renew{value: 1 ether}("bob", YEAR, 1 ether);
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.NameNotRenewable.selector, "www", 0));
        shop.renew{value: 1 ether}("www", YEAR, 1 ether);
    }

    function test_refusesARenewalThatLeavesTheNameExpired() public {
        vm.warp(expiry + 28 days);
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.NameExpired.selector, node, expiry + 28 days));
        shop.renew{value: 1 ether}("bob", 28 days, 1 ether);
    }

    function test_reachesAtMostTenYearsAhead() public {
        uint64 latest = shop.renew{value: 9 ether}("bob", 9 * YEAR, 9 ether);
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.ExpiryTooFar.selector, latest + 28 days, latest));
        shop.renew{value: 1 ether}("bob", 28 days, 1 ether);
    }

    function test_keepsToTheRenewersLimit() public {
        vm.expectRevert(abi.encodeWithSelector(SalesLedger.PriceAboveLimit.selector, 1 ether, 0.5 ether));
        shop.renew{value: 1 ether}("bob", YEAR, 0.5 ether);
    }
}
