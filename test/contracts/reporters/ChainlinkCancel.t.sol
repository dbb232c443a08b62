// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ChainlinkReporter} from "../../../contracts/reporters/ChainlinkReporter.sol";
import {ChainlinkFixture} from "./ChainlinkFixture.sol";

contract ChainlinkCancelTest is ChainlinkFixture {
    function test_AnyoneBringsBackTheLinkOfEachAttemptThatRanOut() public {
        uint40 requestId = verify("alpha");
        skip(1 hours);
        uint64 retry = askAgainAs(bob, chainlink, requestId);
        Asked[] memory asks = asked();
        skip(TIMEOUT);

        vm.expectEmit(address(chainlink));
        emit ChainlinkReporter.Cancelled(requestId, requestId);
        vm.prank(carol);
        chainlink.cancel(node, requestId, asks[0].expiration);
        assertEq(link.balanceOf(address(chainlink)), FUNDS);
        chainlink.cancel(node, retry, asks[1].expiration);
        assertEq(link.balanceOf(address(chainlink)), FUNDS + PAYMENT);

        vm.expectRevert("Params do not match request ID");
        chainlink.cancel(node, requestId, asks[0].expiration);
    }

    function test_ASlowAnswerCannotBeCancelledUpToTheDeadline() public {
        uint40 requestId = verify("alpha");
        Asked memory ask = asked()[0];
        skip(TIMEOUT);
        expectNotRunOut(node, requestId, ask.expiration);
        // Under another node the request is unknown, and has a deadline of zero.
        expectNotRunOut(nodeOf("beta"), requestId, ask.expiration);

        fulfil(ask, requestId, node, owned(alice, height));
        assertEq(oracle.getTLDOwner(node), alice);
    }

    function test_ANodeThatAnsweredKeepsItsPay() public {
        uint40 requestId = verify("alpha");
        Asked memory ask = asked()[0];
        fulfil(ask, requestId, node, owned(alice, height));
        skip(TIMEOUT + 1);
        vm.expectRevert("Params do not match request ID");
        chainlink.cancel(node, requestId, ask.expiration);
    }

    function expectNotRunOut(bytes32 tldNode, uint40 requestId, uint256 expiration) private {
        vm.expectRevert(abi.encodeWithSelector(ChainlinkReporter.RequestNotRunOut.selector, tldNode, requestId));
        chainlink.cancel(tldNode, requestId, expiration);
    }
}
