// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {HandshakeVerifier} from "../../../contracts/handshake/HandshakeVerifier.sol";
import {Ascii} from "../../../contracts/handshake/names/Ascii.sol";
import {Reason, Verdict} from "../../../contracts/handshake/names/Verdict.sol";
import {Kind, Report, Status} from "../../../contracts/oracle/Report.sol";
import {VerifierFixture} from "./VerifierFixture.sol";

/// @dev One case a rule. `differential.test.ts` compares thousands more with `core`.
contract VerifierRecordsTest is VerifierFixture {
    bytes internal constant DS = hex"0012340d0202aabb";
    bytes internal constant LOWER = "0x70997970c51812dc3a010c7d01b50e0d17dc79c8";

    function test_aResourceMayBeEmptyButNotOfAnotherVersion() public view {
        assertResource("", Reason.NsMissing);
        assertResource(hex"00", Reason.NsMissing);
        assertResource(bytes.concat(hex"01", OUR_NS), Reason.ResourceUndecodable);
    }

    function test_anUnknownTypeEndsTheRecords() public view {
        assertBesideOurs(bytes.concat(hex"07", txt(CLAIM)), Reason.TxtMissing);
    }

    function test_aRecordCutAnywhereIsUndecodable() public view {
        bytes[7] memory records = [
            DS,
            "\x01\x02ns\x00",
            hex"02007f000001",
            bytes.concat(hex"03c002", bytes16(0)),
            hex"047f000001",
            bytes.concat(hex"05", bytes16(0)),
            hex"0602016100"
        ];
        for (uint256 i; i < records.length; ++i) {
            assertBesideOurs(records[i], Reason.TxtMissing);
            bytes memory cut;
            for (uint256 j; j < records[i].length - 1; ++j) {
                cut = bytes.concat(cut, records[i][j]);
                assertBesideOurs(cut, Reason.ResourceUndecodable);
            }
        }
    }

    function test_hostsMayBeCompressed() public view {
        assertBesideOurs(hex"01c002", Reason.TxtMissing);
        assertBesideOurs(hex"010161c02d", Reason.NsConflict);
        assertResource(bytes.concat(hex"0001c005", OUR_NS), Reason.TxtMissing);
    }

    function test_pointersMayNotLoopOrLeave() public view {
        assertResource(hex"0001c002", Reason.ResourceUndecodable);
        assertResource(hex"00010161c002", Reason.ResourceUndecodable);
        assertResource(hex"0001ffff", Reason.ResourceUndecodable);
        assertResource(hex"00018000", Reason.ResourceUndecodable);
    }

    function test_aHostMayHaveTenPointers() public view {
        bytes memory hops = hex"07c007c009c00bc00dc00fc011c013c015c017c000";
        assertResource(bytes.concat(hex"0001c007", hops), Reason.NsMissing);
        assertResource(bytes.concat(hex"0001c005", hops), Reason.ResourceUndecodable);
    }

    function test_aHostMayHave255Bytes() public view {
        bytes memory label = bytes.concat(hex"3f", new bytes(63));
        assertResource(bytes.concat(hex"0001", label, label, label, hex"3e", new bytes(63)), Reason.NsMissing);
        assertResource(bytes.concat(hex"0001", label, label, label, label, hex"00"), Reason.ResourceUndecodable);
    }

    function test_onlyHip5TargetsConflictWithOurs() public view {
        assertBesideOurs("\x01\x01a\x03ETH\x00", Reason.NsConflict);
        assertBesideOurs("\x02\x01_\x00\x7f\x00\x00\x01", Reason.NsConflict);
        assertBesideOurs("\x01\x07_synth\x00\x00", Reason.NsConflict);
        assertBesideOurs("\x01\x01a\x06_Synth\x00", Reason.TxtMissing);
        assertBesideOurs("\x01\x04eth\x00\x00", Reason.TxtMissing);
        assertBesideOurs("\x01\x03eth\x03com\x00", Reason.TxtMissing);
    }

    function test_ourTargetIsExactlyTwoLabels() public view {
        bytes memory registry = "\x2a0X36FC69F0983E536D1787CC83F481581F22CCA2A1";
        assertResource(bytes.concat(hex"0001", registry, "\x04_ETH\x00"), Reason.TxtMissing);
        assertResource(bytes.concat(hex"0001", registry, "\x03eth\x00"), Reason.NsElsewhere);
        assertResource(bytes.concat(hex"0001", registry, "\x05_eth\x00\x00"), Reason.NsElsewhere);
        assertResource(bytes.concat(hex"0001", registry, "\x01a\x04_eth\x00"), Reason.NsElsewhere);
        assertResource(bytes.concat(hex"00012a", LOWER, "\x04_eth\x00"), Reason.NsElsewhere);
    }

    function test_aClaimMayBeWrittenLoosely() public view {
        assertText(bytes.concat("\t XNHNS  =\r", LOWER, "\n"), Reason.TxtOnChain);
        assertText(bytes.concat(hex"2022", CLAIM, hex"2022"), Reason.TxtOnChain);
        assertText(bytes.concat(hex"27", CLAIM, hex"27"), Reason.TxtOnChain);
        assertText("xnhns=0X70997970C51812DC3A010C7D01B50E0D17DC79C8", Reason.TxtOnChain);
        assertText(bytes.concat(CLAIM, "._ETH."), Reason.TxtOnChain);
        assertBesideOurs(bytes.concat("\x06\x03\x06xnhns=\x00\x2a", LOWER), Reason.TxtOnChain);
    }

    function test_otherTextIsNoClaim() public view {
        assertText(hex"22", Reason.TxtMissing);
        assertText("xnhns", Reason.TxtMissing);
        assertText(bytes.concat("xnhns\t=", LOWER), Reason.TxtMissing);
        assertText(bytes.concat(hex"22", CLAIM, hex"27"), Reason.TxtMissing);
        assertText(bytes.concat(CLAIM, "._arb-1"), Reason.TxtMissing);
    }

    function test_malformedClaims() public view {
        assertText("xnhns=", Reason.TxtMalformed);
        assertText("xnhns=0x70997970c51812dc3a010c7d01b50e0d17dc79c", Reason.TxtMalformed);
        assertText(bytes.concat("xnhns=", LOWER, "0"), Reason.TxtMalformed);
        assertText("xnhns=0x70997970c51812dc3a010c7d01b50e0d17dc79cg", Reason.TxtMalformed);
        assertText("xnhns=0070997970c51812dc3a010c7d01b50e0d17dc79c8", Reason.TxtMalformed);
        assertText("xnhns=0x70997970C51812dc3A010C7d01b50e0d17dc79c8", Reason.TxtMalformed);
        assertText("xnhns=0x0000000000000000000000000000000000000000", Reason.TxtMalformed);
        assertText(bytes.concat(CLAIM, "._."), Reason.TxtMalformed);
        assertText(bytes.concat(CLAIM, "._eth.."), Reason.TxtMalformed);
    }

    function test_validClaimsMustAgree() public view {
        assertBesideOurs(
            bytes.concat(txt(CLAIM), txt("xnhns=?"), txt(bytes.concat("xnhns=", LOWER))), Reason.TxtOnChain
        );
        bytes memory other = txt("xnhns=0x1111111111111111111111111111111111111111");
        assertBesideOurs(bytes.concat(txt(CLAIM), other), Reason.TxtConflict);
    }

    function test_theZoneIsNeededOnlyWithADsANameserverAndNoClaim() public view {
        assertBesideOurs(bytes.concat(DS, hex"047f000001"), Reason.NeedsZone);
        assertBesideOurs(bytes.concat(DS, "\x01\x02ns\x00", txt("xnhns=?")), Reason.TxtMalformed);
    }

    function test_aNameThatNeedsItsZoneIsLeftToTheReporters() public {
        bytes memory proof = publish(stateOf(bytes.concat(hex"00", OUR_NS, DS, "\x01\x02ns\x00"), REGISTERED, ""));
        vm.expectRevert(abi.encodeWithSelector(HandshakeVerifier.NeedsReporters.selector, TLD));
        verifier.judge(TLD, Kind.Verify, proof);
        assertTrue(Report.status(verifier.judge(TLD, Kind.Snitch, proof)) == Status.Here);
    }

    /// @dev Bad bytes are a verdict, and what lies in memory after them plays no part in it.
    function testFuzz_noBytesRevertOrAreReadPastTheirEnd(uint8 recordType, bytes memory rest) public view {
        bytes memory resource = bytes.concat(hex"00", OUR_NS, bytes1(recordType % 7), rest);
        (Reason reason,) = judge(resource);
        bytes memory followed = bytes.concat(resource, hex"016100", txt(CLAIM));
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            mstore(followed, mload(resource))
        }
        (Reason again,) = judge(followed);
        assertEq(uint8(again), uint8(reason));
    }

    function test_lowerCaseChangesOnlyLetters() public pure {
        for (uint256 char; char < 256; ++char) {
            bytes1 expected = bytes1(uint8(char >= 0x41 && char <= 0x5a ? char + 32 : char));
            assertEq(Ascii.lowerWord(abi.encodePacked(uint8(char), "A"), 0, 1), bytes32(expected));
        }
    }

    function judge(bytes memory resource) internal view returns (Reason, address) {
        bytes32 registry = Ascii.fingerprint(bytes(vm.toString(verifier.registry())), 0, 42);
        return Verdict.judge(resource, Verdict.Destination(registry, Ascii.fingerprint("eth", 0, 3)), Kind.Verify);
    }

    function assertResource(bytes memory resource, Reason expected) internal view {
        (Reason reason, address owner) = judge(resource);
        assertEq(uint8(reason), uint8(expected), vm.toString(resource));
        assertEq(owner, expected == Reason.TxtOnChain ? OWNER : address(0));
    }

    function assertBesideOurs(bytes memory records, Reason expected) internal view {
        assertResource(bytes.concat(hex"00", OUR_NS, records), expected);
    }

    function assertText(bytes memory text, Reason expected) internal view {
        assertBesideOurs(txt(text), expected);
    }
}
