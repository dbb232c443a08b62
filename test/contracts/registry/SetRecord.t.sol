// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IENS} from "../../../contracts/registry/IENS.sol";
import {NamesFixture} from "./NamesFixture.sol";

contract SetRecordTest is NamesFixture {
    bytes32 private www;

    function setUp() public override {
        super.setUp();
        www = assign(acme, "www", bob);
    }

    function test_setsEachField() public {
        vm.startPrank(bob);
        vm.expectEmit(address(registry));
        emit IENS.NewResolver(www, alice);
        registry.setResolver(www, alice);
        vm.expectEmit(address(registry));
        emit IENS.NewTTL(www, 7);
        registry.setTTL(www, 7);
        vm.expectEmit(address(registry));
        emit IENS.Transfer(www, carol);
        registry.setOwner(www, carol);
        _assertRecord(www, carol, alice, 7);
    }

    function test_setsAllAtOnce() public {
        vm.prank(bob);
        registry.setRecord(www, carol, alice, 7);
        _assertRecord(www, carol, alice, 7);
    }

    function test_setsATldsRecordIfTheOwnerStays() public {
        vm.prank(alice);
        registry.setRecord(acme, alice, bob, 7);
        _assertRecord(acme, alice, bob, 7);
    }

    function test_announcesOnlyWhatChanges() public {
        vm.recordLogs();
        vm.prank(bob);
        registry.setRecord(www, bob, address(resolver), 300);
        assertEq(vm.getRecordedLogs().length, 0);
    }

    function test_operatorActsUntilRevoked() public {
        vm.expectEmit(address(registry));
        emit IENS.ApprovalForAll(bob, carol, true);
        vm.prank(bob);
        registry.setApprovalForAll(carol, true);
        vm.prank(carol);
        registry.setTTL(www, 1);
        assertEq(registry.ttl(www), 1);

        vm.prank(bob);
        registry.setApprovalForAll(carol, false);
        expectRefused(www, carol);
        registry.setTTL(www, 2);
    }

    function test_refusesOtherCallers() public {
        expectRefused(www, alice);
        registry.setOwner(www, alice);
        expectRefused(www, alice);
        registry.setResolver(www, alice);
        expectRefused(www, alice);
        registry.setTTL(www, 1);
        expectRefused(www, alice);
        registry.setRecord(www, bob, alice, 1);
    }

    function _assertRecord(bytes32 node, address owner, address nodeResolver, uint64 ttl) private view {
        assertEq(registry.owner(node), owner);
        assertEq(registry.resolver(node), nodeResolver);
        assertEq(registry.ttl(node), ttl);
    }
}
