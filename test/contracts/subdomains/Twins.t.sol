// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Leases} from "../../../contracts/registry/Leases.sol";
import {Nodes} from "../../../contracts/registry/Nodes.sol";
import {XNHNSRegistry} from "../../../contracts/registry/XNHNSRegistry.sol";
import {SubdomainRegistrar} from "../../../contracts/subdomains/SubdomainRegistrar.sol";
import {SubdomainFixture} from "./SubdomainFixture.sol";

contract TwinsTest is SubdomainFixture {
    string private constant LABEL = "xn--mnchen-3ya";
    bytes32 private constant UNICODE = keccak256(unicode"münchen");

    bytes32 private twin;

    function setUp() public override {
        super.setUp();
        twin = Nodes.child(acme, UNICODE);
    }

    function test_aPunycodeNameIsSoldWithItsUnicodeNode() public {
        commitAndWait(LABEL, bob);
        vm.expectEmit(address(shop));
        emit SubdomainRegistrar.TwinLeased(
            Nodes.child(acme, keccak256(bytes(LABEL))), twin, unicode"münchen", uint64(vm.getBlockTimestamp()) + YEAR
        );
        bytes32 node = reveal(LABEL, bob, 1 ether);

        assertEq(shop.twinOf(uint256(node)), twin);
        assertEq(registry.owner(twin), bob);
        assertEq(registry.resolver(twin), address(resolver), "a wildcard on the TLD would answer");
        assertEq(resolver.addr(twin), address(0));
        assertEq(shop.balanceOf(bob), 1);
    }

    function test_theTldHolderCannotAnswerAtASoldNamesUnicodeNode() public {
        uint64 until = shop.expiryOf(uint256(buy(LABEL, bob))) + GRACE;
        vm.startPrank(alice);
        vm.expectRevert(abi.encodeWithSelector(XNHNSRegistry.NotAuthorised.selector, twin, alice));
        registry.setResolver(twin, alice);
        vm.warp(until - 1);
        vm.expectRevert(abi.encodeWithSelector(Leases.NodeLeased.selector, twin, until));
        registry.setSubnodeRecord(acme, UNICODE, alice, alice, 0);

        vm.warp(until);
        registry.setSubnodeOwner(acme, UNICODE, alice);
        assertEq(registry.owner(twin), alice);
    }

    function test_itMovesOnlyWithTheToken() public {
        bytes32 node = buy(LABEL, bob);
        vm.startPrank(bob);
        vm.expectRevert(abi.encodeWithSelector(XNHNSRegistry.OwnedByToken.selector, twin));
        registry.setOwner(twin, carol);
        shop.transferFrom(bob, carol, uint256(node));
        assertEq(registry.owner(twin), carol);
    }

    function test_aSellerLeavesNothingOnIt() public {
        bytes32 node = buy(LABEL, bob);
        bytes32 below = assign(twin, "pay", bob);
        vm.startPrank(bob);
        resolver.setAddr(twin, bob);
        resolver.approve(twin, bob, true);
        registry.setResolver(twin, bob);
        shop.transferFrom(bob, carol, uint256(node));

        assertEq(registry.resolver(twin), address(resolver));
        assertEq(resolver.addr(twin), address(0));
        assertEq(registry.owner(below), address(0));
        assertEq(resolver.addr(node), bob, "the name's own records stay");
        assertFalse(resolver.isApprovedFor(carol, twin, bob));
        vm.warp(shop.expiryOf(uint256(node)));
        assertEq(registry.owner(twin), address(0), "it outlives the name");
    }

    function test_itExpiresAndIsRenewedWithTheName() public {
        vm.warp(shop.expiryOf(uint256(buy(LABEL, bob))));
        assertEq(registry.owner(twin), address(0));
        uint64 expiry = shop.renew{value: 1 ether}(LABEL, YEAR, 1 ether);
        vm.warp(expiry - 1);
        assertEq(registry.owner(twin), bob);
        vm.warp(expiry);
        assertEq(registry.owner(twin), address(0));
    }

    function test_aNameIsNotForSaleWhileItsUnicodeNodeHasAnOwner_whoseRecordsThenGo() public {
        vm.prank(alice);
        registry.setSubnodeOwner(acme, UNICODE, carol);
        vm.prank(carol);
        resolver.setAddr(twin, carol);
        assertFalse(shop.available(LABEL));
        commitAndWait(LABEL, bob);
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.NameUnavailable.selector, LABEL));
        reveal(LABEL, bob, 1 ether);

        vm.prank(carol);
        registry.setOwner(twin, address(0));
        assertTrue(shop.available(LABEL));
        reveal(LABEL, bob, 1 ether);
        assertEq(resolver.addr(twin), address(0));
    }

    function test_aResaleClearsIt() public {
        bytes32 node = buy(LABEL, bob);
        vm.prank(bob);
        resolver.setAddr(twin, bob);
        vm.warp(shop.expiryOf(uint256(node)) + GRACE);
        buy(LABEL, carol);
        assertEq(registry.owner(twin), carol);
        assertEq(resolver.addr(twin), address(0));
    }

    function test_anAsciiNameHasNone_norHasANameUnderAPunycodeTld() public {
        assertEq(shop.twinOf(uint256(buy("plain", bob))), 0);
        bytes32 tld = mint("xn--9ca", alice);
        vm.prank(alice);
        shop = factory.open(tld, prices);
        assertEq(shop.twinOf(uint256(buy(LABEL, bob))), 0);
        assertEq(registry.owner(Nodes.child(tld, UNICODE)), address(0));
    }
}
