// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {Nodes} from "../registry/Nodes.sol";

/// @title Names in DNS wire form: each label after its length, then a zero
/// @dev As in ENS, a label may be longer than DNS's 63 bytes, and there is no compression.
library WireName {
    uint256 internal constant MAX_LENGTH = 255;

    /// @dev The name that starts at `offset` of a longer one.
    struct Suffix {
        uint256 offset;
        bytes32 node;
    }

    /// @dev Named as ENS clients expect.
    error DNSDecodingFailed(bytes dns);

    /// @return list The name itself, then each ancestor up to the TLD. Empty for the root.
    function suffixes(bytes memory name) internal pure returns (Suffix[] memory list) {
        if (name.length > MAX_LENGTH) revert DNSDecodingFailed(name);
        uint256 count = 0;
        uint256 end = 0;
        for (; end < name.length && name[end] != 0; end = _next(name, end)) {
            ++count;
        }
        if (end + 1 != name.length) revert DNSDecodingFailed(name);

        list = new Suffix[](count);
        for (uint256 i = 1; i < count; ++i) {
            list[i].offset = _next(name, list[i - 1].offset);
        }
        bytes32 node = Nodes.ROOT;
        for (uint256 i = count; i > 0; --i) {
            uint256 offset = list[i - 1].offset;
            node = Nodes.child(node, keccak256(Bytes.slice(name, offset + 1, _next(name, offset))));
            list[i - 1].node = node;
        }
    }

    /// @return name Empty if `dotted` is too long or has an empty label.
    function fromDotted(string memory dotted) internal pure returns (bytes memory name) {
        name = abi.encodePacked(".", dotted, hex"00");
        // This also keeps every label's length within its one byte.
        if (name.length > MAX_LENGTH) return "";
        uint256 labelEnd = name.length - 1;
        for (uint256 start = labelEnd; start > 0; --start) {
            if (name[start - 1] != ".") continue;
            if (start == labelEnd) return "";
            name[start - 1] = bytes1(uint8(labelEnd - start));
            labelEnd = start - 1;
        }
    }

    function _next(bytes memory name, uint256 offset) private pure returns (uint256) {
        return offset + 1 + uint8(name[offset]);
    }
}
