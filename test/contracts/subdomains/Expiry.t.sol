// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Leases} from "../../../contracts/registry/Leases.sol";
import {SubdomainRegistrar} from "../../../contracts/subdomains/SubdomainRegistrar.sol";
import {SubdomainFixture} from "./SubdomainFixture.sol";

contract ExpiryTest is SubdomainFixture {
    bytes32 private node;
    bytes32 private below;
    uint64 private expiry;

    function setUp() public override {
        super.setUp();
        node = buy("bob", bob);
        below = assign(node, "mail", bob);
        expiry = shop.expiryOf(uint256(node));
        vm.startPrank(bob);
        resolver.setText(node, "url", "x");
        registry.setTTL(node, 60);
        shop.approve(alice, uint256(node));
        vm.stopPrank();
    }

    function test_endsResolutionAndControlToTheSecond() public {
        vm.warp(expiry - 1);
        assertResolvesTo(below, bob);
        vm.warp(expiry);
        assertEmpty(node);
        assertEmpty(below);
        expectRefused(node, bob);
        resolver.setAddr(node, carol);
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.NameExpired.selector, node, expiry));
        vm.prank(bob);
        shop.transferFrom(bob, carol, uint256(node));
    }

    function test_nextBuyerStartsEmptyAfterTheGracePeriod() public {
        vm.warp(expiry + GRACE - 1);
        assertFalse(shop.available("bob"));
        skip(1);
        assertTrue(shop.available("bob"));
        buy("bob", carol);

        assertResolvesTo(node, carol);
        assertEq(shop.balanceOf(bob), 0);
        assertEq(shop.getApproved(uint256(node)), address(0));
        _assertNothingIsLeft();
    }

    function test_tldHolderCannotTouchASoldName() public {
        expectRefused(node, alice);
        registry.setResolver(node, alice);
        expectRefused(node, alice);
        resolver.setAddr(node, alice);

        vm.startPrank(alice);
        bytes memory notRegistrar = abi.encodeWithSelector(Leases.NotSubdomainRegistrar.selector, acme, alice);
        vm.expectRevert(notRegistrar);
        registry.lease(acme, keccak256("bob"), expiry, alice);
        vm.expectRevert(notRegistrar);
        registry.moveLease(acme, node, alice);
        vm.expectRevert(notRegistrar);
        registry.extendLease(acme, node, 1);

        vm.warp(expiry + GRACE - 1);
        vm.expectRevert(abi.encodeWithSelector(Leases.NodeLeased.selector, node, expiry + GRACE));
        registry.setSubnodeOwner(acme, keccak256("bob"), alice);
    }

    function test_tldHolderTakesBackALapsedNameEmpty() public {
        vm.warp(expiry + GRACE);
        vm.prank(alice);
        registry.setSubnodeOwner(acme, keccak256("bob"), alice);

        assertEq(registry.owner(node), alice);
        assertEq(registry.resolver(node), address(0));
        assertFalse(shop.available("bob"));
        _assertNothingIsLeft();
    }

    function _assertNothingIsLeft() private view {
        assertEq(resolver.text(node, "url"), "");
        assertEq(registry.ttl(node), 0);
        assertEmpty(below);
    }
}
