// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {XNHNSRegistry} from "../../../contracts/registry/XNHNSRegistry.sol";
import {XNHNSResolver} from "../../../contracts/resolver/XNHNSResolver.sol";
import {Fixture} from "../support/Fixture.sol";

/// @dev Alice holds the TLD `acme`, which uses the shared resolver.
abstract contract NamesFixture is Fixture {
    XNHNSResolver internal resolver;
    bytes32 internal acme;

    function setUp() public virtual override {
        super.setUp();
        resolver = new XNHNSResolver(registry);
        acme = mint("acme", alice);
        vm.prank(alice);
        registry.setResolver(acme, address(resolver));
    }

    function childOf(bytes32 parent, string memory label) internal pure returns (bytes32) {
        return keccak256(abi.encode(parent, keccak256(bytes(label))));
    }

    /// @dev Has the parent's owner give a name to `owner`, who points it at themselves.
    function assign(bytes32 parent, string memory label, address owner) internal returns (bytes32 node) {
        node = childOf(parent, label);
        vm.prank(registry.owner(parent));
        registry.setSubnodeRecord(parent, keccak256(bytes(label)), owner, address(resolver), 300);
        vm.prank(owner);
        resolver.setAddr(node, owner);
    }

    function burn(bytes32 tld) internal {
        vm.prank(nftld.ownerOf(uint256(tld)));
        registrar.unregister(tld);
    }

    function transferTld(bytes32 tld, address to) internal {
        address from = nftld.ownerOf(uint256(tld));
        vm.prank(from);
        nftld.transferFrom(from, to, uint256(tld));
    }

    function assertResolvesTo(bytes32 node, address account) internal view {
        assertEq(registry.resolver(node), address(resolver));
        assertEq(resolver.addr(node), account);
    }

    function assertEmpty(bytes32 node) internal view {
        assertEq(registry.owner(node), address(0));
        assertFalse(registry.recordExists(node));
        assertEq(registry.resolver(node), address(0));
        assertEq(registry.ttl(node), 0);
        assertEq(resolver.addr(node), address(0));
    }

    /// @dev The registry and the resolver share this error's signature.
    function expectRefused(bytes32 node, address caller) internal {
        vm.expectRevert(abi.encodeWithSelector(XNHNSRegistry.NotAuthorised.selector, node, caller));
        vm.prank(caller);
    }
}
