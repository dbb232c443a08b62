// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC4626} from "@openzeppelin/contracts/interfaces/IERC4626.sol";

/// @title Moves ether into and out of a vault for its caller, who keeps the shares
interface IDepositAdapter {
    /// @notice Invests the value. The shares go to the caller.
    function deposit() external payable;

    /// @notice Redeems shares that the caller has approved, and sends the caller the ether.
    function redeem(uint256 shares) external;

    function vault() external view returns (IERC4626);
}
