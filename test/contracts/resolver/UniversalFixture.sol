// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IExtendedResolver} from "../../../contracts/resolver/IExtendedResolver.sol";
import {UniversalResolver} from "../../../contracts/resolver/UniversalResolver.sol";
import {NamesFixture} from "../registry/NamesFixture.sol";

/// @dev A stand-in for a user's own wildcard resolver: it gives one answer to every question.
contract WildcardResolver is IExtendedResolver {
    bytes private _answer;

    constructor(bytes memory answer) {
        _answer = answer;
    }

    function resolve(bytes calldata, bytes calldata) external view returns (bytes memory) {
        return _answer;
    }

    function supportsInterface(bytes4 interfaceId) external pure returns (bool) {
        return interfaceId == 0x9061b923;
    }
}

/// @dev `bob.acme` resolves to Bob.
abstract contract UniversalFixture is NamesFixture {
    bytes internal constant BOB = "\x03bob\x04acme\x00";

    UniversalResolver internal universal;
    bytes32 internal node;

    function setUp() public virtual override {
        super.setUp();
        universal = new UniversalResolver(registry);
        node = assign(acme, "bob", bob);
    }

    function useWildcard(bytes32 name, bytes memory answer) internal {
        address wildcard = address(new WildcardResolver(answer));
        vm.prank(registry.owner(name));
        registry.setResolver(name, wildcard);
    }
}
