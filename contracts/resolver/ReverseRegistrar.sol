// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {IENS} from "../registry/IENS.sol";
import {Nodes} from "../registry/Nodes.sol";
import {INameResolver} from "./INameResolver.sol";

/// @title Gives each account its node under `addr.reverse` (EIP-181), and resolves the names set through it
/// @notice An account may claim any name. Clients believe it only if that name resolves back to the account.
/// @dev Deployed by the registry. It is its own default resolver, so it needs no owner and no set-up.
contract ReverseRegistrar is INameResolver, ERC165 {
    uint256 private constant MAX_NAME_LENGTH = 255;

    IENS public immutable registry;

    /// @inheritdoc INameResolver
    mapping(bytes32 node => string) public name;

    event ReverseClaimed(address indexed addr, bytes32 indexed node);

    error NameTooLong(uint256 length);

    constructor(IENS registry_) {
        registry = registry_;
    }

    /// @notice Sets the caller's primary name. An empty name removes it.
    function setName(string calldata newName) external returns (bytes32 reverseNode) {
        if (bytes(newName).length > MAX_NAME_LENGTH) revert NameTooLong(bytes(newName).length);
        reverseNode = claimWithResolver(msg.sender, address(this));
        name[reverseNode] = newName;
        emit NameChanged(reverseNode, newName);
    }

    /// @notice Gives the caller's reverse node to `owner`, and leaves its resolver as it is.
    function claim(address owner) external returns (bytes32 reverseNode) {
        reverseNode = registry.setSubnodeOwner(Nodes.ADDR_REVERSE, _labelhash(msg.sender), owner);
        emit ReverseClaimed(msg.sender, reverseNode);
    }

    function defaultResolver() external view returns (address) {
        return address(this);
    }

    /// @notice Gives the caller's reverse node to `owner`, and sets its resolver.
    function claimWithResolver(address owner, address resolver) public returns (bytes32 reverseNode) {
        bytes32 label = _labelhash(msg.sender);
        reverseNode = Nodes.child(Nodes.ADDR_REVERSE, label);
        emit ReverseClaimed(msg.sender, reverseNode);
        registry.setSubnodeRecord(Nodes.ADDR_REVERSE, label, owner, resolver, 0);
    }

    function supportsInterface(bytes4 interfaceId) public view override returns (bool) {
        return interfaceId == type(INameResolver).interfaceId || super.supportsInterface(interfaceId);
    }

    /// @notice The reverse node of `account`.
    function node(address account) public pure returns (bytes32) {
        return Nodes.child(Nodes.ADDR_REVERSE, _labelhash(account));
    }

    function _labelhash(address account) private pure returns (bytes32) {
        return keccak256(Nodes.reverseLabel(account));
    }
}
