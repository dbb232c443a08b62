// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Kind, Report, Source, Status} from "../../../contracts/oracle/Report.sol";
import {XNHNSOracle, VoteResult} from "../../../contracts/oracle/XNHNSOracle.sol";
import {Fixture} from "../support/Fixture.sol";

abstract contract OracleFixture is Fixture {
    bytes32 internal constant NODE = keccak256(abi.encode(bytes32(0), keccak256("acme")));

    address internal second = address(0x2222);
    address internal third = address(0x3333);

    function open(Kind kind) internal returns (uint40) {
        vm.prank(address(registrar));
        return oracle.openRequest("acme", kind, alice);
    }

    function owned(address owner, uint32 height_) internal pure returns (bytes32) {
        return Report.pack(Status.Owned, Source.Chain, height_, owner);
    }

    function gone(uint32 height_) internal pure returns (bytes32) {
        return Report.pack(Status.Gone, Source.Chain, height_, address(0));
    }

    /// @dev Votes on `NODE`, and checks the result that the oracle announces.
    function voteExpecting(VoteResult result, address voter, uint40 requestId, bytes32 report) internal {
        vm.expectEmit(address(oracle));
        emit XNHNSOracle.Voted(requestId, voter, report, result);
        castVote(voter, requestId, NODE, report);
    }

    function setReporters(address[3] memory accounts, uint256 count, uint8 threshold) internal {
        address[] memory list = new address[](count);
        for (uint256 i; i < count; ++i) {
            list[i] = accounts[i];
        }
        vm.prank(admin);
        oracle.setReporters(list, threshold);
    }

    function useTwoOfThree() internal {
        setReporters([reporter, second, third], 3, 2);
    }
}
