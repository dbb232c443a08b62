// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";

/// @title The allow-list of registrars
/// @dev A registrar keeps its index for good, so that a delisted one can still burn and snitch on its tokens.
abstract contract RegistrarList is Ownable2Step {
    struct Listing {
        bool known;
        bool listed;
        uint16 index;
    }

    /// @notice How many registrars were ever listed.
    uint16 public registrarCount;
    /// @notice Each registrar that was ever listed, in order from 0.
    mapping(uint16 index => address registrar) public registrarAt;
    /// @notice Whether a registrar was ever listed, whether it is now, and its index.
    mapping(address registrar => Listing) public listingOf;

    event RegistrarSet(address indexed registrar, bool listed);

    error NotAContract(address account);
    error RegistrarNotListed(address registrar);

    /// @notice Lists or delists a registrar. Delisting stops its verifying, minting and inbound migration.
    function setRegistrar(address registrar, bool listed) external onlyOwner {
        Listing storage listing = listingOf[registrar];
        if (!listing.known) {
            if (!listed) revert RegistrarNotListed(registrar);
            if (registrar.code.length == 0) revert NotAContract(registrar);
            listing.known = true;
            listing.index = registrarCount++;
            registrarAt[listing.index] = registrar;
        }
        listing.listed = listed;
        emit RegistrarSet(registrar, listed);
    }
}
