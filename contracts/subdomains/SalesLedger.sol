// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";

/// @title Takes payments, and keeps each account's income until it is withdrawn
/// @dev Ether is sent only after the books are final, so re-entering gains nothing.
abstract contract SalesLedger {
    /// @notice Income, and overpayment that could not be returned. It stays the account's whatever befalls the TLD.
    mapping(address account => uint256) public creditOf;

    event Credited(address indexed account, uint256 amount);
    event Withdrawn(address indexed account, address recipient, uint256 amount);

    error PriceAboveLimit(uint256 price, uint256 maxPrice);
    error InsufficientPayment(uint256 paid, uint256 price);
    error NothingToWithdraw(address account);
    error InvalidRecipient(address recipient);
    error PaymentFailed(address recipient, uint256 amount);

    function withdraw() external {
        _withdraw(msg.sender, msg.sender);
    }

    /// @notice Anyone may pay an account its own credit.
    function withdrawFor(address account) external {
        _withdraw(account, account);
    }

    /// @notice For a caller that cannot receive ether itself.
    function withdrawTo(address recipient) external {
        if (recipient == address(0)) revert InvalidRecipient(recipient);
        _withdraw(msg.sender, recipient);
    }

    function _charge(address payee, uint256 price, uint256 maxPrice) internal {
        if (price > maxPrice) revert PriceAboveLimit(price, maxPrice);
        if (msg.value < price) revert InsufficientPayment(msg.value, price);
        _credit(payee, price);
    }

    function _returnChange(uint256 price) internal {
        uint256 change = msg.value - price;
        if (change != 0 && !LowLevelCall.callNoReturn(msg.sender, change, "")) _credit(msg.sender, change);
    }

    function _credit(address account, uint256 amount) private {
        creditOf[account] += amount;
        emit Credited(account, amount);
    }

    function _withdraw(address account, address recipient) private {
        uint256 amount = creditOf[account];
        if (amount == 0) revert NothingToWithdraw(account);
        creditOf[account] = 0;
        emit Withdrawn(account, recipient, amount);
        if (!LowLevelCall.callNoReturn(recipient, amount, "")) revert PaymentFailed(recipient, amount);
    }
}
