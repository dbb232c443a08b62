// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SubdomainFactory} from "../../../contracts/subdomains/SubdomainFactory.sol";
import {SubdomainRegistrar} from "../../../contracts/subdomains/SubdomainRegistrar.sol";
import {NamesFixture} from "../registry/NamesFixture.sol";

/// @dev Alice sells names under `acme`: a year costs 3 ether for one character, 2 for two and 1 for more.
abstract contract SubdomainFixture is NamesFixture {
    uint64 internal constant YEAR = 365 days;
    uint64 internal constant GRACE = 90 days;
    bytes32 internal constant SECRET = keccak256("secret");

    SubdomainFactory internal factory;
    SubdomainRegistrar internal shop;
    uint128[] internal prices = [3 ether, 2 ether, 1 ether];

    function setUp() public virtual override {
        super.setUp();
        factory = new SubdomainFactory(registry, resolver);
        vm.prank(admin);
        registry.setSubdomainFactory(address(factory));
        vm.prank(alice);
        shop = factory.open(acme, prices);
    }

    function commitAndWait(string memory label, address owner) internal returns (bytes32 commitment) {
        commitment = shop.makeCommitment(label, owner, YEAR, SECRET);
        shop.commit(commitment);
        skip(1 minutes);
    }

    /// @dev For a label of three characters or more.
    function reveal(string memory label, address owner, uint256 value) internal returns (bytes32) {
        vm.prank(owner);
        return shop.register{value: value}(label, owner, YEAR, SECRET, 1 ether);
    }

    function buy(string memory label, address owner) internal returns (bytes32) {
        commitAndWait(label, owner);
        return reveal(label, owner, 1 ether);
    }

    function expectInactive() internal {
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.RegistrarInactive.selector, acme, 0));
    }
}
