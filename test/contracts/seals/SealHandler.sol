// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Kind, Report, Source, Status} from "../../../contracts/oracle/Report.sol";
import {SubdomainRegistrar} from "../../../contracts/subdomains/SubdomainRegistrar.sol";
import {SealFixture} from "./SealFixture.sol";

/// @dev A sealed name that is always renewed, with a name sold under it at a capped price. Holders, the claimant,
/// registrars and every reporter try anything, with true proofs that may lag and with votes that lie.
contract SealHandler is SealFixture {
    uint128 private constant PRICE = 1 ether;
    string private constant LABEL = "xn--ls8h";
    bytes32 private constant TWIN_LABEL = keccak256(unicode"💩");

    /// @notice How often a call of each function went through.
    mapping(bytes4 selector => uint256 count) public done;

    SubdomainRegistrar private shop;
    bytes32 private sold;
    /// @dev The name as it was, and the height of the root that shows it.
    Name private lagging;
    uint32 private laggingHeight;

    function setUp() public override {
        super.setUp();
        mint("acme", alice);
        uint128[] memory prices = new uint128[](1);
        prices[0] = PRICE;
        vm.prank(alice);
        shop = factory.open(NODE, prices);
        shop.commit(shop.makeCommitment(LABEL, buyer, 365 days, 0));
        skip(1 minutes);
        hoax(buyer, PRICE);
        sold = shop.register{value: PRICE}(LABEL, buyer, 365 days, 0, PRICE);
        vm.prank(alice);
        shop.capRenewals();
        sealAs(alice);
        (lagging, laggingHeight) = (acme, height);
    }

    /// @dev A stranger renews the TLD in its last block at the latest, and the buyer renews at the old price.
    function wait(uint256 seed) external {
        (lagging, laggingHeight) = (acme, height);
        uint32 blocks = uint32(bound(seed, 1, WINDOW - 1));
        skip(blocks * 10 minutes);
        acme.renewal = uint32(bound(seed >> 32, height + 1, _min(height + blocks, acme.renewal + WINDOW - 1)));
        height += blocks;
        if (height + 1 >= acme.renewal + WINDOW) acme.renewal = height;
        if (shop.expiryOf(uint256(sold)) > time() + 100 days) return;
        assertTrue(_try(buyer, address(shop), PRICE, abi.encodeCall(shop.renew, (LABEL, 365 days, PRICE))), "renewal");
    }

    function holderActs(uint256 seed) external {
        (address holder, address home,) = nftld.custodyOf(NODE);
        bytes32 label = keccak256(bytes(LABEL));
        uint128[] memory prices = new uint128[](1);
        prices[0] = uint128(seed >> 128);
        _try(holder, home, 0, abi.encodeCall(registrar.unregister, (NODE)));
        _try(holder, home, 0, abi.encodeCall(highValue.unregisterForShares, (NODE)));
        _try(holder, address(registry), 0, abi.encodeCall(registry.setSubnodeOwner, (NODE, label, holder)));
        _try(holder, address(registry), 0, abi.encodeCall(registry.setSubnodeOwner, (NODE, TWIN_LABEL, holder)));
        _try(holder, address(shop), 0, abi.encodeCall(shop.setPrices, (prices)));
        _try(holder, address(shop), 0, abi.encodeCall(shop.setSalesPaused, (seed % 2 == 0)));
        _try(holder, home, HIGH_MINIMUM, abi.encodeCall(registrar.migrate, (NODE, address(registrars[seed % 3]))));
        transfer(holder, _user(seed >> 8));
    }

    /// @dev The one reporter is the majority. It says what it likes, and whoever it names tries to mint.
    function majorityLies(uint256 seed) external {
        (address user, address via) = (_user(seed), address(registrars[(seed >> 8) % 3]));
        _try(user, via, BOND, abi.encodeCall(registrar.snitchOn, ("acme")));
        if (!_try(user, via, HIGH_MINIMUM, abi.encodeCall(registrar.verify, ("acme")))) return;
        uint32 said = (seed >> 24) % 8 == 0 ? type(uint32).max : height;
        bytes32 report = (seed >> 16) % 3 == 0 ? gone(said) : owned(user, said);
        castVote(reporter, oracle.requestCount(), NODE, report);
        _try(user, via, 0, abi.encodeWithSignature("register(bytes32)", NODE));
        _try(user, address(nftld), 0, abi.encodeCall(nftld.evict, (NODE, user)));
    }

    /// @dev The registrar that holds the token is faulty, and the reporter answers the snitch that it opens.
    function registrarActs(uint256 seed) external {
        address home = nftld.registrarOf(NODE);
        if (_try(home, address(oracle), 0, abi.encodeCall(oracle.openRequest, ("acme", Kind.Snitch, bob)))) {
            castVote(reporter, oracle.requestCount(), NODE, Report.pack(Status.Gone, Source.Chain, height, address(0)));
        }
        _try(home, address(nftld), 0, abi.encodeCall(nftld.burn, (NODE)));
        _try(home, address(nftld), 0, abi.encodeCall(nftld.mint, (NODE, oracle.getTLDOwner(NODE), 1)));
        vm.prank(admin);
        oracle.setRegistrar(address(registrars[seed % 3]), (seed >> 8) % 3 != 0);
    }

    function prove(uint256 seed) external {
        bytes memory proof = seed % 2 == 0 ? proofAt(acme, height) : proofAt(lagging, laggingHeight);
        (address user, address via) = (_user(seed >> 8), address(registrars[(seed >> 16) % 3]));
        _try(user, via, 0, abi.encodeCall(registrar.snitchWithProof, ("acme", proof)));
        _try(user, address(nftld), 0, abi.encodeCall(nftld.endSeal, ("acme", proof, user)));
        _try(user, address(nftld), 0, abi.encodeCall(nftld.showRenewal, ("acme", proof)));
        _try(alice, via, HIGH_MINIMUM, abi.encodeCall(registrar.registerWithProof, ("acme", proof, address(0))));
    }

    /// @notice Nobody renews any more, and a proof must then end the token wherever it is.
    function lapse() external {
        height = acme.renewal + WINDOW;
        bytes memory proof = proofAt(acme, height);
        vm.prank(buyer);
        registrar.snitchWithProof("acme", proof);
        assertFalse(nftld.exists(NODE), "a lapsed name keeps its token");
        assertGt(registrar.creditOf(buyer) + timeLocked.creditOf(buyer) + highValue.creditOf(buyer), 0, "no reward");
    }

    function checkPromises() external view {
        assertTrue(nftld.isSealed(NODE), "the seal");
        assertEq(epoch(), 0, "the epoch");
        assertEq(registry.owner(sold), buyer, "the paid name");
        assertEq(registry.owner(keccak256(abi.encode(NODE, TWIN_LABEL))), buyer, "its Unicode node");
        assertEq(shop.resolver().addr(sold), buyer, "its address");
        assertLe(shop.renewalPriceOf(LABEL, 365 days), PRICE, "its renewal");
        assertGe(nftld.tokenInfo(NODE).deposit, MINIMUM, "the deposit");
    }

    function actions() external pure returns (bytes4[] memory list) {
        list = new bytes4[](5);
        (list[0], list[1], list[2]) = (this.wait.selector, this.holderActs.selector, this.majorityLies.selector);
        (list[3], list[4]) = (this.registrarActs.selector, this.prove.selector);
    }

    function _try(address user, address target, uint256 value, bytes memory call) private returns (bool succeeded) {
        vm.deal(user, user.balance + value);
        vm.prank(user);
        (succeeded,) = target.call{value: value}(call);
        if (succeeded) ++done[bytes4(call)];
    }

    function _user(uint256 seed) private view returns (address) {
        return [alice, bob, carol][seed % 3];
    }

    function _min(uint256 a, uint256 b) private pure returns (uint256) {
        return a < b ? a : b;
    }
}
