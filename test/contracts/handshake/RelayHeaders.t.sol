// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {HandshakeRelay} from "../../../contracts/handshake/HandshakeRelay.sol";
import {RelayFixture} from "./RelayFixture.sol";

contract RelayHeadersTest is RelayFixture {
    function test_followsABatch() public {
        (Mined memory tip, bytes memory headers) = grow(genesis, 7, "a");
        vm.expectEmit();
        emit HandshakeRelay.TipChanged(7, tip.hash);
        relay.submit(1, headers);
        assertTip(7);
    }

    function test_skipsHeadersThatItHas() public {
        feed(genesis, 6, "a");
        vm.recordLogs();
        feed(genesis, 3, "a");
        assertEq(vm.getRecordedLogs().length, 0);
        assertTip(6);
        feed(genesis, 8, "a");
        assertTip(8);
    }

    function test_refusesPartsOfHeaders() public {
        uint8[3] memory lengths = [0, 235, 237];
        for (uint256 i; i < lengths.length; ++i) {
            vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.InvalidHeadersLength.selector, lengths[i]));
            relay.submit(1, new bytes(lengths[i]));
        }
    }

    function test_refusesAHeaderAtAnotherHeight() public {
        (Mined memory first,) = grow(genesis, 1, "a");
        for (uint32 height; height <= 2; height += 2) {
            vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.UnknownParent.selector, height, genesis.hash));
            relay.submit(height, first.raw);
        }
    }

    function test_refusesABrokenLink() public {
        (Mined memory first,) = grow(genesis, 1, "a");
        vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.BrokenLink.selector, 2, genesis.hash));
        relay.submit(1, bytes.concat(first.raw, first.raw));
    }

    function test_refusesTooLittleWork() public {
        (bytes memory raw, bytes32 hash) = miner.mine(genesis.hash, START + 1, 0, EASIEST, false);
        vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.InsufficientWork.selector, 1, hash, EASIEST));
        relay.submit(1, raw);
    }

    function test_refusesAnEasierOrHarderTarget() public {
        expectWrongDifficulty(child(genesis, START + 1, 0, 0x2100ffff), 0x2100ffff, EASIEST);
        expectWrongDifficulty(child(genesis, START + 1, 0, 0x203fffff), 0x203fffff, EASIEST);
    }

    function test_timeMustPassTheMedianOfEleven() public {
        Mined memory tip = feed(genesis, 20, "a");
        expectTooEarly(child(tip, START + 15, 0, EASIEST));
        submit(child(tip, START + 16, 0, EASIEST));
        assertTip(21);
    }

    function test_nearGenesisTheMedianIsOfWhatThereIs() public {
        expectTooEarly(child(genesis, START, 0, EASIEST));
        Mined memory tip = feed(genesis, 3, "a");
        expectTooEarly(child(tip, START + 2, 0, EASIEST));
        submit(child(tip, START + 3, 0, EASIEST));
        assertTip(4);
    }

    function test_aForkIsHeldToItsOwnMedian() public {
        feed(genesis, 3, "a");
        Mined memory late = submit(child(genesis, START + 900, 0, EASIEST));
        expectTooEarly(child(late, START + 800, 0, EASIEST));
    }

    function test_timeMayBeTwoHoursAhead() public {
        uint64 limit = uint64(block.timestamp + 2 hours);
        Mined memory header = child(genesis, limit + 1, 0, EASIEST);
        vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.TimeTooLate.selector, 1, limit + 1));
        submit(header);
        submit(child(genesis, limit, 0, EASIEST));
        assertTip(1);
    }

    /// @dev Blocks a second apart ask for the greatest step, four times the work.
    function test_retargetsFromBlock147() public {
        network.retargets = true;
        deploy(genesis, genesis);
        Mined memory tip = feed(genesis, 146, "a");
        expectWrongDifficulty(child(tip, tip.time + 1201, 0, EASIEST), EASIEST, 0x201fffff);
        submit(child(tip, tip.time + 1, 0, 0x201fffff));
        assertTip(147);
    }

    function test_onTestnetALateBlockIsEasyAndMoreWorkBeatsMoreBlocks() public {
        (network.retargets, network.resetsTarget) = (true, true);
        deploy(genesis, genesis);
        Mined memory base = feed(genesis, 146, "a");
        expectWrongDifficulty(child(base, base.time + 1200, 0, EASIEST), EASIEST, 0x201fffff);
        Mined memory easy = base;
        for (uint256 i; i < 3; ++i) {
            easy = submit(child(easy, easy.time + 1201, 0, EASIEST));
        }
        assertTip(149);
        submit(child(base, base.time + 1, 0, 0x201fffff));
        assertTip(147);
    }

    function expectWrongDifficulty(Mined memory header, uint32 bits, uint32 expected) internal {
        vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.WrongDifficulty.selector, header.height, bits, expected));
        submit(header);
    }

    function expectTooEarly(Mined memory header) internal {
        vm.expectRevert(abi.encodeWithSelector(HandshakeRelay.TimeTooEarly.selector, header.height, header.time));
        submit(header);
    }
}
