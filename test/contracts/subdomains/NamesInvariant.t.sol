// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Test} from "forge-std/Test.sol";
import {NamesHandler} from "./NamesHandler.sol";

contract NamesInvariantTest is Test {
    NamesHandler private handler;

    function setUp() public {
        handler = new NamesHandler();
        handler.setUp();

        bytes4[] memory actions = new bytes4[](15);
        actions[0] = handler.open.selector;
        actions[1] = handler.configure.selector;
        actions[2] = handler.purchase.selector;
        actions[3] = handler.renew.selector;
        actions[4] = handler.transferName.selector;
        actions[5] = handler.withdraw.selector;
        actions[6] = handler.wait.selector;
        actions[7] = handler.mintTld.selector;
        actions[8] = handler.moveTld.selector;
        actions[9] = handler.assignName.selector;
        actions[10] = handler.editName.selector;
        actions[11] = handler.writeRecords.selector;
        actions[12] = handler.writeThroughAgent.selector;
        actions[13] = handler.claimReverse.selector;
        // Twice, since most other actions need a sold name.
        actions[14] = handler.purchase.selector;
        targetContract(address(handler));
        targetSelector(FuzzSelector(address(handler), actions));
    }

    function afterInvariant() public {
        handler.checkEveryoneGetsOut();
    }

    /// @dev The model has no name in force under a burnt TLD or an expired lease.
    /// forge-config: default.invariant.runs = 24
    function invariant_namesFollowTheModelAndRegistrarsAreSolvent() public view {
        handler.checkNames();
        handler.checkMoney();
    }
}
