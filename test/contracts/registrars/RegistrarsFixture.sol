// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Report, Source, Status} from "../../../contracts/oracle/Report.sol";
import {BaseRegistrar} from "../../../contracts/registrars/BaseRegistrar.sol";
import {ERC4626DepositAdapter} from "../../../contracts/registrars/ERC4626DepositAdapter.sol";
import {HighValueHNSRegistrar} from "../../../contracts/registrars/HighValueHNSRegistrar.sol";
import {TimeLockedHNSRegistrar} from "../../../contracts/registrars/TimeLockedHNSRegistrar.sol";
import {DevnetWrappedEther} from "../../../deploy/devnet/contracts/DevnetWrappedEther.sol";
import {Fixture} from "../support/Fixture.sol";
import {StandInVerifier} from "../support/StandInVerifier.sol";
import {FaultyVault} from "./FaultyVault.sol";

/// @dev All three registrars, a vault over wrapped ether, and a stand-in for the proof verifier.
abstract contract RegistrarsFixture is Fixture {
    bytes32 internal constant NODE = keccak256(abi.encode(bytes32(0), keccak256("acme")));
    uint256 internal constant HIGH_MINIMUM = 20 ether;
    uint32 internal constant LOCK = 30 days;
    uint32 internal constant MAX_LOCK = 3650 days;

    TimeLockedHNSRegistrar internal timeLocked;
    HighValueHNSRegistrar internal highValue;
    ERC4626DepositAdapter internal adapter;
    FaultyVault internal vault;
    DevnetWrappedEther internal weth;
    BaseRegistrar[3] internal registrars;

    function setUp() public virtual override {
        super.setUp();
        // By artifact: `new` would compile these into every test contract.
        weth = DevnetWrappedEther(vm.deployCode("DevnetWrappedEther.sol:DevnetWrappedEther"));
        vault = FaultyVault(vm.deployCode("FaultyVault.sol:FaultyVault", abi.encode(weth)));
        StandInVerifier verifier = new StandInVerifier();
        adapter = new ERC4626DepositAdapter(vault);
        timeLocked = new TimeLockedHNSRegistrar(nftld, fund, MINIMUM, BOND, LOCK, MAX_LOCK);
        highValue = new HighValueHNSRegistrar(nftld, fund, HIGH_MINIMUM, BOND, adapter);
        registrars = [BaseRegistrar(registrar), timeLocked, highValue];

        vm.startPrank(admin);
        oracle.setRegistrar(address(timeLocked), true);
        oracle.setRegistrar(address(highValue), true);
        oracle.setVerifier(verifier);
        vm.stopPrank();
    }

    function snitchAs(address account) internal returns (uint40 requestId) {
        vm.prank(account);
        registrar.snitchOn{value: BOND}("acme");
        return oracle.requestCount();
    }

    /// @dev A proof for the stand-in verifier, one tree commit later than the last verdict.
    function proofOf(Status status, address owner) internal returns (bytes memory) {
        height += 36;
        return abi.encode(Report.pack(status, Source.Chain, height, owner));
    }

    function transfer(address from, address to) internal {
        vm.prank(from);
        nftld.transferFrom(from, to, uint256(NODE));
    }

    function delist(BaseRegistrar target) internal {
        vm.prank(admin);
        oracle.setRegistrar(address(target), false);
    }

    /// @return paid The ether that `account` gained by making the call.
    function payout(address account, BaseRegistrar target, bytes memory call) internal returns (uint256 paid) {
        uint256 held = account.balance;
        vm.prank(account);
        (bool succeeded, bytes memory reason) = address(target).call(call);
        assertTrue(succeeded, vm.toString(reason));
        return account.balance - held;
    }

    function unregister(address account, BaseRegistrar target) internal returns (uint256 paid) {
        return payout(account, target, abi.encodeCall(target.unregister, (NODE)));
    }

    function withdraw(address account, BaseRegistrar target) internal returns (uint256 paid) {
        return payout(account, target, abi.encodeCall(target.withdraw, ()));
    }

    function withdrawDeposit(address account, BaseRegistrar target) internal returns (uint256 paid) {
        return payout(account, target, abi.encodeCall(target.withdrawDeposit, (NODE)));
    }

    function assertCustody(address holder, BaseRegistrar at_, uint256 units) internal view {
        (address actualHolder, address actualRegistrar, uint96 actualUnits) = nftld.custodyOf(NODE);
        assertEq(actualHolder, holder, "holder");
        assertEq(actualRegistrar, address(at_), "registrar");
        assertEq(actualUnits, units, "deposit");
        assertEq(registry.owner(NODE), holder, "node");
    }
}
