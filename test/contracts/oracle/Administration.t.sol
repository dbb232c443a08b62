// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Pausable} from "@openzeppelin/contracts/utils/Pausable.sol";
import {IProofVerifier} from "../../../contracts/oracle/IProofVerifier.sol";
import {RegistrarList} from "../../../contracts/oracle/RegistrarList.sol";
import {Kind} from "../../../contracts/oracle/Report.sol";
import {ReporterSet} from "../../../contracts/oracle/ReporterSet.sol";
import {RequestBook} from "../../../contracts/oracle/RequestBook.sol";
import {XNHNSOracle} from "../../../contracts/oracle/XNHNSOracle.sol";
import {OracleFixture} from "./OracleFixture.sol";

contract AdministrationTest is OracleFixture {
    function test_OnlyTheOwnerAdministers() public {
        bytes[7] memory calls = [
            abi.encodeCall(oracle.setReporters, (new address[](1), 1)),
            abi.encodeCall(oracle.setRegistrar, (address(registrar), false)),
            abi.encodeCall(oracle.setRequestFee, (1)),
            abi.encodeCall(oracle.setVerifier, (IProofVerifier(address(0)))),
            abi.encodeCall(oracle.voidRecord, (NODE)),
            abi.encodeCall(oracle.pause, ()),
            abi.encodeCall(oracle.unpause, ())
        ];
        for (uint256 i; i < calls.length; ++i) {
            (, bytes memory reason) = address(oracle).call(calls[i]);
            assertEq(reason, abi.encodeWithSelector(Ownable.OwnableUnauthorizedAccount.selector, address(this)));
        }
    }

    function test_OwnershipMovesInTwoSteps() public {
        vm.prank(admin);
        oracle.transferOwnership(bob);
        assertEq(nftld.owner(), admin);
        vm.prank(bob);
        oracle.acceptOwnership();
        assertEq(nftld.owner(), bob);
    }

    function test_TheThresholdIsAMajorityOfAtMostFifteen() public {
        vm.startPrank(admin);
        for (uint8 count; count <= 15; ++count) {
            vm.expectRevert(abi.encodeWithSelector(ReporterSet.ThresholdNotAMajority.selector, count / 2, count));
            oracle.setReporters(_accounts(count), count / 2);
            vm.expectRevert(abi.encodeWithSelector(ReporterSet.ThresholdNotAMajority.selector, count + 1, count));
            oracle.setReporters(_accounts(count), count + 1);
            if (count > 0) oracle.setReporters(_accounts(count), count / 2 + 1);
        }
        vm.expectRevert(abi.encodeWithSelector(ReporterSet.TooManyReporters.selector, 16));
        oracle.setReporters(_accounts(16), 9);
        assertEq(oracle.reporters(), _accounts(15));
        assertEq(oracle.threshold(), 8);
        assertFalse(oracle.isReporter(reporter));
    }

    function test_AReporterIsNeitherZeroNorListedTwice() public {
        vm.expectRevert(abi.encodeWithSelector(ReporterSet.InvalidReporter.selector, address(0)));
        setReporters([reporter, second, address(0)], 3, 2);
        vm.expectRevert(abi.encodeWithSelector(ReporterSet.InvalidReporter.selector, reporter));
        setReporters([reporter, second, reporter], 3, 2);
    }

    function test_RegistrarsAndVerifiersAreContracts() public {
        vm.startPrank(admin);
        vm.expectRevert(abi.encodeWithSelector(RegistrarList.NotAContract.selector, bob));
        oracle.setRegistrar(bob, true);
        vm.expectRevert(abi.encodeWithSelector(RegistrarList.NotAContract.selector, bob));
        oracle.setVerifier(IProofVerifier(bob));
        vm.expectRevert(abi.encodeWithSelector(RegistrarList.RegistrarNotListed.selector, bob));
        oracle.setRegistrar(bob, false);
    }

    function test_ARelistedRegistrarKeepsItsIndex() public {
        vm.startPrank(admin);
        oracle.setRegistrar(address(registrar), false);
        oracle.setRegistrar(address(registrar), true);
        assertEq(oracle.registrarCount(), 1);
        assertEq(oracle.registrarAt(0), address(registrar));
    }

    function test_VoidingClearsTheRecordAndItsHeight() public {
        castVote(reporter, open(Kind.Verify), NODE, owned(bob, type(uint32).max));
        vm.expectEmit(address(oracle));
        emit RequestBook.RecordVoided(NODE);
        vm.prank(admin);
        oracle.voidRecord(NODE);
        assertEq(abi.encode(oracle.getRecord(NODE)), new bytes(6 * 32));
        castVote(reporter, open(Kind.Verify), NODE, owned(alice, 1));
        assertEq(oracle.getTLDOwner(NODE), alice);
    }

    function test_APauseStopsRequestsAndProofsButNotVotes() public {
        uint40 id = open(Kind.Verify);
        vm.prank(admin);
        oracle.pause();
        vm.expectRevert(Pausable.EnforcedPause.selector);
        open(Kind.Snitch);
        vm.expectRevert(Pausable.EnforcedPause.selector);
        oracle.prove("acme", Kind.Verify, "");
        castVote(reporter, id, NODE, owned(alice, 1));
        assertEq(oracle.getTLDOwner(NODE), alice);

        vm.prank(admin);
        oracle.unpause();
        assertEq(open(Kind.Verify), id + 1);
    }

    function test_TheTimeoutIsFromOneSecondToThirtyDays() public {
        vm.expectRevert(abi.encodeWithSelector(XNHNSOracle.InvalidTimeout.selector, 0));
        this.deployOracle(0);
        vm.expectRevert(abi.encodeWithSelector(XNHNSOracle.InvalidTimeout.selector, 30 days + 1));
        this.deployOracle(30 days + 1);
        assertEq(this.deployOracle(30 days).requestTimeout(), 30 days);
    }

    function deployOracle(uint40 timeout) external returns (XNHNSOracle) {
        return new XNHNSOracle(admin, "eth", timeout, 0);
    }

    function _accounts(uint256 count) private pure returns (address[] memory list) {
        list = new address[](count);
        for (uint160 i; i < count; ++i) {
            list[i] = address(0x1000 + i);
        }
    }
}
