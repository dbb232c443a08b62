// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC721Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {Base64} from "@openzeppelin/contracts/utils/Base64.sol";
import {Leases} from "../../../contracts/registry/Leases.sol";
import {SalesLedger} from "../../../contracts/subdomains/SalesLedger.sol";
import {SubdomainRegistrar} from "../../../contracts/subdomains/SubdomainRegistrar.sol";
import {HostileAccount} from "./HostileAccount.sol";
import {SubdomainFixture} from "./SubdomainFixture.sol";

contract RegisterTest is SubdomainFixture {
    function test_nameResolvesToItsOwnerAtOnce() public {
        commitAndWait("bob", bob);
        bytes32 node = vm.ensNamehash("bob.acme");
        uint64 expiry = uint64(block.timestamp) + YEAR;
        vm.expectEmit(address(registry));
        emit Leases.NodeCleared(node, 1);
        vm.expectEmit(address(shop));
        emit SubdomainRegistrar.NameRegistered(node, "bob", bob, expiry, 1 ether);
        vm.prank(carol);
        assertEq(shop.register{value: 1 ether}("bob", bob, YEAR, SECRET, 1 ether), node);

        assertResolvesTo(node, bob);
        assertEq(registry.owner(node), bob);
        assertEq(shop.ownerOf(uint256(node)), bob);
        assertEq(shop.expiryOf(uint256(node)), expiry);
        assertEq(shop.labelOf(uint256(node)), "bob");
    }

    function test_tokenUriHoldsNameAndExpiry() public {
        uint256 id = uint256(buy("bob", bob));
        string memory json = string(Base64.decode(vm.replace(shop.tokenURI(id), "data:application/json;base64,", "")));
        assertEq(vm.parseJsonString(json, ".name"), "bob.acme");
        assertEq(vm.parseJsonUint(json, ".attributes[0].value"), block.timestamp + YEAR);

        vm.expectRevert(abi.encodeWithSelector(IERC721Errors.ERC721NonexistentToken.selector, 1));
        shop.tokenURI(1);
    }

    function test_returnsOverpayment() public {
        commitAndWait("bob", bob);
        reveal("bob", bob, 5 ether);
        assertEq(bob.balance, 999 ether);
        assertEq(address(shop).balance, 1 ether);
    }

    function test_creditsOverpaymentThatIsRefused() public {
        HostileAccount buyer = new HostileAccount();
        buyer.refuseEther(true);
        vm.deal(address(buyer), 5 ether);
        commitAndWait("bob", address(buyer));
        reveal("bob", address(buyer), 5 ether);
        assertEq(shop.creditOf(address(buyer)), 4 ether);
    }

    function test_refusesUnderpayment() public {
        commitAndWait("bob", bob);
        vm.expectRevert(abi.encodeWithSelector(SalesLedger.InsufficientPayment.selector, 1 ether - 1, 1 ether));
        reveal("bob", bob, 1 ether - 1);
    }

    function test_aLatePriceRiseCannotTakeTheOverpayment() public {
        commitAndWait("bob", bob);
        prices[2] = 5 ether;
        vm.prank(alice);
        shop.setPrices(prices);
        vm.expectRevert(abi.encodeWithSelector(SalesLedger.PriceAboveLimit.selector, 5 ether, 1 ether));
        reveal("bob", bob, 5 ether);
    }

    function test_refusesANameThatIsSoldOrAssigned() public {
        buy("bob", bob);
        assign(acme, "www", alice);
        string[2] memory labels = ["bob", "www"];
        for (uint256 i = 0; i < labels.length; ++i) {
            assertFalse(shop.available(labels[i]));
            commitAndWait(labels[i], carol);
            vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.NameUnavailable.selector, labels[i]));
            reveal(labels[i], carol, 1 ether);
        }
    }

    function test_aNameThatTheHolderReleasedStartsEmpty() public {
        bytes32 below = assign(assign(acme, "www", alice), "mail", alice);
        vm.prank(alice);
        registry.setSubnodeOwner(acme, keccak256("www"), address(0));
        assertEq(registry.ttl(buy("www", bob)), 0);
        assertEmpty(below);
    }

    function test_refusesAnOwnerThatCannotHoldTokens() public {
        address[2] memory owners = [address(0), address(resolver)];
        for (uint256 i = 0; i < owners.length; ++i) {
            commitAndWait("bob", owners[i]);
            vm.expectRevert(abi.encodeWithSelector(IERC721Errors.ERC721InvalidReceiver.selector, owners[i]));
            shop.register{value: 1 ether}("bob", owners[i], YEAR, SECRET, 1 ether);
        }
    }

    function test_pauseStopsSalesButNotRenewals() public {
        buy("bob", bob);
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.NotTldHolder.selector, acme, bob));
        vm.prank(bob);
        shop.setSalesPaused(true);
        vm.prank(alice);
        shop.setSalesPaused(true);

        shop.renew{value: 1 ether}("bob", YEAR, 1 ether);
        assertFalse(shop.available("carol"));
        commitAndWait("carol", carol);
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.SalesArePaused.selector, acme));
        reveal("carol", carol, 1 ether);

        vm.prank(alice);
        shop.setSalesPaused(false);
        assertResolvesTo(reveal("carol", carol, 1 ether), carol);
    }
}
