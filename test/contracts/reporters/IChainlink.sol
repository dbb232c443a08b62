// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OperatorInterface} from "@chainlink/contracts/src/v0.8/operatorforwarder/interfaces/OperatorInterface.sol";
import {LinkTokenInterface} from "@chainlink/contracts/src/v0.8/shared/interfaces/LinkTokenInterface.sol";

// solhint-disable one-contract-per-file
// Chainlink's contracts are built by another compiler, so the tests know them only through these.

interface ILinkToken is LinkTokenInterface {
    function grantMintRole(address minter) external;
    function mint(address account, uint256 amount) external;
}

interface IOperator is OperatorInterface {
    function setAuthorizedSenders(address[] calldata senders) external;
}

interface IKeystoneForwarder {
    function setConfig(uint32 donId, uint32 configVersion, uint8 f, address[] calldata signers) external;
    function report(address receiver, bytes calldata rawReport, bytes calldata context, bytes[] calldata signatures)
        external;
}
