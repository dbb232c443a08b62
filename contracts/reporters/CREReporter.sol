// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {Vote, XNHNSOracle} from "../oracle/XNHNSOracle.sol";
import {ReporterContract} from "./ReporterContract.sol";

/// @title A Chainlink Runtime Environment workflow's seat at the oracle
/// @notice It trusts the forwarder, the DONs that the forwarder knows, and one workflow, for that one vote.
contract CREReporter is ReporterContract, ERC165 {
    /// @dev Workflow id (32 bytes), name (10), owner (20). The report id that follows is not used.
    uint256 private constant OWNER_OFFSET = 42;
    uint256 private constant METADATA_LENGTH = 62;

    address public immutable forwarder;
    address public immutable workflowOwner;
    /// @notice A hash over the workflow's code and configuration, so each update of either changes it.
    bytes32 public workflowId;

    event WorkflowIdSet(bytes32 workflowId);

    error NotForwarder(address caller);
    error MetadataTooShort(uint256 length);
    error WrongWorkflow(bytes32 workflowId, address workflowOwner);
    error WrongDestination(uint256 chainId, address reporter);

    constructor(XNHNSOracle oracle_, address forwarder_, bytes32 workflowId_, address workflowOwner_)
        ReporterContract(oracle_)
    {
        _requireContract(forwarder_);
        if (workflowOwner_ == address(0)) revert ZeroAddress();
        (forwarder, workflowOwner, workflowId) = (forwarder_, workflowOwner_, workflowId_);
        emit WorkflowIdSet(workflowId_);
    }

    /// @notice Casts a workflow's votes. One that does not count is passed over, as in `XNHNSOracle.vote`.
    /// @dev A DON signs neither the chain nor the receiver, and anyone may hand its report to a forwarder. So the
    /// report names both, and the receiver fixes the oracle.
    /// @param report `abi.encode(uint256 chainId, address reporter, Vote[] votes)`.
    function onReport(bytes calldata metadata, bytes calldata report) external {
        if (msg.sender != forwarder) revert NotForwarder(msg.sender);
        if (metadata.length < METADATA_LENGTH) revert MetadataTooShort(metadata.length);
        (bytes32 id, address owner) = (bytes32(metadata), address(bytes20(metadata[OWNER_OFFSET:])));
        if (id != workflowId || owner != workflowOwner) revert WrongWorkflow(id, owner);

        (uint256 chainId, address reporter, Vote[] memory votes) = abi.decode(report, (uint256, address, Vote[]));
        if (chainId != block.chainid || reporter != address(this)) revert WrongDestination(chainId, reporter);
        oracle.vote(votes);
    }

    function setWorkflowId(bytes32 newWorkflowId) external onlyOwner {
        workflowId = newWorkflowId;
        emit WorkflowIdSet(newWorkflowId);
    }

    /// @dev The forwarder probes for Chainlink's `IReceiver`, whose only function is `onReport`.
    function supportsInterface(bytes4 interfaceId) public view override returns (bool) {
        return interfaceId == this.onReport.selector || super.supportsInterface(interfaceId);
    }
}
