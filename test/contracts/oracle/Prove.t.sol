// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IProofVerifier} from "../../../contracts/oracle/IProofVerifier.sol";
import {Kind, Status} from "../../../contracts/oracle/Report.sol";
import {TldName} from "../../../contracts/oracle/TldName.sol";
import {XNHNSOracle} from "../../../contracts/oracle/XNHNSOracle.sol";
import {StandInVerifier} from "../support/StandInVerifier.sol";
import {OracleFixture} from "./OracleFixture.sol";

contract ProveTest is OracleFixture {
    function setUp() public override {
        super.setUp();
        StandInVerifier verifier = new StandInVerifier();
        vm.prank(admin);
        oracle.setVerifier(verifier);
    }

    function test_AnyoneSettlesANameWithNoVoteAndNoFee() public {
        vm.prank(admin);
        oracle.setRequestFee(0.01 ether);
        vm.expectEmit(address(oracle));
        emit XNHNSOracle.RequestProven(1, NODE, Kind.Verify, "acme", address(this));
        _prove(owned(alice, 37));
        assertEq(oracle.getTLDOwner(NODE), alice);
        assertEq(oracle.nameOf(NODE), "acme");
        assertFalse(oracle.isOpen(NODE, 1));
    }

    function test_EvidenceThatIsExactlyOneTimeoutOldIsNotTakenForNew() public {
        skip(1 days);
        uint256 signedAt = vm.getBlockTimestamp() - oracle.requestTimeout();
        for (uint256 time = signedAt - 1; time <= signedAt + 1; ++time) {
            bytes memory accepted = abi.encode(owned(alice, 37), time);
            vm.mockCall(address(oracle.verifier()), abi.encodePacked(IProofVerifier.accept.selector), accepted);
            _prove(owned(alice, 37));
            assertEq(oracle.askedAt(NODE), time == signedAt ? time - 1 : time);
        }
    }

    function test_TheOwnerTurnsProofsOff() public {
        vm.prank(admin);
        oracle.setVerifier(IProofVerifier(address(0)));
        vm.expectRevert(XNHNSOracle.ProofsAreOff.selector);
        _prove(owned(alice, 37));
    }

    function test_ABadNameProofOrReportIsRefused() public {
        vm.expectRevert(abi.encodeWithSelector(TldName.InvalidTld.selector, "A"));
        oracle.prove("A", Kind.Verify, abi.encode(gone(1)));
        vm.expectRevert(StandInVerifier.BadProof.selector);
        oracle.prove("acme", Kind.Verify, "");
        vm.expectRevert(abi.encodeWithSelector(XNHNSOracle.MalformedReport.selector, owned(alice, 1)));
        oracle.prove("acme", Kind.Snitch, abi.encode(owned(alice, 1)));
    }

    function test_AProofMustReachTheRecordedHeight() public {
        castVote(reporter, open(Kind.Verify), NODE, owned(alice, 37));
        vm.expectRevert(abi.encodeWithSelector(XNHNSOracle.BelowRecordedHeight.selector, 36, 37));
        _prove(owned(bob, 36));
        _prove(owned(bob, 37));
        assertEq(oracle.getTLDOwner(NODE), bob);
    }

    function test_OneReporterCannotMoveTheHeightThatAProofMustReach() public {
        useTwoOfThree();
        uint32[2] memory lies = [1, uint32(1e9)];
        for (uint256 i; i < 2; ++i) {
            uint40 id = open(Kind.Verify);
            castVote(third, id, NODE, owned(alice, lies[i]));
            castVote(reporter, id, NODE, owned(alice, 73));
            castVote(second, id, NODE, owned(alice, 73));
        }
        vm.expectRevert(abi.encodeWithSelector(XNHNSOracle.BelowRecordedHeight.selector, 37, 73));
        _prove(gone(37));
        _prove(gone(109));
        assertTrue(oracle.getRecord(NODE).status == Status.Gone);
    }

    function _prove(bytes32 report) private {
        oracle.prove("acme", Kind.Verify, abi.encode(report));
    }
}
