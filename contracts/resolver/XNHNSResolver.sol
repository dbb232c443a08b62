// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Multicall} from "@openzeppelin/contracts/utils/Multicall.sol";
import {XNHNSRegistry} from "../registry/XNHNSRegistry.sol";
import {AddressRecords} from "./AddressRecords.sol";
import {DnsRecords} from "./DnsRecords.sol";
import {ProfileRecords} from "./ProfileRecords.sol";
import {ResolverBase} from "./ResolverBase.sol";

/// @title The resolver that any name in the registry may use
contract XNHNSResolver is AddressRecords, ProfileRecords, DnsRecords, Multicall {
    constructor(XNHNSRegistry registry_) ResolverBase(registry_) {}

    function supportsInterface(bytes4 interfaceId)
        public
        view
        override(AddressRecords, ProfileRecords, DnsRecords)
        returns (bool)
    {
        return interfaceId == this.multicall.selector || super.supportsInterface(interfaceId);
    }
}
