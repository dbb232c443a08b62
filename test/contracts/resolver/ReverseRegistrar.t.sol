// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {NameTree} from "../../../contracts/registry/NameTree.sol";
import {INameResolver} from "../../../contracts/resolver/INameResolver.sol";
import {ReverseRegistrar} from "../../../contracts/resolver/ReverseRegistrar.sol";
import {NamesFixture} from "../registry/NamesFixture.sol";

contract ReverseRegistrarTest is NamesFixture {
    ReverseRegistrar private reverse;
    bytes32 private node;

    function setUp() public override {
        super.setUp();
        reverse = registry.reverseRegistrar();
        node = reverse.node(bob);
    }

    function testFuzz_nodeIsThatOfTheLowerCaseHexAddress(address account) public view {
        string memory label = vm.replace(vm.toLowercase(vm.toString(account)), "0x", "");
        assertEq(reverse.node(account), vm.ensNamehash(string.concat(label, ".addr.reverse")));
    }

    function test_setName() public {
        vm.expectEmit(address(reverse));
        emit ReverseRegistrar.ReverseClaimed(bob, node);
        vm.expectEmit(address(reverse));
        emit INameResolver.NameChanged(node, "bob.acme");
        vm.prank(bob);
        assertEq(reverse.setName("bob.acme"), node);

        assertEq(registry.owner(node), bob);
        assertEq(registry.resolver(node), reverse.defaultResolver());
        assertEq(reverse.name(node), "bob.acme");
    }

    function test_refusesANameOver255Bytes() public {
        reverse.setName(string(new bytes(255)));
        vm.expectRevert(abi.encodeWithSelector(ReverseRegistrar.NameTooLong.selector, 256));
        reverse.setName(string(new bytes(256)));
    }

    function test_claimsForAnotherOwnerAndResolver() public {
        vm.prank(bob);
        reverse.claimWithResolver(carol, address(resolver));
        vm.prank(carol);
        resolver.setName(node, "bob.acme");
        assertEq(resolver.name(node), "bob.acme");

        vm.prank(bob);
        assertEq(reverse.claim(bob), node);
        assertEq(registry.owner(node), bob);
        assertEq(registry.resolver(node), address(resolver));
    }

    function test_supportsInterface() public view {
        assertTrue(reverse.supportsInterface(0x691f3431));
        assertTrue(reverse.supportsInterface(0x01ffc9a7));
        assertFalse(reverse.supportsInterface(0x9061b923));
    }

    function test_holderOfTheTldReverseCannotTouchReverseRecords() public {
        vm.prank(bob);
        reverse.setName("bob.acme");
        bytes32 addrReverse = vm.ensNamehash("addr.reverse");
        bytes32 tld = mint("reverse", carol);
        assertResolvesTo(assign(tld, "www", carol), carol);
        assertFalse(registry.isVacant(tld, keccak256("addr")));

        vm.expectRevert(abi.encodeWithSelector(NameTree.ReservedNode.selector, addrReverse));
        vm.prank(carol);
        registry.setSubnodeOwner(tld, keccak256("addr"), carol);
        expectRefused(addrReverse, carol);
        registry.setResolver(addrReverse, carol);

        burn(tld);
        assertEq(registry.owner(addrReverse), address(reverse));
        assertEq(registry.resolver(node), address(reverse));
    }
}
