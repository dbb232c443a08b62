// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {INameResolver} from "./INameResolver.sol";
import {ResolverBase} from "./ResolverBase.sol";

/// @title Text records (EIP-634), the content hash (EIP-1577) and the name (EIP-181). An empty value removes each.
abstract contract ProfileRecords is ResolverBase, INameResolver {
    mapping(bytes32 key => mapping(string textKey => string)) private _texts;
    mapping(bytes32 key => bytes) private _contenthashes;
    mapping(bytes32 key => string) private _names;

    event TextChanged(bytes32 indexed node, string indexed indexedKey, string key, string value);
    event ContenthashChanged(bytes32 indexed node, bytes hash);

    function setText(bytes32 node, string calldata key, string calldata value) external {
        _texts[_keyToWrite(node)][key] = value;
        emit TextChanged(node, key, key, value);
    }

    function setContenthash(bytes32 node, bytes calldata hash) external {
        _contenthashes[_keyToWrite(node)] = hash;
        emit ContenthashChanged(node, hash);
    }

    function setName(bytes32 node, string calldata newName) external {
        _names[_keyToWrite(node)] = newName;
        emit NameChanged(node, newName);
    }

    function text(bytes32 node, string calldata key) external view returns (string memory) {
        return _texts[_keyToRead(node)][key];
    }

    function contenthash(bytes32 node) external view returns (bytes memory) {
        return _contenthashes[_keyToRead(node)];
    }

    function name(bytes32 node) external view returns (string memory) {
        return _names[_keyToRead(node)];
    }

    function supportsInterface(bytes4 interfaceId) public view virtual override returns (bool) {
        return interfaceId == this.text.selector || interfaceId == this.contenthash.selector
            || interfaceId == this.name.selector || super.supportsInterface(interfaceId);
    }
}
