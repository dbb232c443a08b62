// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IENS} from "../../../contracts/registry/IENS.sol";
import {XNHNSRegistry} from "../../../contracts/registry/XNHNSRegistry.sol";
import {SubdomainFixture} from "./SubdomainFixture.sol";

contract SubdomainTransferTest is SubdomainFixture {
    function test_controlFollowsTheToken() public {
        bytes32 node = buy("bob", bob);
        vm.startPrank(bob);
        resolver.approve(node, alice, true);
        vm.expectEmit(address(registry));
        emit IENS.Transfer(node, carol);
        shop.transferFrom(bob, carol, uint256(node));
        vm.stopPrank();

        expectRefused(node, bob);
        registry.setResolver(node, bob);
        expectRefused(node, alice);
        resolver.setAddr(node, alice);
        vm.prank(carol);
        resolver.setAddr(node, carol);
        assertResolvesTo(node, carol);
    }

    function test_nameCannotPartFromItsToken() public {
        bytes32 node = buy("bob", bob);
        vm.expectRevert(abi.encodeWithSelector(XNHNSRegistry.OwnedByToken.selector, node));
        vm.prank(bob);
        registry.setOwner(node, carol);
    }
}
