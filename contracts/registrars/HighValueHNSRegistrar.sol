// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC4626} from "@openzeppelin/contracts/interfaces/IERC4626.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {NFTLD} from "../token/NFTLD.sol";
import {BaseRegistrar} from "./BaseRegistrar.sol";
import {IDepositAdapter} from "./IDepositAdapter.sol";

/// @title A registrar that invests each deposit in an ERC-4626 vault
/// @notice Its units are the vault's shares, so each deposit gains or loses on its own. It trusts the vault with
/// the value of deposits and not to call back in. If the vault cannot pay, each exit has a twin that pays in shares.
contract HighValueHNSRegistrar is BaseRegistrar {
    using SafeERC20 for IERC4626;

    /// @notice A deposit is refused if its shares are at once worth less than this percentage of it.
    uint256 public constant MIN_ENTRY_PERCENT = 99;

    IDepositAdapter public immutable adapter;
    IERC4626 public immutable vault;

    error UnexpectedEther(address sender);
    error VaultShortchanged(uint256 paid, uint256 worth);

    constructor(NFTLD nftld_, address fund_, uint256 minimumDeposit_, uint256 snitchBond_, IDepositAdapter adapter_)
        BaseRegistrar(nftld_, fund_, minimumDeposit_, snitchBond_)
    {
        adapter = adapter_;
        vault = adapter_.vault();
    }

    receive() external payable {
        if (msg.sender != address(adapter)) revert UnexpectedEther(msg.sender);
    }

    /// @notice As `unregister`, paid in the vault's shares.
    function unregisterForShares(bytes32 node) external nonReentrant {
        vault.safeTransfer(msg.sender, _takeToken(node));
    }

    /// @notice As `withdrawDeposit`, paid in the vault's shares.
    function withdrawDepositAsShares(bytes32 node) external nonReentrant {
        vault.safeTransfer(msg.sender, _takePending(node));
    }

    /// @notice As `withdraw`, with what came from deposits paid in the vault's shares, and bonds in ether.
    function withdrawAsShares() external nonReentrant {
        (uint256 amount, uint256 units) = _takeCredit(msg.sender);
        if (units > 0) vault.safeTransfer(msg.sender, units);
        if (amount > 0) Address.sendValue(payable(msg.sender), amount);
    }

    /// @notice What a number of the vault's shares is worth, in wei.
    function valueOf(uint256 units) public view override returns (uint256) {
        return vault.convertToAssets(units);
    }

    function _invest(uint256 amount) internal override returns (uint96 units) {
        uint256 held = vault.balanceOf(address(this));
        adapter.deposit{value: amount}();
        units = SafeCast.toUint96(vault.balanceOf(address(this)) - held);
        // Stops a donation to the vault from rounding a deposit away.
        uint256 worth = valueOf(units);
        if (worth * 100 < amount * MIN_ENTRY_PERCENT) revert VaultShortchanged(amount, worth);
    }

    function _divest(uint256 units) internal override returns (uint256 amount) {
        if (units == 0) return 0;
        uint256 held = address(this).balance;
        vault.forceApprove(address(adapter), units);
        adapter.redeem(units);
        return address(this).balance - held;
    }
}
