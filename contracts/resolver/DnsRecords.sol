// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {Nodes} from "../registry/Nodes.sol";
import {Punycode} from "../unicode/Punycode.sol";
import {Utf8} from "../unicode/Utf8.sol";
import {RecordSets} from "./RecordSets.sol";
import {ResolverBase} from "./ResolverBase.sol";
import {WireName} from "./WireName.sol";

/// @title DNS records (EIP-1185)
/// @notice Stricter than the EIP: a record must be of class IN and named at or under its node. Names are filed in
/// lower case. Record data is not inspected. A Unicode label's node under a TLD also takes records for that label's
/// punycode, since Fingertip looks there.
abstract contract DnsRecords is ResolverBase {
    struct Entry {
        uint256 setCount;
        mapping(uint16 resource => bytes) sets;
    }

    struct Zone {
        uint256 version;
        mapping(uint256 version => mapping(bytes32 nameHash => Entry)) entries;
    }

    mapping(bytes32 key => Zone) private _zones;

    event DNSRecordChanged(bytes32 indexed node, bytes name, uint16 resource, bytes record);
    event DNSRecordDeleted(bytes32 indexed node, bytes name, uint16 resource);
    event DNSZoneCleared(bytes32 indexed node);

    error DnsNameOutsideZone(bytes32 node, bytes name);

    /// @notice Replaces each RRset that `data` mentions. A record with no data deletes its RRset.
    /// @param data Uncompressed resource records in wire form: at most 8 KiB and 64 RRsets.
    function setDNSRecords(bytes32 node, bytes calldata data) external {
        Zone storage zone = _zones[_keyToWrite(node)];
        (RecordSets.RecordSet[] memory sets, uint256 count) = RecordSets.parse(data);
        bytes32 apex = node;
        for (uint256 i = 0; i < count; ++i) {
            apex = _requireWithin(sets[i].name, apex, node);
            _store(node, zone.entries[zone.version][sets[i].nameHash], sets[i]);
        }
    }

    /// @notice Removes the node's DNS records, and no others.
    function clearDNSZone(bytes32 node) external {
        ++_zones[_keyToWrite(node)].version;
        emit DNSZoneCleared(node);
    }

    /// @param nameHash keccak256 of the name in lower-case wire form.
    /// @return The RRset's records in wire form, or nothing.
    function dnsRecord(bytes32 node, bytes32 nameHash, uint16 resource) external view returns (bytes memory) {
        return _entry(node, nameHash).sets[resource];
    }

    /// @notice Whether the name has a record of any type.
    function hasDNSRecords(bytes32 node, bytes32 nameHash) external view returns (bool) {
        return _entry(node, nameHash).setCount != 0;
    }

    function supportsInterface(bytes4 interfaceId) public view virtual override returns (bool) {
        return interfaceId == this.dnsRecord.selector || super.supportsInterface(interfaceId);
    }

    function _store(bytes32 node, Entry storage entry, RecordSets.RecordSet memory set) private {
        if (entry.sets[set.resource].length != 0) --entry.setCount;
        entry.sets[set.resource] = set.records;
        if (set.records.length == 0) {
            emit DNSRecordDeleted(node, set.name, set.resource);
        } else {
            ++entry.setCount;
            emit DNSRecordChanged(node, set.name, set.resource, set.records);
        }
    }

    function _entry(bytes32 node, bytes32 nameHash) private view returns (Entry storage) {
        Zone storage zone = _zones[_keyToRead(node)];
        return zone.entries[zone.version][nameHash];
    }

    /// @return The `apex` for the next name: the same, or the punycode name that `node` is the Unicode form of. So one
    /// update decodes one label at most.
    function _requireWithin(bytes memory wireName, bytes32 apex, bytes32 node) private pure returns (bytes32) {
        (bytes32[] memory nodes, uint256[] memory offsets) = WireName.suffixes(wireName);
        uint256 count = nodes.length;
        for (uint256 i = count; i > 0; --i) {
            if (nodes[i - 1] == apex || nodes[i - 1] == node) return apex;
        }
        if (count > 1 && apex == node) {
            bytes32 label = _unicodeHash(Bytes.slice(wireName, offsets[count - 2] + 1, offsets[count - 1]));
            if (label != 0 && Nodes.child(nodes[count - 1], label) == node) return nodes[count - 2];
        }
        revert DnsNameOutsideZone(node, wireName);
    }

    /// @dev Zero unless `label` is the punycode of text that is not all ASCII.
    function _unicodeHash(bytes memory label) private pure returns (bytes32) {
        if (label[label.length - 1] == "-") return 0;
        for (uint256 i; i < label.length; ++i) {
            bytes1 char = label[i];
            if ((char < "a" || char > "z") && (char < "0" || char > "9") && char != "-" && char != "_") return 0;
        }
        uint256[] memory text = Punycode.decode(label);
        bytes memory utf8 = Utf8.encodeAll(text);
        return utf8.length > text.length ? keccak256(utf8) : bytes32(0);
    }
}
