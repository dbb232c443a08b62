// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC165} from "@openzeppelin/contracts/utils/introspection/IERC165.sol";
import {GuardedCall} from "../../../contracts/oracle/GuardedCall.sol";
import {IRequestListener} from "../../../contracts/oracle/IRequestListener.sol";
import {RegistrarList} from "../../../contracts/oracle/RegistrarList.sol";
import {Kind, Status} from "../../../contracts/oracle/Report.sol";
import {ReporterSet} from "../../../contracts/oracle/ReporterSet.sol";
import {TldName} from "../../../contracts/oracle/TldName.sol";
import {XNHNSOracle} from "../../../contracts/oracle/XNHNSOracle.sol";
import {OracleFixture} from "./OracleFixture.sol";

enum Fault {
    None,
    Reverts,
    BurnsAllGas,
    ReturnsTooMuch
}

contract Listener is IRequestListener {
    Fault private immutable fault;
    bytes public heard;

    error Broken();

    constructor(Fault fault_) {
        fault = fault_;
    }

    // solhint-disable no-inline-assembly
    function onRequest(uint40 requestId, bytes32 node, Kind kind, string calldata tld) external {
        if (fault == Fault.Reverts) revert Broken();
        if (fault == Fault.BurnsAllGas) {
            assembly { invalid() }
        }
        if (fault == Fault.ReturnsTooMuch) {
            assembly { revert(0, 300000) }
        }
        heard = abi.encodePacked(requestId, node, kind, tld);
    }

    function supportsInterface(bytes4 id) external pure returns (bool) {
        return id == type(IERC165).interfaceId || id == type(IRequestListener).interfaceId;
    }
}

contract OpenRequestTest is OracleFixture {
    function test_EachRequestHasAnIdAKindADeadlineAndItsTld() public {
        uint40 deadline = uint40(block.timestamp) + TIMEOUT;
        assertEq(open(Kind.Verify), 1);
        vm.expectEmit(address(oracle));
        emit XNHNSOracle.RequestOpened(2, NODE, Kind.Snitch, "acme", alice, deadline);
        assertEq(open(Kind.Snitch), 2);

        assertEq(oracle.requestCount(), 2);
        assertEq(oracle.getRequest(NODE, 2).deadline, deadline);
        assertTrue(oracle.getRequest(NODE, 2).kind == Kind.Snitch);
        vm.warp(deadline);
        assertTrue(oracle.isOpen(NODE, 2));
        skip(1);
        assertFalse(oracle.isOpen(NODE, 2));
    }

    function test_OnlyARegistrarOpensOne() public {
        for (uint256 kind; kind < 2; ++kind) {
            vm.expectRevert(abi.encodeWithSelector(RegistrarList.RegistrarNotListed.selector, address(this)));
            oracle.openRequest("acme", Kind(kind), alice);
        }
    }

    function test_TheFeeMustBeExact() public {
        vm.prank(admin);
        oracle.setRequestFee(5);
        for (uint256 sent = 4; sent <= 6; sent += 2) {
            vm.expectRevert(abi.encodeWithSelector(XNHNSOracle.WrongFee.selector, sent, 5));
            hoax(address(registrar));
            oracle.openRequest{value: sent}("acme", Kind.Verify, alice);
        }
    }

    function test_AnInvalidNameNeverRegisters() public {
        string[8] memory names = ["A.b ", "", "Acme", "acme.", "-acme", "acme_", "localhost", unicode"é"];
        for (uint256 i; i < names.length; ++i) {
            vm.expectRevert(abi.encodeWithSelector(TldName.InvalidTld.selector, names[i]));
            registrar.verify{value: MINIMUM}(names[i]);
        }
    }

    function test_ANameOfEachLengthIsReadBack() public {
        assertEq(oracle.nameOf(NODE), "");
        bytes memory name;
        for (uint256 i; i < 63; ++i) {
            name = abi.encodePacked(name, uint8(0x61 + i % 26));
            registrar.verify{value: MINIMUM}(string(name));
            assertEq(oracle.nameOf(nodeOf(string(name))), string(name));
        }
    }

    function test_ABrokenReporterContractBlocksNeitherTheRequestNorOtherReporters() public {
        for (uint256 fault = 1; fault < 4; ++fault) {
            (Listener broken, Listener sound) = (new Listener(Fault(fault)), new Listener(Fault.None));
            setReporters([address(broken), reporter, address(sound)], 3, 2);
            vm.expectEmit(address(oracle));
            emit ReporterSet.ListenerFailed(uint40(fault), address(broken));
            uint40 id = registrar.verify{value: MINIMUM, gas: 700_000}("acme");
            assertEq(sound.heard(), abi.encodePacked(id, NODE, Kind.Verify, "acme"));
        }
    }

    function test_TooLittleGasCannotHideARequestFromAListener() public {
        setReporters([address(new Listener(Fault.Reverts)), second, third], 1, 1);
        vm.expectPartialRevert(GuardedCall.InsufficientGas.selector);
        registrar.verify{value: MINIMUM, gas: 300_000}("acme");
    }

    function test_ARemovedListenerHearsNothing() public {
        Listener listener = new Listener(Fault.None);
        setReporters([address(listener), second, third], 1, 1);
        useTwoOfThree();
        assertTrue(oracle.getRequest(NODE, open(Kind.Verify)).status == Status.None);
        assertEq(listener.heard(), "");
    }
}
