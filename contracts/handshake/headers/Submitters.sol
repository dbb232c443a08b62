// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";

/// @title An optional allow-list of header submitters, kept by the oracle's owner
abstract contract Submitters {
    /// @notice The contract whose owner keeps the list, so that the system has one owner.
    Ownable public immutable oracle;
    /// @notice Whether only listed accounts may submit.
    bool public restricted;
    mapping(address account => bool) public isSubmitter;

    event RestrictedSet(bool restricted);
    event SubmitterSet(address indexed account, bool allowed);

    error NotOracleOwner(address account);
    error NotSubmitter(address account);

    modifier onlyOracleOwner() {
        if (msg.sender != oracle.owner()) revert NotOracleOwner(msg.sender);
        _;
    }

    /// @param submitters The first list. If it is empty, anyone may submit.
    constructor(Ownable oracle_, address[] memory submitters) {
        oracle = oracle_;
        _setRestricted(submitters.length != 0);
        for (uint256 i; i < submitters.length; ++i) {
            _setSubmitter(submitters[i], true);
        }
    }

    /// @notice Turns the list on or off. Headers that were accepted before stay.
    function setRestricted(bool restricted_) external onlyOracleOwner {
        _setRestricted(restricted_);
    }

    function setSubmitter(address account, bool allowed) external onlyOracleOwner {
        _setSubmitter(account, allowed);
    }

    function maySubmit(address account) public view returns (bool) {
        return isSubmitter[account] || !restricted;
    }

    function _setRestricted(bool restricted_) private {
        restricted = restricted_;
        emit RestrictedSet(restricted_);
    }

    function _setSubmitter(address account, bool allowed) private {
        isSubmitter[account] = allowed;
        emit SubmitterSet(account, allowed);
    }
}
