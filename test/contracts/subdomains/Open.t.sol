// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Leases} from "../../../contracts/registry/Leases.sol";
import {XNHNSRegistry} from "../../../contracts/registry/XNHNSRegistry.sol";
import {SubdomainFactory} from "../../../contracts/subdomains/SubdomainFactory.sol";
import {SubdomainRegistrar} from "../../../contracts/subdomains/SubdomainRegistrar.sol";
import {NFTLD} from "../../../contracts/token/NFTLD.sol";
import {SubdomainFixture} from "./SubdomainFixture.sol";

contract OpenTest is SubdomainFixture {
    function test_opensInOneCall() public {
        bytes32 tld = mint("other", bob);
        address expected = vm.computeCreateAddress(address(factory), vm.getNonce(address(factory)));
        vm.expectEmit(address(factory));
        emit SubdomainFactory.RegistrarOpened(tld, expected, 0, bob);
        vm.prank(bob);
        SubdomainRegistrar opened = factory.open(tld, prices);

        assertEq(registry.registrarOf(tld), address(opened));
        assertEq(opened.tld(), tld);
        assertEq(opened.name(), ".other names");
        assertEq(opened.symbol(), "other");
        assertEq(abi.encode(opened.yearlyPrices()), abi.encode(prices));
        assertTrue(opened.available("bob"));
    }

    function test_onlyATldsHolderOpens() public {
        bytes32[3] memory nodes = [acme, nodeOf("unminted"), assign(acme, "www", bob)];
        for (uint256 i = 0; i < nodes.length; ++i) {
            vm.expectRevert(abi.encodeWithSelector(SubdomainFactory.NotTldHolder.selector, nodes[i], bob));
            vm.prank(bob);
            factory.open(nodes[i], prices);
        }
    }

    function test_opensOnceAnEpoch() public {
        transferTld(acme, bob);
        vm.expectRevert(abi.encodeWithSelector(Leases.RegistrarAlreadyOpen.selector, acme, shop));
        vm.prank(bob);
        factory.open(acme, prices);

        mint("acme", carol);
        assertEq(registry.registrarOf(acme), address(0));
        vm.prank(carol);
        assertEq(factory.open(acme, prices).epoch(), 1);
    }

    function test_nobodyElseInitializesACloneOrTheImplementation() public {
        SubdomainRegistrar[2] memory targets = [shop, SubdomainRegistrar(factory.implementation())];
        for (uint256 i = 0; i < targets.length; ++i) {
            vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.NotFactory.selector, alice));
            vm.prank(alice);
            targets[i].initialize(acme, 0, prices);
        }
    }

    function test_onlyTheFactoryAppoints() public {
        vm.expectRevert(abi.encodeWithSelector(Leases.NotFactory.selector, alice));
        vm.prank(alice);
        registry.appointRegistrar(acme, alice);
    }

    function test_factoryIsSetOnceByTheOwner() public {
        XNHNSRegistry fresh = new NFTLD(oracle, 1 days).registry();
        vm.expectRevert(abi.encodeWithSelector(Leases.NotNftldOwner.selector, alice));
        vm.prank(alice);
        fresh.setSubdomainFactory(address(factory));

        vm.startPrank(admin);
        vm.expectRevert(abi.encodeWithSelector(Leases.FactoryHasNoCode.selector, bob));
        fresh.setSubdomainFactory(bob);
        vm.expectRevert(abi.encodeWithSelector(Leases.FactoryAlreadySet.selector, factory));
        registry.setSubdomainFactory(address(resolver));
    }
}
