// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title What the oracle calls on the registrar that opened a snitch request, once that request closes
interface ISnitchSettler {
    /// @notice Applies the outcome of the open snitch on `node`, or, with none by its deadline, returns the bond.
    function settleSnitch(bytes32 node) external;
}
