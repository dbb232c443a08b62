// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The labels that a subdomain registrar sells: host names (RFC 1123) in lower case
/// @dev No underscore, which keeps `_dmarc` and its kin for the TLD's holder.
library Labels {
    uint256 private constant MAX_LENGTH = 63;

    function isValid(string calldata label) internal pure returns (bool) {
        bytes calldata text = bytes(label);
        if (text.length == 0 || text.length > MAX_LENGTH) return false;
        if (text[0] == "-" || text[text.length - 1] == "-") return false;
        for (uint256 i = 0; i < text.length; ++i) {
            bytes1 char = text[i];
            if ((char < "a" || char > "z") && (char < "0" || char > "9") && char != "-") return false;
        }
        return true;
    }
}
