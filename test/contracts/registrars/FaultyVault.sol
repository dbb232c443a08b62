// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {IWrappedEther} from "../../../contracts/registrars/IWrappedEther.sol";
import {DevnetVault} from "../../../deploy/devnet/contracts/DevnetVault.sol";

/// @dev OpenZeppelin's vault, which a test can make gain, lose or refuse withdrawals.
contract FaultyVault is DevnetVault {
    bool public refuses;

    constructor(IERC20 asset_) DevnetVault(asset_) {}

    function gain() external payable {
        IWrappedEther(asset()).deposit{value: msg.value}();
    }

    function lose(uint256 amount) external {
        SafeERC20.safeTransfer(IERC20(asset()), address(0xdead), amount);
    }

    function refuse(bool refuses_) external {
        refuses = refuses_;
    }

    function maxRedeem(address owner) public view override returns (uint256) {
        return refuses ? 0 : super.maxRedeem(owner);
    }
}
