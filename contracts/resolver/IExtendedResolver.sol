// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title A resolver that also answers for the names beneath its own (ENSIP-10)
interface IExtendedResolver {
    function resolve(bytes calldata name, bytes calldata data) external view returns (bytes memory);
}
