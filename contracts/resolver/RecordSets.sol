// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {WireName} from "./WireName.sol";

/// @title Reads uncompressed DNS resource records (RFC 1035, section 3.2.1) into RRsets
library RecordSets {
    uint256 internal constant MAX_BYTES = 16_384;
    uint256 internal constant MAX_SETS = 64;

    uint256 private constant MAX_LABEL_LENGTH = 63;
    uint16 private constant CLASS_IN = 1;
    /// @dev Type, class, TTL and the length of the data.
    uint256 private constant FIXED_FIELDS_LENGTH = 10;

    struct RecordSet {
        /// @dev In wire form and lower case.
        bytes name;
        bytes32 nameHash;
        uint16 resource;
        /// @dev The records as given, joined. Empty to delete the set.
        bytes records;
    }

    error DnsDataTooLong(uint256 length);
    error TooManyDnsRecordSets(uint256 limit);
    error DnsRecordTruncated(uint256 offset);
    /// @notice A compression pointer reads as a length of 192 or more.
    error DnsLabelTooLong(uint256 offset, uint256 length);
    error DnsNameTooLong(uint256 offset);
    error DnsClassNotInternet(uint256 offset, uint16 class);

    /// @dev Records of one name and type form a set wherever they stand. One with no data drops those before it.
    function parse(bytes calldata data) internal pure returns (RecordSet[] memory sets, uint256 count) {
        if (data.length > MAX_BYTES) revert DnsDataTooLong(data.length);
        sets = new RecordSet[](MAX_SETS);
        uint256 offset = 0;
        while (offset < data.length) {
            RecordSet memory next;
            (next, offset) = _readRecord(data, offset);

            uint256 i = 0;
            while (i < count && (sets[i].nameHash != next.nameHash || sets[i].resource != next.resource)) ++i;
            if (i == count) {
                if (++count > MAX_SETS) revert TooManyDnsRecordSets(MAX_SETS);
            } else if (next.records.length != 0) {
                next.records = bytes.concat(sets[i].records, next.records);
            }
            sets[i] = next;
        }
    }

    function _readRecord(bytes calldata data, uint256 start) private pure returns (RecordSet memory set, uint256 end) {
        uint256 nameEnd = _nameEnd(data, start);
        uint256 dataStart = nameEnd + FIXED_FIELDS_LENGTH;
        if (dataStart > data.length) revert DnsRecordTruncated(start);
        uint16 class = _uint16(data, nameEnd + 2);
        if (class != CLASS_IN) revert DnsClassNotInternet(start, class);
        end = dataStart + _uint16(data, dataStart - 2);
        if (end > data.length) revert DnsRecordTruncated(start);

        set.name = _lowerCase(data[start:nameEnd]);
        set.nameHash = keccak256(set.name);
        set.resource = _uint16(data, nameEnd);
        if (end != dataStart) set.records = data[start:end];
    }

    function _nameEnd(bytes calldata data, uint256 start) private pure returns (uint256 end) {
        end = start;
        uint256 length;
        do {
            if (end >= data.length) revert DnsRecordTruncated(start);
            length = uint8(data[end]);
            if (length > MAX_LABEL_LENGTH) revert DnsLabelTooLong(end, length);
            end += 1 + length;
            if (end - start > WireName.MAX_LENGTH) revert DnsNameTooLong(start);
        } while (length != 0);
    }

    /// @dev Length bytes are at most 63, below "A", so they pass unchanged.
    function _lowerCase(bytes memory name) private pure returns (bytes memory) {
        for (uint256 i = 0; i < name.length; ++i) {
            if (name[i] >= "A" && name[i] <= "Z") name[i] |= 0x20;
        }
        return name;
    }

    function _uint16(bytes calldata data, uint256 offset) private pure returns (uint16) {
        return uint16(bytes2(data[offset:offset + 2]));
    }
}
