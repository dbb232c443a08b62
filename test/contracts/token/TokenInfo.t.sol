// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC721Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {Base64} from "@openzeppelin/contracts/utils/Base64.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {Source, Status} from "../../../contracts/oracle/Report.sol";
import {Record} from "../../../contracts/oracle/RequestBook.sol";
import {TokenInfo} from "../../../contracts/token/NFTLD.sol";
import {RegistrarsFixture} from "../registrars/RegistrarsFixture.sol";

contract TokenInfoTest is RegistrarsFixture {
    function test_OneCallTellsABuyerEverything() public {
        mintAt(timeLocked, "acme", alice);
        transfer(alice, bob);
        answer(registrar.verify("acme"), NODE, Status.Gone, address(0));
        uint40 id = snitchAs(carol);

        uint40 time = uint40(block.timestamp);
        TokenInfo memory expected;
        (expected.name, expected.holder, expected.claimant) = ("acme", bob, alice);
        (expected.registrar, expected.lockedUntil) = (address(timeLocked), time + LOCK);
        (expected.deposit, expected.depositUnits) = (MINIMUM, uint96(MINIMUM));
        (expected.snitch, expected.snitchRequestId) = (carol, id);
        expected.record = Record(Status.Gone, Source.Chain, height, address(0), time, 2);
        assertEq(abi.encode(nftld.tokenInfo(NODE)), abi.encode(expected));
    }

    function test_WithNoTokenItTellsOnlyTheNameAndTheRecord() public {
        mint("acme", alice);
        unregister(alice, registrar);
        TokenInfo memory expected;
        (expected.name, expected.record) = (nftld.nameOf(NODE), oracle.getRecord(NODE));
        assertEq(expected.name, "acme");
        assertEq(abi.encode(nftld.tokenInfo(NODE)), abi.encode(expected));
        vm.expectRevert(abi.encodeWithSelector(IERC721Errors.ERC721NonexistentToken.selector, NODE));
        nftld.tokenURI(uint256(NODE));
    }

    function test_TheUriHoldsTheNameAndAPicture() public {
        mint("acme", alice);
        string memory json = _decode(nftld.tokenURI(uint256(NODE)), "data:application/json;base64,");
        assertEq(vm.parseJsonString(json, ".name"), "acme");
        string memory svg = _decode(vm.parseJsonString(json, ".image"), "data:image/svg+xml;base64,");
        assertTrue(vm.contains(svg, ">acme/</text>"));
    }

    function _decode(string memory uri, string memory prefix) private pure returns (string memory) {
        assertEq(vm.indexOf(uri, prefix), 0);
        return string(Base64.decode(string(Bytes.slice(bytes(uri), bytes(prefix).length))));
    }
}
