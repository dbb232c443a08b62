// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC20, IERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC4626} from "@openzeppelin/contracts/token/ERC20/extensions/ERC4626.sol";

/// @title OpenZeppelin's ERC-4626 vault, unchanged. It gains whatever is sent to it.
contract DevnetVault is ERC4626 {
    constructor(IERC20 asset_) ERC20("Devnet Vault", "vWETH") ERC4626(asset_) {}
}
