// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Vm} from "forge-std/Vm.sol";
import {Report, Source, Status} from "../../../contracts/oracle/Report.sol";
import {ChainlinkReporter} from "../../../contracts/reporters/ChainlinkReporter.sol";
import {Fixture} from "../support/Fixture.sol";
import {ILinkToken, IOperator} from "./IChainlink.sol";

/// @dev A reporter in front of Chainlink's real Operator and LinkToken. The test sends the node's transactions.
abstract contract ChainlinkFixture is Fixture {
    uint256 internal constant PAYMENT = 0.1 ether;
    uint256 internal constant FUNDS = 1 ether;
    bytes32 internal constant SPEC_ID = "0123456789abcdef0123456789abcdef";

    /// @dev An `OracleRequest` event.
    struct Asked {
        IOperator operator;
        bytes32 id;
        address requester;
        bytes4 callback;
        uint256 expiration;
        bytes question;
    }

    address internal nodeKey = makeAddr("node key");
    bytes32 internal node = nodeOf("alpha");
    ILinkToken internal link;
    ChainlinkReporter internal chainlink;

    function setUp() public virtual override {
        super.setUp();
        link = ILinkToken(deployCode(".build/chainlink/out/LinkToken.sol/LinkToken.json"));
        link.grantMintRole(address(this));
        chainlink = newReporter();
        address[] memory reporters = new address[](1);
        reporters[0] = address(chainlink);
        vm.prank(admin);
        oracle.setReporters(reporters, 1);
        vm.recordLogs();
    }

    function newReporter() internal returns (ChainlinkReporter created) {
        IOperator operator =
            IOperator(deployCode(".build/chainlink/out/Operator.sol/Operator.json", abi.encode(link, address(this))));
        address[] memory senders = new address[](1);
        senders[0] = nodeKey;
        operator.setAuthorizedSenders(senders);
        created = new ChainlinkReporter(oracle, link, operator, SPEC_ID, PAYMENT);
        link.mint(address(created), FUNDS);
    }

    /// @dev What the Operators were asked since the last call.
    function asked() internal returns (Asked[] memory list) {
        bytes32 topic = keccak256("OracleRequest(bytes32,address,bytes32,uint256,address,bytes4,uint256,uint256,bytes)");
        Vm.Log[] memory logs = vm.getRecordedLogs();
        uint256 count;
        for (uint256 i; i < logs.length; ++i) {
            if (logs[i].topics[0] == topic && logs[i].topics[1] == SPEC_ID) logs[count++] = logs[i];
        }
        list = new Asked[](count);
        for (uint256 i; i < count; ++i) {
            Asked memory one = list[i];
            one.operator = IOperator(logs[i].emitter);
            (one.requester, one.id,,, one.callback, one.expiration,, one.question) =
                abi.decode(logs[i].data, (address, bytes32, uint256, address, bytes4, uint256, uint256, bytes));
        }
    }

    function verify(string memory tld) internal returns (uint40 requestId) {
        uint256 value = MINIMUM + oracle.requestFee();
        vm.prank(alice);
        return registrar.verify{value: value}(tld);
    }

    /// @return delivered Whether the reporter's callback went through.
    function fulfil(Asked memory ask, uint64 nonce, bytes32 judged, bytes32 report) internal returns (bool delivered) {
        bytes memory data = abi.encode(ask.id, nonce, judged, report);
        vm.prank(nodeKey);
        return ask.operator.fulfillOracleRequest2(ask.id, PAYMENT, ask.requester, ask.callback, ask.expiration, data);
    }

    function mintAndSnitch() internal returns (uint40 snitchId) {
        uint40 requestId = verify("alpha");
        fulfil(asked()[0], requestId, node, owned(alice, height));
        vm.prank(alice);
        registrar.register(node);
        vm.prank(bob);
        registrar.snitchOn{value: BOND}("alpha");
        return oracle.requestCount();
    }

    function askAgainAs(address payer, ChainlinkReporter target, uint40 requestId) internal returns (uint64 nonce) {
        link.mint(payer, PAYMENT);
        vm.startPrank(payer);
        link.approve(address(target), PAYMENT);
        nonce = target.askAgain(node, requestId);
        vm.stopPrank();
    }

    function owned(address account, uint32 atHeight) internal pure returns (bytes32) {
        return Report.pack(Status.Owned, Source.Chain, atHeight, account);
    }
}
