// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {INameResolver} from "../../../contracts/resolver/INameResolver.sol";
import {ProfileRecords} from "../../../contracts/resolver/ProfileRecords.sol";
import {NamesFixture} from "../registry/NamesFixture.sol";

contract ProfileRecordsTest is NamesFixture {
    function testFuzz_text(string calldata key, string calldata value) public {
        vm.expectEmit(address(resolver));
        emit ProfileRecords.TextChanged(acme, key, key, value);
        vm.prank(alice);
        resolver.setText(acme, key, value);
        assertEq(resolver.text(acme, key), value);
        assertEq(resolver.text(acme, string.concat(key, "x")), "");
    }

    function test_contenthash() public {
        vm.expectEmit(address(resolver));
        emit ProfileRecords.ContenthashChanged(acme, hex"e30101");
        vm.prank(alice);
        resolver.setContenthash(acme, hex"e30101");
        assertEq(resolver.contenthash(acme), hex"e30101");
    }

    function test_name() public {
        vm.expectEmit(address(resolver));
        emit INameResolver.NameChanged(acme, "acme");
        vm.prank(alice);
        resolver.setName(acme, "acme");
        assertEq(resolver.name(acme), "acme");
    }

    function test_supportsTheInterfaceIdsOfTheEips() public view {
        bytes4[9] memory ids = [
            bytes4(0x01ffc9a7), // ERC-165
            0x3b3b57de, // EIP-137
            0x691f3431, // EIP-181
            0x59d1d43c, // EIP-634
            0xa8fa5682, // EIP-1185
            0xbc1c58d1, // EIP-1577
            0xf1cb7e06, // EIP-2304
            0xac9650d8, // multicall
            0xd700ff33 // recordVersions
        ];
        for (uint256 i = 0; i < ids.length; ++i) {
            assertTrue(resolver.supportsInterface(ids[i]));
        }
        assertFalse(resolver.supportsInterface(0xffffffff));
        assertFalse(resolver.supportsInterface(0x9061b923));
    }
}
