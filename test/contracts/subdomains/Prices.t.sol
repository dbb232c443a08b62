// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {PriceList} from "../../../contracts/subdomains/PriceList.sol";
import {SubdomainRegistrar} from "../../../contracts/subdomains/SubdomainRegistrar.sol";
import {SubdomainFixture} from "./SubdomainFixture.sol";

contract PricesTest is SubdomainFixture {
    string private constant LONGEST = "abcdefghijklmnopqrstuvwxyz-0123456789-abcdefghijklmnopqrstuvwxy";

    function test_followLengthAndDuration() public view {
        assertEq(shop.priceOf("a", YEAR), 3 ether);
        assertEq(shop.priceOf("ab", 10 * YEAR), 20 ether);
        assertEq(shop.priceOf("abc", 73 days), 0.2 ether);
        assertEq(shop.priceOf(LONGEST, YEAR), 1 ether);
    }

    function test_roundUpAndMayBeZero() public {
        prices = [1, 0];
        vm.expectEmit(address(shop));
        emit PriceList.PricesSet(prices);
        vm.prank(alice);
        shop.setPrices(prices);
        assertEq(shop.priceOf("a", 28 days), 1);
        commitAndWait("bob", bob);
        assertResolvesTo(reveal("bob", bob, 0), bob);
    }

    function test_onlyThePresentHolderSetsThem() public {
        transferTld(acme, bob);
        vm.expectRevert(abi.encodeWithSelector(SubdomainRegistrar.NotTldHolder.selector, acme, alice));
        vm.prank(alice);
        shop.setPrices(prices);
        vm.prank(bob);
        shop.setPrices(new uint128[](16));
        assertEq(shop.priceOf("a", YEAR), 0);
    }

    function test_refusesNoneOrTooMany() public {
        vm.startPrank(alice);
        vm.expectRevert(abi.encodeWithSelector(PriceList.InvalidPriceCount.selector, 0));
        shop.setPrices(new uint128[](0));
        vm.expectRevert(abi.encodeWithSelector(PriceList.InvalidPriceCount.selector, 17));
        shop.setPrices(new uint128[](17));
    }

    function test_refusesADurationOutOfRange() public {
        uint64[3] memory durations = [uint64(0), 28 days - 1, 10 * YEAR + 1];
        for (uint256 i = 0; i < durations.length; ++i) {
            vm.expectRevert(abi.encodeWithSelector(PriceList.InvalidDuration.selector, durations[i]));
            shop.register("bob", bob, durations[i], SECRET, 0);
        }
    }

    function test_refusesInvalidLabels() public {
        string[9] memory labels =
            ["", "A.b ", "Bob", "a.b", "-a", "a-", "_dmarc", unicode"é", string.concat(LONGEST, "z")];
        for (uint256 i = 0; i < labels.length; ++i) {
            assertFalse(shop.available(labels[i]));
            vm.expectRevert(abi.encodeWithSelector(PriceList.InvalidLabel.selector, labels[i]));
            shop.register(labels[i], bob, YEAR, SECRET, 0);
        }
    }

    function test_labelsHoldOnly37Characters() public view {
        bytes memory accepted;
        for (uint256 char = 0; char < 256; ++char) {
            if (shop.available(string(abi.encodePacked("a", uint8(char), "a")))) {
                accepted = abi.encodePacked(accepted, uint8(char));
            }
        }
        assertEq(string(accepted), "-0123456789abcdefghijklmnopqrstuvwxyz");
    }
}
