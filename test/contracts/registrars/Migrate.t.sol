// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {NFTLD} from "../../../contracts/token/NFTLD.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract MigrateTest is RegistrarsFixture {
    function test_TheTokenAndDepositMoveBetweenAnyTwoRegistrars() public {
        mint("acme", alice);
        vm.prank(alice);
        bytes32 child = registry.setSubnodeOwner(NODE, keccak256("www"), carol);
        transfer(alice, bob);

        uint256 deposit = MINIMUM;
        uint8[7] memory route = [0, 1, 2, 0, 2, 1, 0];
        for (uint256 i = 1; i < route.length; ++i) {
            (BaseRegistrar from, BaseRegistrar to) = (registrars[route[i - 1]], registrars[route[i]]);
            skip(LOCK);
            vm.expectEmit(address(from));
            emit BaseRegistrar.MigratedOut(NODE, address(to), uint96(deposit));
            deposit += 10 ether;
            vm.expectEmit(address(to));
            emit BaseRegistrar.MigratedIn(NODE, address(from), uint96(deposit));
            vm.prank(bob);
            from.migrate{value: 10 ether}(NODE, address(to));
            assertCustody(bob, to, deposit);
            assertEq(address(from).balance + vault.balanceOf(address(from)) + from.lockedUntil(NODE), 0);
        }
        assertEq(nftld.tokenInfo(NODE).claimant, alice);
        assertEq(registry.owner(child), carol);
        assertEq(oracle.requestCount(), 1);
        assertEq(unregister(bob, registrar), deposit);
    }

    function test_UnregisteringAndRegisteringSwitchesWithNoNewVerification() public {
        mintAt(highValue, "acme", alice);
        vm.startPrank(alice);
        bytes32 child = registry.setSubnodeOwner(NODE, keccak256("www"), carol);
        highValue.unregister(NODE);
        registrar.increaseDeposit{value: MINIMUM}(NODE);
        registrar.register(NODE);
        assertCustody(alice, registrar, MINIMUM);
        assertEq(registry.owner(child), carol);
        assertEq(oracle.requestCount(), 1);
    }

    function test_OnlyTheHolderMigrates() public {
        mint("acme", alice);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.NotHolder.selector, NODE, address(this)));
        registrar.migrate(NODE, address(timeLocked));
    }

    function test_TheDestinationIsAnotherListedRegistrarWhoseMinimumIsMet() public {
        mint("acme", alice);
        delist(timeLocked);
        vm.startPrank(alice);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.AlreadyAtRegistrar.selector, NODE, registrar));
        registrar.migrate(NODE, address(registrar));
        vm.expectRevert(abi.encodeWithSelector(NFTLD.RegistrarNotListed.selector, bob));
        registrar.migrate(NODE, bob);
        vm.expectRevert(abi.encodeWithSelector(NFTLD.RegistrarNotListed.selector, timeLocked));
        registrar.migrate(NODE, address(timeLocked));
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.DepositTooSmall.selector, HIGH_MINIMUM - 1, HIGH_MINIMUM));
        registrar.migrate{value: HIGH_MINIMUM - MINIMUM - 1}(NODE, address(highValue));
        registrar.migrate{value: HIGH_MINIMUM - MINIMUM}(NODE, address(highValue));
        assertCustody(alice, highValue, HIGH_MINIMUM);
    }

    function test_NobodyReplacesADepositByFakingAMigration() public {
        mint("acme", alice);
        for (uint256 i; i < 3; ++i) {
            vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.NotHandedOver.selector, NODE));
            registrars[i].receiveMigration{value: HIGH_MINIMUM}(NODE);
        }
    }
}
