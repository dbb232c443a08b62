// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {RegistrarList} from "../../../contracts/oracle/RegistrarList.sol";
import {Status} from "../../../contracts/oracle/Report.sol";
import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {CreditLedger} from "../../../contracts/registrars/CreditLedger.sol";
import {HNSRegistrar} from "../../../contracts/registrars/HNSRegistrar.sol";
import {Snitching} from "../../../contracts/registrars/Snitching.sol";
import {IENS} from "../../../contracts/registry/IENS.sol";
import {NFTLD} from "../../../contracts/token/NFTLD.sol";
import {RegistrarsFixture} from "./RegistrarsFixture.sol";

contract RegisterTest is RegistrarsFixture {
    function test_ThePendingDepositBecomesTheTokens() public {
        verifyAs(registrar, "acme", alice);
        vm.expectEmit(address(registry));
        emit IENS.NewOwner(0, keccak256("acme"), alice);
        vm.expectEmit(address(registrar));
        emit BaseRegistrar.Registered(NODE, alice, carol, uint96(MINIMUM));
        vm.prank(alice);
        registrar.register(NODE, carol);
        assertCustody(alice, registrar, MINIMUM);
        assertEq(registrar.pendingDepositOf(NODE, alice), 0);
        assertEq(registrar.creditOf(carol), 0);
    }

    function test_OnlyTheOraclesOwnerRegisters() public {
        vm.expectRevert(abi.encodeWithSelector(NFTLD.NotTldOwner.selector, NODE, address(this), address(0)));
        registrar.register(NODE);
        verifyAs(registrar, "acme", bob);
        verifyAs(registrar, "acme", alice);
        vm.expectRevert(abi.encodeWithSelector(NFTLD.NotTldOwner.selector, NODE, bob, alice));
        vm.prank(bob);
        registrar.register(NODE);
    }

    function test_AVerificationIsGoodAtEveryRegistrarThatHasItsMinimum() public {
        verifyAs(registrar, "acme", alice);
        skip(365 days);
        vm.startPrank(alice);
        highValue.increaseDeposit{value: HIGH_MINIMUM - 1}(NODE);
        vm.expectRevert(abi.encodeWithSelector(BaseRegistrar.DepositTooSmall.selector, HIGH_MINIMUM - 1, HIGH_MINIMUM));
        highValue.register(NODE);
        highValue.increaseDeposit{value: 1}(NODE);
        highValue.register(NODE);
        assertCustody(alice, highValue, HIGH_MINIMUM);
    }

    function test_AProofVerifiesDepositsAndMintsAtEveryRegistrar() public {
        for (uint256 i; i < 3; ++i) {
            BaseRegistrar via = registrars[i];
            uint256 minimum = via.minimumDeposit();
            vm.startPrank(alice);
            via.increaseDeposit{value: 5}(NODE);
            via.registerWithProof{value: minimum - 5}("acme", proofOf(Status.Owned, alice), address(0));
            vm.stopPrank();
            assertCustody(alice, via, minimum);
            assertEq(via.lockedUntil(NODE), via == timeLocked ? vm.getBlockTimestamp() + LOCK : 0);
            skip(LOCK);
            assertEq(unregister(alice, via), minimum);
        }
    }

    function test_ACopiedProofMintsToAndSpendsFromNobody() public {
        vm.prank(alice);
        registrar.increaseDeposit{value: MINIMUM}(NODE);
        bytes memory proof = proofOf(Status.Owned, alice);
        vm.expectRevert(abi.encodeWithSelector(NFTLD.NotTldOwner.selector, NODE, bob, alice));
        vm.prank(bob);
        registrar.registerWithProof{value: MINIMUM}("acme", proof, bob);
        vm.prank(alice);
        registrar.registerWithProof("acme", proof, address(0));
        assertCustody(alice, registrar, MINIMUM);
    }

    function test_ADelistedRegistrarNeitherVerifiesNorMints() public {
        verifyAs(registrar, "acme", alice);
        delist(registrar);
        vm.startPrank(alice);
        vm.expectRevert(abi.encodeWithSelector(RegistrarList.RegistrarNotListed.selector, registrar));
        registrar.verify("acme");
        vm.expectRevert(abi.encodeWithSelector(NFTLD.RegistrarNotListed.selector, registrar));
        registrar.register(NODE);
        vm.stopPrank();
        assertEq(withdrawDeposit(alice, registrar), MINIMUM);
    }

    function test_ARegistrarNeedsAFundAMinimumAndABond() public {
        vm.expectRevert(CreditLedger.ZeroAddress.selector);
        this.deployRegistrar(address(0), 1, 1);
        vm.expectRevert(Snitching.ZeroAmount.selector);
        this.deployRegistrar(fund, 0, 1);
        vm.expectRevert(Snitching.ZeroAmount.selector);
        this.deployRegistrar(fund, 1, 0);
    }

    function deployRegistrar(address fund_, uint256 minimum, uint256 bond) external {
        new HNSRegistrar(nftld, fund_, minimum, bond);
    }
}
