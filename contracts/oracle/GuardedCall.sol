// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title A call whose failure must not stop the caller
library GuardedCall {
    /// @dev Covers the call's own cost, a cold account included.
    uint256 private constant CALL_OVERHEAD = 10_000;

    error InsufficientGas(uint256 available, uint256 needed);

    /// @notice Calls `target` with at most `gasLimit`, and copies nothing back.
    /// @dev A failure is passed over only if the callee had its whole limit. Otherwise the sender, or a gas
    /// estimate, could make it fail by sending too little gas.
    function attempt(address target, bytes memory data, uint256 gasLimit) internal returns (bool success) {
        uint256 available = gasleft();
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            success := call(gasLimit, target, 0, add(data, 0x20), mload(data), 0, 0)
        }
        if (success) return true;
        uint256 needed = gasLimit * 64 / 63 + CALL_OVERHEAD;
        if (available < needed) revert InsufficientGas(available, needed);
    }
}
