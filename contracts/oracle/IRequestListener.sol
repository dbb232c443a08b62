// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Kind} from "./Report.sol";

/// @title A reporter contract that must be told of each new request
/// @dev The oracle finds it through ERC-165 when it becomes a reporter. A failure here blocks no request.
interface IRequestListener {
    function onRequest(uint40 requestId, bytes32 node, Kind kind, string calldata tld) external;
}
