// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {HandshakeRelay} from "../../../contracts/handshake/HandshakeRelay.sol";
import {Blake2b} from "../../../contracts/handshake/hash/Blake2b.sol";
import {Submitters} from "../../../contracts/handshake/headers/Submitters.sol";
import {RelayFixture} from "./RelayFixture.sol";

/// @dev The constructor, the checkpoint and the allow-list.
contract RelaySetupTest is RelayFixture {
    address internal feeder = makeAddr("feeder");

    function test_refusesAChainWithoutThePrecompile() public {
        vm.mockCall(address(9), bytes(""), bytes(""));
        expectRefusal(abi.encodeWithSelector(Blake2b.Blake2Unavailable.selector));
    }

    function test_refusesImpossibleParameters() public {
        genesis.raw.pop();
        expectRefusal(abi.encodeWithSelector(HandshakeRelay.InvalidHeadersLength.selector, 235));
        confirmations = 0;
        expectRefusal(abi.encodeWithSelector(HandshakeRelay.InvalidRelayParameter.selector, "confirmations"));
        network.treeInterval = 1;
        expectRefusal(abi.encodeWithSelector(HandshakeRelay.InvalidRelayParameter.selector, "treeInterval"));
        network.easiestBits = 0x20800001;
        expectRefusal(abi.encodeWithSelector(HandshakeRelay.InvalidRelayParameter.selector, "easiestBits"));
    }

    function test_refusesAnotherGenesis() public {
        bytes32 hash = genesis.hash;
        genesis.hash = "other";
        expectRefusal(abi.encodeWithSelector(HandshakeRelay.CheckpointMismatch.selector, hash));
    }

    function test_hasNoRootBeforeItReachesTheCheckpoint() public {
        (Mined memory first,) = startAt(14);
        assertEq(relay.firstHeight(), 4);
        Mined memory tip = feed(first, 9, "a");
        vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.NoConfirmedRoot.selector, 13));
        relay.confirmedRoot();
        feed(tip, 1, "a");
        assertRoot("a", 11);
    }

    function test_hasNoRootFromBeforeItsFirstHeader() public {
        confirmations = 10;
        (Mined memory first,) = startAt(14);
        Mined memory tip = feed(first, 10, "a");
        vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.NoConfirmedRoot.selector, 14));
        relay.confirmedRoot();
        feed(tip, 1, "a");
        assertRoot("a", 6);
    }

    function test_noChainPassesTheCheckpointButThroughIt() public {
        (Mined memory first, Mined memory checkpoint) = startAt(14);
        (Mined memory other,) = grow(feed(first, 9, "b"), 1, "b");
        vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.CheckpointMismatch.selector, other.hash));
        submit(other);
        feed(first, 10, "a");
        feed(checkpoint, 2, "a");
        assertRoot("a", 16);
    }

    function test_refusesHeadersFromBeforeItsFirst() public {
        startAt(14);
        (Mined memory early,) = grow(genesis, 1, "a");
        vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.UnknownParent.selector, 1, genesis.hash));
        submit(early);
    }

    function test_onlyListedAccountsSubmitToARestrictedRelay() public {
        submitters.push(feeder);
        deploy(genesis, genesis);
        (Mined memory header,) = grow(genesis, 1, "a");
        vm.expectRevert(abi.encodeWithSelector(Submitters.NotSubmitter.selector, address(this)));
        submit(header);
        vm.prank(feeder);
        submit(header);
        assertTip(1);

        relay.setSubmitter(feeder, false);
        assertFalse(relay.maySubmit(feeder));
        relay.setRestricted(false);
        assertTrue(relay.maySubmit(feeder));
    }

    function test_theListFollowsTheOraclesOwner() public {
        oracle.transferOwnership(feeder);
        bytes memory refusal = abi.encodeWithSelector(Submitters.NotOracleOwner.selector, address(this));
        vm.expectRevert(refusal);
        relay.setRestricted(true);
        vm.expectRevert(refusal);
        relay.setSubmitter(address(this), true);
        vm.prank(feeder);
        relay.setRestricted(true);
        assertFalse(relay.maySubmit(address(this)));
    }

    function startAt(uint32 height) internal returns (Mined memory first, Mined memory checkpoint) {
        (first,) = grow(genesis, height - 10, "a");
        (checkpoint,) = grow(first, 10, "a");
        deploy(first, checkpoint);
    }

    function expectRefusal(bytes memory reason) internal {
        vm.expectRevert(reason);
        this.deploy(genesis, genesis);
    }
}
