// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ResolverBase} from "../../../contracts/resolver/ResolverBase.sol";
import {NamesFixture} from "../registry/NamesFixture.sol";

/// @dev Each rule is tried on every kind of record, written through `multicall`.
contract RecordAccessTest is NamesFixture {
    bytes private constant APEX = "\x04acme\x00";

    function test_ownerWrites() public {
        _writeAllAs(alice);
        _assertAll(true);
    }

    function test_registryOperatorWrites() public {
        vm.prank(alice);
        registry.setApprovalForAll(bob, true);
        _writeAllAs(bob);
        _assertAll(true);
    }

    function test_delegateWritesOneNodeUntilRevoked() public {
        bytes32 www = assign(acme, "www", alice);
        vm.expectEmit(address(resolver));
        emit ResolverBase.Approved(alice, acme, bob, true);
        vm.prank(alice);
        resolver.approve(acme, bob, true);
        assertTrue(resolver.isApprovedFor(alice, acme, bob));
        _writeAllAs(bob);
        _assertAll(true);

        expectRefused(www, bob);
        resolver.setAddr(www, bob);
        expectRefused(acme, bob);
        resolver.approve(acme, carol, true);

        vm.prank(alice);
        resolver.approve(acme, bob, false);
        expectRefused(acme, bob);
        resolver.setAddr(acme, bob);
    }

    function test_othersWriteNothing() public {
        bytes[] memory writes = _writes();
        bytes[] memory one = new bytes[](1);
        for (uint256 i = 0; i < writes.length; ++i) {
            one[0] = writes[i];
            expectRefused(acme, bob);
            resolver.multicall(one);
        }
        expectRefused(acme, bob);
        resolver.clearRecords(acme);
        expectRefused(acme, bob);
        resolver.clearDNSZone(acme);
    }

    function test_clearRecords() public {
        _writeAllAs(alice);
        vm.expectEmit(address(resolver));
        emit ResolverBase.VersionChanged(acme, 1);
        vm.prank(alice);
        resolver.clearRecords(acme);
        assertEq(resolver.recordVersions(acme), 1);
        _assertAll(false);
    }

    function test_recordsComeAndGoWithTheToken() public {
        _writeAllAs(alice);
        burn(acme);
        _assertAll(false);
        mint("acme", alice);
        _assertAll(true);
        mint("acme", bob);
        _assertAll(false);
    }

    function _writeAllAs(address caller) private {
        vm.prank(caller);
        resolver.multicall(_writes());
    }

    function _writes() private view returns (bytes[] memory calls) {
        calls = new bytes[](6);
        calls[0] = abi.encodeWithSignature("setAddr(bytes32,address)", acme, carol);
        calls[1] = abi.encodeWithSignature("setAddr(bytes32,uint256,bytes)", acme, 0, hex"01");
        calls[2] = abi.encodeCall(resolver.setText, (acme, "url", "x"));
        calls[3] = abi.encodeCall(resolver.setContenthash, (acme, hex"e301"));
        calls[4] = abi.encodeCall(resolver.setName, (acme, "acme"));
        calls[5] = abi.encodeCall(resolver.setDNSRecords, (acme, bytes.concat(APEX, hex"000100010000003c0004c0000201")));
    }

    function _assertAll(bool present) private view {
        assertEq(resolver.addr(acme) != address(0), present);
        assertEq(resolver.addr(acme, 0).length != 0, present);
        assertEq(bytes(resolver.text(acme, "url")).length != 0, present);
        assertEq(resolver.contenthash(acme).length != 0, present);
        assertEq(bytes(resolver.name(acme)).length != 0, present);
        assertEq(resolver.dnsRecord(acme, keccak256(APEX), 1).length != 0, present);
        assertEq(resolver.hasDNSRecords(acme, keccak256(APEX)), present);
    }
}
