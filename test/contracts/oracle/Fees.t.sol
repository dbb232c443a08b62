// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ReporterSet} from "../../../contracts/oracle/ReporterSet.sol";
import {HostileAccount} from "../subdomains/HostileAccount.sol";
import {OracleFixture} from "./OracleFixture.sol";

contract FeesTest is OracleFixture {
    uint96 private constant FEE = 3001;

    function setUp() public override {
        super.setUp();
        vm.prank(admin);
        oracle.setRequestFee(FEE);
    }

    function test_FeesReachTheReportersInEqualShares() public {
        useTwoOfThree();
        _request();
        assertEq(oracle.feesOf(second), 1000);
        vm.expectEmit(address(oracle));
        emit ReporterSet.FeesWithdrawn(second, 1000);
        oracle.withdrawFees(payable(second));
        assertEq(second.balance, 1000);

        // The odd wei of each request is carried over.
        _request();
        _request();
        oracle.withdrawFees(payable(reporter));
        oracle.withdrawFees(payable(second));
        oracle.withdrawFees(payable(third));
        assertEq(abi.encode(reporter.balance, second.balance, third.balance), abi.encode(FEE, FEE, FEE));
        assertEq(address(oracle).balance, 0);
    }

    function test_ARemovedReporterKeepsItsFeesAndANewOneGetsNoneOfThem() public {
        _request();
        setReporters([second, third, reporter], 1, 1);
        vm.expectRevert(abi.encodeWithSelector(ReporterSet.NoFees.selector, second));
        oracle.withdrawFees(payable(second));
        _request();
        assertEq(oracle.feesOf(reporter), FEE);
        oracle.withdrawFees(payable(reporter));
        assertEq(reporter.balance, FEE);
        assertEq(oracle.feesOf(second), FEE);
    }

    function test_AHostileReporterBlocksAndTakesNothing() public {
        HostileAccount hostile = new HostileAccount();
        setReporters([address(hostile), second, third], 3, 2);
        _request();
        hostile.refuseEther(true);
        vm.expectRevert(HostileAccount.Refused.selector);
        oracle.withdrawFees(payable(hostile));
        oracle.withdrawFees(payable(second));

        hostile.refuseEther(false);
        hostile.reenter(address(oracle), abi.encodeCall(oracle.withdrawFees, (payable(hostile))));
        oracle.withdrawFees(payable(hostile));
        assertEq(abi.encode(address(hostile).balance, second.balance, oracle.feesOf(third)), abi.encode(1e3, 1e3, 1e3));
    }

    function _request() private {
        registrar.verify{value: MINIMUM + FEE}("acme");
    }
}
