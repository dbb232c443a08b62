// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {
    ChainlinkRequestInterface
} from "@chainlink/contracts/src/v0.8/operatorforwarder/interfaces/ChainlinkRequestInterface.sol";
import {Kind, Report, Source, Status} from "../../../contracts/oracle/Report.sol";
import {ChainlinkReporter} from "../../../contracts/reporters/ChainlinkReporter.sol";
import {ChainlinkFixture} from "./ChainlinkFixture.sol";

contract ChainlinkRoundTripTest is ChainlinkFixture {
    function test_AClaimGoesThroughTheOperatorAndPaysTheNode() public {
        uint40 requestId = verify("alpha");
        Asked memory ask = asked()[0];
        assertEq(ask.id, chainlink.operatorRequestIdOf(requestId));
        assertEq(ask.operator.withdrawable(), 0);

        assertTrue(fulfil(ask, requestId, node, owned(alice, height)));
        vm.prank(alice);
        registrar.register(node);
        assertEq(nftld.ownerOf(uint256(node)), alice);
        assertEq(ask.operator.withdrawable(), PAYMENT);
        assertEq(link.balanceOf(address(chainlink)), FUNDS - PAYMENT);
    }

    function test_TheQuestionIsCborWithoutItsWrapper() public {
        verify("alpha");
        // {"nonce": 1, "kind": "verify", "tld": "alpha"}
        assertEq(asked()[0].question, hex"656e6f6e63651b0000000000000001646b696e646676657269667963746c647805616c706861");
    }

    function test_ASnitchIsSettledByTheAnswer() public {
        uint40 snitchId = mintAndSnitch();
        fulfil(asked()[0], snitchId, node, Report.pack(Status.Gone, Source.Chain, height + 36, address(0)));
        assertFalse(nftld.exists(node));
    }

    function test_TheLongestNameFitsTheListenersGas() public {
        verify("abcdefghijklmnopqrstuvwxyz0123456789abcdefghijklmnopqrstuvwxyz0");
        assertEq(asked()[0].question.length, 33 + 63);
    }

    function test_ARoundTripWritesNoStorageOfTheReporter() public {
        vm.record();
        uint40 requestId = verify("alpha");
        fulfil(asked()[0], requestId, node, owned(alice, height));
        (bytes32[] memory reads, bytes32[] memory writes) = vm.accesses(address(chainlink));
        assertEq(reads.length + writes.length, 0);
    }

    function test_AnswersOutOfOrderLandOnTheirOwnRequests() public {
        (uint40 first, uint40 second) = (verify("alpha"), verify("beta"));
        Asked[] memory asks = asked();
        fulfil(asks[1], second, nodeOf("beta"), owned(bob, height));
        fulfil(asks[0], first, node, owned(alice, height));
        assertEq(oracle.getTLDOwner(node), alice);
        assertEq(oracle.getTLDOwner(nodeOf("beta")), bob);
    }

    function test_AnAnswerCannotNameAnotherRequest() public {
        (uint40 first, uint40 second) = (verify("alpha"), verify("alpha"));
        assertFalse(fulfil(asked()[0], second, node, owned(bob, height)));
        assertTrue(oracle.isOpen(node, first));
        assertTrue(oracle.isOpen(node, second));
    }

    function test_AVerdictOnAnotherTldDoesNotCount() public {
        (uint40 first, uint40 second) = (verify("alpha"), verify("beta"));
        fulfil(asked()[0], first, nodeOf("beta"), owned(bob, height));
        assertTrue(oracle.isOpen(node, first));
        assertTrue(oracle.isOpen(nodeOf("beta"), second));
    }

    function test_AStrangersRequestCannotCallBackIntoTheReporter() public {
        uint40 requestId = verify("alpha");
        address operator = address(asked()[0].operator);
        bytes memory request = abi.encodeCall(
            ChainlinkRequestInterface.oracleRequest,
            (bob, PAYMENT, SPEC_ID, address(chainlink), chainlink.fulfill.selector, requestId, 2, "")
        );
        link.mint(bob, PAYMENT);
        vm.prank(bob);
        link.transferAndCall(operator, PAYMENT, request);

        Asked memory ask = asked()[0];
        ask.requester = address(chainlink);
        assertFalse(fulfil(ask, requestId, node, owned(bob, height)));
        assertTrue(oracle.isOpen(node, requestId));
    }

    function testFuzz_OnlyTheNonceThatWasAskedWithIsTaken(uint64 nonce) public {
        uint40 requestId = verify("alpha");
        vm.assume(nonce != requestId);
        Asked memory ask = asked()[0];
        vm.expectRevert(abi.encodeWithSelector(ChainlinkReporter.NotAskedFor.selector, ask.id, nonce));
        vm.prank(address(ask.operator));
        chainlink.fulfill(ask.id, nonce, node, owned(bob, height));
    }

    function test_OnlyTheOperatorAnswers() public {
        uint40 requestId = verify("alpha");
        bytes32 id = asked()[0].id;
        vm.expectRevert(abi.encodeWithSelector(ChainlinkReporter.NotOperator.selector, nodeKey));
        vm.prank(nodeKey);
        chainlink.fulfill(id, requestId, node, owned(bob, height));
    }

    function test_OnlyTheOracleAsks() public {
        vm.expectRevert(abi.encodeWithSelector(ChainlinkReporter.NotOracle.selector, admin));
        vm.prank(admin);
        chainlink.onRequest(1, node, Kind.Verify, "alpha");
    }
}
