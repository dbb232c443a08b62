// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AddressRecords} from "../../../contracts/resolver/AddressRecords.sol";
import {NamesFixture} from "../registry/NamesFixture.sol";

contract SetAddrTest is NamesFixture {
    uint256 private constant POLYGON = 0x80000000 | 137;

    function test_addressIsCoinType60() public {
        vm.expectEmit(address(resolver));
        emit AddressRecords.AddressChanged(acme, 60, abi.encodePacked(bob));
        vm.expectEmit(address(resolver));
        emit AddressRecords.AddrChanged(acme, bob);
        vm.startPrank(alice);
        resolver.setAddr(acme, bob);
        assertEq(resolver.addr(acme, 60), abi.encodePacked(bob));

        resolver.setAddr(acme, 60, abi.encodePacked(carol));
        assertEq(resolver.addr(acme), carol);
    }

    function test_zeroAddressRemovesTheRecord() public {
        vm.startPrank(alice);
        resolver.setAddr(acme, bob);
        resolver.setAddr(acme, address(0));
        assertEq(resolver.addr(acme, 60), "");
    }

    function test_coinsAreApart() public {
        vm.startPrank(alice);
        resolver.setAddr(acme, 0, hex"0014aabb");
        resolver.setAddr(acme, POLYGON, abi.encodePacked(carol));
        assertEq(resolver.addr(acme, 0), hex"0014aabb");
        assertEq(resolver.addr(acme, POLYGON), abi.encodePacked(carol));
        assertEq(resolver.addr(acme), address(0));
    }

    function testFuzz_refusesAnEvmAddressOfAnotherLength(uint8 length, bool onEthereum) public {
        vm.assume(length != 0 && length != 20);
        bytes memory value = new bytes(length);
        vm.expectRevert(abi.encodeWithSelector(AddressRecords.InvalidEvmAddress.selector, value));
        vm.prank(alice);
        resolver.setAddr(acme, onEthereum ? 60 : POLYGON, value);
    }
}
