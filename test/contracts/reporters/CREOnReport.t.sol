// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Report, Source, Status} from "../../../contracts/oracle/Report.sol";
import {Vote, XNHNSOracle} from "../../../contracts/oracle/XNHNSOracle.sol";
import {CREReporter} from "../../../contracts/reporters/CREReporter.sol";
import {Fixture} from "../support/Fixture.sol";
import {IKeystoneForwarder} from "./IChainlink.sol";

/// @dev Reports go through Chainlink's real KeystoneForwarder, signed by two of a DON's four keys.
contract CREOnReportTest is Fixture {
    bytes32 private constant WORKFLOW = keccak256("workflow");

    bytes32 private node = nodeOf("alpha");
    IKeystoneForwarder private forwarder;
    CREReporter private cre;
    uint256 private executions;

    function setUp() public override {
        super.setUp();
        forwarder = IKeystoneForwarder(deployCode(".build/chainlink/out/KeystoneForwarder.sol/KeystoneForwarder.json"));
        address[] memory signers = new address[](4);
        for (uint256 i; i < signers.length; ++i) {
            signers[i] = vm.addr(i + 1);
        }
        forwarder.setConfig(1, 1, 1, signers);
        cre = new CREReporter(oracle, address(forwarder), WORKFLOW, carol);
        address[] memory reporters = new address[](1);
        reporters[0] = address(cre);
        vm.prank(admin);
        oracle.setReporters(reporters, 1);
        vm.prank(alice);
        registrar.verify{value: MINIMUM}("alpha");
    }

    function test_OneBadVoteDoesNotSinkItsBatch() public {
        vm.prank(bob);
        registrar.verify{value: MINIMUM}("beta");
        Vote[] memory votes = new Vote[](3);
        (votes[0], votes[1], votes[2]) = (owned(1, node, alice), owned(9, node, bob), owned(2, nodeOf("beta"), bob));
        deliver(WORKFLOW, abi.encode(block.chainid, cre, votes));
        assertEq(oracle.getTLDOwner(node), alice);
        assertEq(oracle.getTLDOwner(nodeOf("beta")), bob);
    }

    function test_ASnitchIsSettledByTheReport() public {
        deliver(WORKFLOW, naming(alice));
        vm.prank(alice);
        registrar.register(node);
        vm.prank(bob);
        registrar.snitchOn{value: BOND}("alpha");
        Vote[] memory votes = new Vote[](1);
        votes[0] = Vote(2, node, Report.pack(Status.Gone, Source.Chain, height + 36, address(0)));
        deliver(WORKFLOW, abi.encode(block.chainid, cre, votes));
        assertFalse(nftld.exists(node));
    }

    function test_AReportDeliveredAgainChangesNothing() public {
        deliver(WORKFLOW, naming(alice));
        vm.prank(alice);
        uint40 newer = registrar.verify("alpha");
        deliver(WORKFLOW, naming(alice));
        assertTrue(oracle.isOpen(node, newer));
    }

    function test_AfterAnUpdateOnlyTheNewWorkflowCounts() public {
        vm.expectEmit(address(cre));
        emit CREReporter.WorkflowIdSet("updated");
        vm.prank(admin);
        cre.setWorkflowId("updated");
        deliver(WORKFLOW, naming(bob));
        deliver("updated", naming(alice));
        assertEq(oracle.getTLDOwner(node), alice);
    }

    function test_OnlyTheForwarderDelivers() public {
        vm.expectRevert(abi.encodeWithSelector(CREReporter.NotForwarder.selector, carol));
        vm.prank(carol);
        cre.onReport(metadata(WORKFLOW, carol), naming(bob));
    }

    function test_AnotherWorkflowOrOwnerIsRefused() public {
        bytes4 wrong = CREReporter.WrongWorkflow.selector;
        expectRefusal(
            cre, metadata("other", carol), naming(bob), abi.encodeWithSelector(wrong, bytes32("other"), carol)
        );
        expectRefusal(cre, metadata(WORKFLOW, bob), naming(bob), abi.encodeWithSelector(wrong, WORKFLOW, bob));
    }

    function test_ShortMetadataIsRefused() public {
        bytes memory refusal = abi.encodeWithSelector(CREReporter.MetadataTooShort.selector, 61);
        expectRefusal(cre, new bytes(61), naming(bob), refusal);
    }

    function test_AReportThatDoesNotDecodeIsRefused() public {
        expectRefusal(cre, metadata(WORKFLOW, carol), abi.encode(block.chainid, cre), "");
    }

    function test_AReportCannotBeReplayedOnAnotherChain() public {
        vm.chainId(1);
        bytes memory report = naming(bob);
        vm.chainId(137);
        bytes memory refusal = abi.encodeWithSelector(CREReporter.WrongDestination.selector, 1, cre);
        expectRefusal(cre, metadata(WORKFLOW, carol), report, refusal);
    }

    function test_AReportCannotBeReplayedAtAnotherOracleOrSeat() public {
        XNHNSOracle[2] memory oracles = [new XNHNSOracle(admin, "matic", TIMEOUT, 0), oracle];
        bytes memory refusal = abi.encodeWithSelector(CREReporter.WrongDestination.selector, block.chainid, cre);
        for (uint256 i; i < oracles.length; ++i) {
            CREReporter other = new CREReporter(oracles[i], address(forwarder), WORKFLOW, carol);
            expectRefusal(other, metadata(WORKFLOW, carol), naming(bob), refusal);
        }
    }

    function deliver(bytes32 workflow, bytes memory report) private {
        bytes memory header = abi.encodePacked(uint8(1), ++executions, uint32(block.timestamp), uint32(1), uint32(1));
        bytes memory raw = bytes.concat(header, metadata(workflow, carol), report);
        bytes[] memory signatures = new bytes[](2);
        for (uint256 i; i < signatures.length; ++i) {
            (uint8 v, bytes32 r, bytes32 s) = vm.sign(i + 1, keccak256(abi.encode(keccak256(raw))));
            signatures[i] = abi.encodePacked(r, s, v - 27);
        }
        forwarder.report(address(cre), raw, "", signatures);
    }

    function expectRefusal(CREReporter target, bytes memory header, bytes memory report, bytes memory refusal) private {
        vm.expectRevert(refusal);
        vm.prank(address(forwarder));
        target.onReport(header, report);
    }

    function naming(address account) private view returns (bytes memory) {
        Vote[] memory votes = new Vote[](1);
        votes[0] = owned(1, node, account);
        return abi.encode(block.chainid, cre, votes);
    }

    function owned(uint40 requestId, bytes32 tldNode, address account) private view returns (Vote memory) {
        return Vote(requestId, tldNode, Report.pack(Status.Owned, Source.Chain, height, account));
    }

    function metadata(bytes32 workflow, address owner) private pure returns (bytes memory) {
        return abi.encodePacked(workflow, bytes10("0123456789"), owner, bytes2(0x0001));
    }
}
