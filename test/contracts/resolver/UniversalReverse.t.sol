// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {UniversalResolver} from "../../../contracts/resolver/UniversalResolver.sol";
import {UniversalFixture} from "./UniversalFixture.sol";

contract UniversalReverseTest is UniversalFixture {
    uint256 private constant POLYGON = 0x80000000 | 137;

    function test_returnsANameThatResolvesBack() public {
        _setName(bob, "bob.acme");
        (string memory primary, address forward, address backward) =
            universal.reverseWithGateways(abi.encodePacked(bob), 60, new string[](0));
        assertEq(primary, "bob.acme");
        assertEq(forward, address(resolver));
        assertEq(backward, address(registry.reverseRegistrar()));
    }

    function test_refusesAnotherAccountsName() public {
        _setName(carol, "bob.acme");
        _expectMismatch("bob.acme", abi.encodePacked(bob));
        _primary(carol, 60);
    }

    function test_checksTheAddressOfTheCoinAskedFor() public {
        _setName(bob, "bob.acme");
        _expectMismatch("bob.acme", "");
        _primary(bob, POLYGON);

        vm.prank(bob);
        resolver.setAddr(node, POLYGON, abi.encodePacked(bob));
        assertEq(_primary(bob, POLYGON), "bob.acme");
    }

    function test_hasNoNameForOtherCoinsOrOnceRemoved() public {
        _setName(bob, "bob.acme");
        assertEq(_primary(bob, 0), "");
        (string memory primary,,) = universal.reverse(abi.encodePacked(bob, hex"00"), 60);
        assertEq(primary, "");
        _setName(bob, "");
        assertEq(_primary(bob, 60), "");
    }

    function test_hasNoNameUnderABurntTld() public {
        _setName(bob, "bob.acme");
        burn(acme);
        vm.expectRevert(abi.encodeWithSelector(UniversalResolver.ResolverNotFound.selector, BOB));
        _primary(bob, 60);
    }

    function test_refusesEmptyLabels() public {
        string[4] memory names = [".", ".acme", "bob..acme", "bob.acme."];
        for (uint256 i = 0; i < names.length; ++i) {
            _setName(bob, names[i]);
            _expectMismatch(names[i], "");
            _primary(bob, 60);
        }
    }

    /// @dev Cut to one byte, this label's length of 259 would read as the 3 of `bob`.
    function test_aLabelsLengthCannotOverflowIntoAnotherName() public {
        string memory name = string.concat("bob\xc3\xbf", string(new bytes(254)), ".acme");
        vm.startPrank(bob);
        resolver.setName(registry.reverseRegistrar().claimWithResolver(bob, address(resolver)), name);
        _expectMismatch(name, "");
        _primary(bob, 60);
    }

    function test_aWildcardOnTheTldReverseAnswersForNobody() public {
        useWildcard(mint("reverse", carol), abi.encode("bob.acme"));
        vm.expectPartialRevert(UniversalResolver.ResolverNotFound.selector);
        _primary(bob, 60);
    }

    function _setName(address account, string memory name) private {
        vm.startPrank(account);
        registry.reverseRegistrar().setName(name);
        vm.stopPrank();
    }

    function _expectMismatch(string memory name, bytes memory found) private {
        vm.expectRevert(abi.encodeWithSelector(UniversalResolver.ReverseAddressMismatch.selector, name, found));
    }

    function _primary(address account, uint256 coinType) private view returns (string memory primary) {
        (primary,,) = universal.reverse(abi.encodePacked(account), coinType);
    }
}
