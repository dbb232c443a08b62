// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IENS} from "../../../contracts/registry/IENS.sol";
import {NamesFixture} from "./NamesFixture.sol";

contract SubnodesTest is NamesFixture {
    bytes32 private constant WWW = keccak256("www");

    function test_setSubnodeOwner() public {
        vm.expectEmit(address(registry));
        emit IENS.NewOwner(acme, WWW, bob);
        vm.prank(alice);
        bytes32 node = registry.setSubnodeOwner(acme, WWW, bob);
        assertEq(node, vm.ensNamehash("www.acme"));
        assertEq(registry.owner(node), bob);
    }

    function test_setSubnodeRecord() public {
        bytes32 node = childOf(acme, "www");
        vm.expectEmit(address(registry));
        emit IENS.NewResolver(node, carol);
        vm.expectEmit(address(registry));
        emit IENS.NewTTL(node, 60);
        vm.prank(alice);
        registry.setSubnodeRecord(acme, WWW, bob, carol, 60);
        assertEq(registry.resolver(node), carol);
        assertEq(registry.ttl(node), 60);
    }

    function test_parentReassignsANameAndItsRecordsStay() public {
        bytes32 node = assign(acme, "www", bob);
        vm.prank(alice);
        registry.setSubnodeOwner(acme, WWW, carol);
        assertEq(registry.owner(node), carol);
        assertResolvesTo(node, bob);
    }

    function test_namesGoAsDeepAsDnsAllows() public {
        bytes32 node = acme;
        vm.startPrank(alice);
        for (uint256 i = 0; i < 126; ++i) {
            node = registry.setSubnodeOwner(node, keccak256("a"), alice);
        }
        vm.stopPrank();
        assertEq(registry.owner(node), alice);
        burn(acme);
        assertEmpty(node);
    }

    function test_refusesOtherCallers() public {
        expectRefused(acme, bob);
        registry.setSubnodeOwner(acme, WWW, bob);
        expectRefused(acme, bob);
        registry.setSubnodeRecord(acme, WWW, bob, bob, 0);
    }
}
