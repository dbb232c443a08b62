// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";

/// @title What a registrar owes each account, and how it pays
/// @notice Deposits are counted in units: wei, unless a registrar invests them. Bonds are always in wei.
/// @dev Nobody is paid in another's transaction, so no recipient can block anyone but itself.
abstract contract CreditLedger is ReentrancyGuardTransient {
    struct Credit {
        uint128 amount;
        uint128 units;
    }

    /// @notice An account's credit: `amount` wei from bonds, and `units` from deposits.
    mapping(address account => Credit) public credits;

    event Credited(address indexed account, uint256 amount, uint256 units);
    event CreditWithdrawn(address indexed account, uint256 amount, uint256 units);

    error NoCredit(address account);
    error ZeroAddress();

    /// @notice Pays the caller's credit.
    function withdraw() external {
        _withdraw(msg.sender, msg.sender);
    }

    /// @notice Pays an account's credit to that account. Anyone may call it.
    function withdrawFor(address account) external {
        _withdraw(account, account);
    }

    /// @notice Pays the caller's credit to another address, for a caller that cannot take ether.
    function withdrawTo(address recipient) external {
        if (recipient == address(0)) revert ZeroAddress();
        _withdraw(msg.sender, recipient);
    }

    /// @notice What an account can withdraw now, in wei.
    function creditOf(address account) public view virtual returns (uint256) {
        return credits[account].amount + valueOf(credits[account].units);
    }

    /// @notice What a number of deposit units is worth, in wei.
    function valueOf(uint256 units) public view virtual returns (uint256) {
        return units;
    }

    function _credit(address account, uint256 amount, uint256 units) internal {
        Credit storage credit = credits[account];
        credit.amount += SafeCast.toUint128(amount);
        credit.units += SafeCast.toUint128(units);
        emit Credited(account, amount, units);
    }

    function _takeCredit(address account) internal virtual returns (uint256 amount, uint256 units) {
        (amount, units) = (credits[account].amount, credits[account].units);
        if (amount == 0 && units == 0) revert NoCredit(account);
        delete credits[account];
        emit CreditWithdrawn(account, amount, units);
    }

    /// @dev Turns ether that this contract holds into units.
    function _invest(uint256 amount) internal virtual returns (uint96 units) {
        return SafeCast.toUint96(amount);
    }

    /// @dev Turns units into ether that this contract holds.
    function _divest(uint256 units) internal virtual returns (uint256 amount) {
        return units;
    }

    function _withdraw(address account, address recipient) private nonReentrant {
        (uint256 amount, uint256 units) = _takeCredit(account);
        Address.sendValue(payable(recipient), amount + _divest(units));
    }
}
