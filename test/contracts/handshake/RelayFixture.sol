// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Test} from "forge-std/Test.sol";
import {HandshakeRelay} from "../../../contracts/handshake/HandshakeRelay.sol";
import {Words} from "../../../contracts/handshake/hash/Words.sol";
import {Difficulty} from "../../../contracts/handshake/headers/Difficulty.sol";
import {Header} from "../../../contracts/handshake/headers/Header.sol";

/// @dev A stand-in for the oracle, of which the relay reads only the owner.
contract OwnedStandIn is Ownable {
    constructor() Ownable(msg.sender) {}
}

/// @dev Mines in a contract of its own, so that the tests compile one copy of the hashes.
contract Miner {
    function mine(bytes32 parent, uint64 time, bytes32 root, uint32 bits, bool valid)
        external
        view
        returns (bytes memory raw, bytes32 hash)
    {
        bytes memory rest = abi.encodePacked(
            littleEndian(time), parent, root, new bytes(124), bytes4(littleEndian(bits)), bytes32(0)
        );
        for (uint32 nonce;; ++nonce) {
            raw = abi.encodePacked(nonce, rest);
            hash = Header.hash(raw);
            if ((uint256(hash) <= Difficulty.toTarget(bits)) == valid) break;
        }
    }

    function littleEndian(uint64 value) public pure returns (bytes8) {
        return bytes8(Words.littleEndian(bytes8(value)));
    }
}

/// @dev A relay on regtest's rules that starts at a genesis block, and real headers for it.
abstract contract RelayFixture is Test {
    struct Mined {
        uint32 height;
        uint64 time;
        bytes32 hash;
        bytes raw;
    }

    uint32 internal constant EASIEST = 0x207fffff;
    uint64 internal constant START = 1_800_000_000;

    Miner internal miner = new Miner();
    Ownable internal oracle = new OwnedStandIn();
    HandshakeRelay.Network internal network = HandshakeRelay.Network(EASIEST, false, false, 5, 5000, 250_000);
    uint32 internal confirmations = 1;
    uint32 internal maxTipAge;
    address[] internal submitters;
    HandshakeRelay internal relay;
    Mined internal genesis;

    function setUp() public virtual {
        vm.warp(START + 30 days);
        (bytes memory raw, bytes32 hash) = miner.mine(0, START, 0, EASIEST, true);
        genesis = Mined(0, START, hash, raw);
        deploy(genesis, genesis);
    }

    function deploy(Mined memory first, Mined memory checkpoint) public {
        HandshakeRelay.Checkpoint memory start =
            HandshakeRelay.Checkpoint(checkpoint.height, checkpoint.hash, first.raw);
        relay = new HandshakeRelay(network, start, confirmations, maxTipAge, oracle, submitters);
    }

    function child(Mined memory parent, uint64 time, bytes32 root, uint32 bits) internal view returns (Mined memory) {
        (bytes memory raw, bytes32 hash) = miner.mine(parent.hash, time, root, bits, true);
        return Mined(parent.height + 1, time, hash, raw);
    }

    /// @dev `count` headers, a second apart. `fork` sets them apart from other children of `parent`.
    function grow(Mined memory parent, uint256 count, string memory fork)
        internal
        view
        returns (Mined memory tip, bytes memory headers)
    {
        tip = parent;
        for (uint256 i; i < count; ++i) {
            tip = child(tip, tip.time + 1, rootAt(fork, tip.height + 1), EASIEST);
            headers = bytes.concat(headers, tip.raw);
        }
    }

    function feed(Mined memory parent, uint256 count, string memory fork) internal returns (Mined memory tip) {
        bytes memory headers;
        (tip, headers) = grow(parent, count, fork);
        relay.submit(parent.height + 1, headers);
    }

    function submit(Mined memory header) internal returns (Mined memory) {
        relay.submit(header.height, header.raw);
        return header;
    }

    function rootAt(string memory fork, uint256 height) internal pure returns (bytes32) {
        return keccak256(abi.encode(fork, height));
    }

    function assertTip(uint32 height) internal view {
        (uint32 tipHeight,,,,) = relay.status();
        assertEq(tipHeight, height, "tip");
    }

    function assertRoot(string memory fork, uint32 height) internal view {
        (bytes32 root, uint32 rootHeight) = relay.confirmedRoot();
        assertEq(rootHeight, height, "root's height");
        assertEq(root, rootAt(fork, height), "root");
    }
}
