// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Kind} from "./Report.sol";

/// @title Turns a Handshake proof into a verdict, with no reporter
interface IProofVerifier {
    /// @notice Reverts, with the cause, unless `proof` decides the question against the newest confirmed root.
    /// @param tld A valid Handshake name. The caller checks that.
    /// @return report The verdict, packed as in `Report`.
    function judge(string calldata tld, Kind kind, bytes calldata proof) external view returns (bytes32 report);
}
