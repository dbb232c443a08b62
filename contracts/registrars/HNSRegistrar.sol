// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {NFTLD} from "../token/NFTLD.sol";
import {BaseRegistrar} from "./BaseRegistrar.sol";

/// @title The plain registrar: a deposit in ether that its holder can take back at any time
contract HNSRegistrar is BaseRegistrar {
    constructor(NFTLD nftld_, address fund_, uint256 minimumDeposit_, uint256 snitchBond_)
        BaseRegistrar(nftld_, fund_, minimumDeposit_, snitchBond_)
    {}
}
