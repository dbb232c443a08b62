// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC4626} from "@openzeppelin/contracts/interfaces/IERC4626.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {IDepositAdapter} from "./IDepositAdapter.sol";
import {IWrappedEther} from "./IWrappedEther.sol";

/// @title The deposit adapter for an ERC-4626 vault over wrapped ether
/// @dev It holds nothing between calls and acts only on its caller's shares, so anyone may call it.
contract ERC4626DepositAdapter is IDepositAdapter {
    /// @inheritdoc IDepositAdapter
    IERC4626 public immutable vault;
    IWrappedEther public immutable wrappedEther;

    error UnexpectedEther(address sender);

    constructor(IERC4626 vault_) {
        vault = vault_;
        wrappedEther = IWrappedEther(vault_.asset());
    }

    receive() external payable {
        if (msg.sender != address(wrappedEther)) revert UnexpectedEther(msg.sender);
    }

    /// @inheritdoc IDepositAdapter
    function deposit() external payable {
        wrappedEther.deposit{value: msg.value}();
        SafeERC20.forceApprove(wrappedEther, address(vault), msg.value);
        vault.deposit(msg.value, msg.sender);
    }

    /// @inheritdoc IDepositAdapter
    function redeem(uint256 shares) external {
        uint256 amount = vault.redeem(shares, address(this), msg.sender);
        wrappedEther.withdraw(amount);
        Address.sendValue(payable(msg.sender), amount);
    }
}
