// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The coin types of EVM chains (SLIP-44, ENSIP-11)
library CoinTypes {
    uint256 internal constant ETH = 60;

    /// @dev `addr(bytes32)`, of EIP-137.
    bytes4 internal constant ADDR_SELECTOR = 0x3b3b57de;
    /// @dev `addr(bytes32,uint256)`, of EIP-2304.
    bytes4 internal constant COIN_ADDR_SELECTOR = 0xf1cb7e06;

    /// @dev Any EVM chain but Ethereum has the coin type `0x80000000 | chainId`.
    function isEvm(uint256 coinType) internal pure returns (bool) {
        return coinType == ETH || coinType >> 31 == 1;
    }
}
