// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title What the oracle calls on the registrar that opened a snitch request, once that request closes
interface ISnitchSettler {
    /// @notice Applies the request's outcome. Does nothing if no open snitch waits for it, as after a proof.
    function onSnitchDecided(bytes32 node, uint40 requestId) external;
}
