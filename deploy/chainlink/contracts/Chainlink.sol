// SPDX-License-Identifier: MIT
pragma solidity 0.8.19;

// Imported only so that the build makes artifacts of Chainlink's own contracts for the devnet and tests.
import {KeystoneForwarder} from "@chainlink/contracts/src/v0.8/keystone/KeystoneForwarder.sol";
import {Operator} from "@chainlink/contracts/src/v0.8/operatorforwarder/Operator.sol";
import {LinkToken} from "@chainlink/contracts/src/v0.8/shared/token/ERC677/LinkToken.sol";
