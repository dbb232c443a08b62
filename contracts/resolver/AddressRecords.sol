// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {CoinTypes} from "./CoinTypes.sol";
import {ResolverBase} from "./ResolverBase.sol";

/// @title Addresses (EIP-137) on any chain (EIP-2304)
abstract contract AddressRecords is ResolverBase {
    mapping(bytes32 key => mapping(uint256 coinType => bytes)) private _addresses;

    event AddrChanged(bytes32 indexed node, address a);
    event AddressChanged(bytes32 indexed node, uint256 coinType, bytes newAddress);

    error InvalidEvmAddress(bytes value);

    /// @notice Sets the address for coin type 60. The zero address removes it.
    function setAddr(bytes32 node, address account) external {
        setAddr(node, CoinTypes.ETH, account == address(0) ? bytes("") : abi.encodePacked(account));
    }

    function addr(bytes32 node) external view returns (address) {
        return address(bytes20(addr(node, CoinTypes.ETH)));
    }

    /// @param value The address in its chain's binary form. Empty removes it.
    function setAddr(bytes32 node, uint256 coinType, bytes memory value) public {
        if (CoinTypes.isEvm(coinType) && value.length != 0 && value.length != 20) revert InvalidEvmAddress(value);
        _addresses[_keyToWrite(node)][coinType] = value;
        emit AddressChanged(node, coinType, value);
        if (coinType == CoinTypes.ETH) emit AddrChanged(node, address(bytes20(value)));
    }

    function addr(bytes32 node, uint256 coinType) public view returns (bytes memory) {
        return _addresses[_keyToRead(node)][coinType];
    }

    function supportsInterface(bytes4 interfaceId) public view virtual override returns (bool) {
        return interfaceId == CoinTypes.ADDR_SELECTOR || interfaceId == CoinTypes.COIN_ADDR_SELECTOR
            || super.supportsInterface(interfaceId);
    }
}
