// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Test} from "forge-std/Test.sol";
import {Report, Source, Status} from "../../../contracts/oracle/Report.sol";
import {Vote, XNHNSOracle} from "../../../contracts/oracle/XNHNSOracle.sol";
import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {HNSRegistrar} from "../../../contracts/registrars/HNSRegistrar.sol";
import {XNHNSRegistry} from "../../../contracts/registry/XNHNSRegistry.sol";
import {NFTLD} from "../../../contracts/token/NFTLD.sol";

/// @dev The real oracle, token, registry and plain registrar, with one reporter whose votes the test casts.
abstract contract Fixture is Test {
    uint256 internal constant MINIMUM = 0.1 ether;
    uint256 internal constant BOND = 0.1 ether;
    uint40 internal constant TIMEOUT = 2 hours;

    address internal admin = makeAddr("admin");
    address internal reporter = makeAddr("reporter");
    address internal fund = makeAddr("fund");
    address internal alice = makeAddr("alice");
    address internal bob = makeAddr("bob");
    address internal carol = makeAddr("carol");

    XNHNSOracle internal oracle;
    NFTLD internal nftld;
    XNHNSRegistry internal registry;
    HNSRegistrar internal registrar;
    uint32 internal height = 1009;

    function setUp() public virtual {
        vm.warp(1_800_000_000);
        oracle = new XNHNSOracle(admin, "eth", TIMEOUT, 0);
        nftld = new NFTLD(oracle, 1 days);
        registry = nftld.registry();
        registrar = new HNSRegistrar(nftld, fund, MINIMUM, BOND);

        address[] memory reporters = new address[](1);
        reporters[0] = reporter;
        vm.startPrank(admin);
        oracle.setReporters(reporters, 1);
        oracle.setRegistrar(address(registrar), true);
        vm.stopPrank();
        vm.deal(alice, 1000 ether);
        vm.deal(bob, 1000 ether);
        vm.deal(carol, 1000 ether);
    }

    function nodeOf(string memory tld) internal pure returns (bytes32) {
        return keccak256(abi.encode(bytes32(0), keccak256(bytes(tld))));
    }

    function castVote(address voter, uint40 requestId, bytes32 node, bytes32 report) internal {
        Vote[] memory votes = new Vote[](1);
        votes[0] = Vote(requestId, node, report);
        vm.prank(voter);
        oracle.vote(votes);
    }

    /// @dev Closes a request with a verdict from Handshake's own records, one tree commit later than the last.
    function answer(uint40 requestId, bytes32 node, Status status, address owner) internal {
        height += 36;
        castVote(reporter, requestId, node, Report.pack(status, Source.Chain, height, owner));
    }

    /// @dev Deposits the minimum and has the oracle name `account`.
    function verifyAs(BaseRegistrar via, string memory tld, address account) internal returns (bytes32 node) {
        node = nodeOf(tld);
        uint256 value = via.minimumDeposit() + oracle.requestFee();
        vm.prank(account);
        answer(via.verify{value: value}(tld), node, Status.Owned, account);
    }

    /// @dev A takeover, if another account holds the token.
    function mintAt(BaseRegistrar via, string memory tld, address account) internal returns (bytes32 node) {
        node = verifyAs(via, tld, account);
        vm.prank(account);
        via.register(node);
    }

    function mint(string memory tld, address account) internal returns (bytes32 node) {
        return mintAt(registrar, tld, account);
    }
}
