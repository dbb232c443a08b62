// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SubdomainRegistrar} from "../../../contracts/subdomains/SubdomainRegistrar.sol";
import {NamesModel} from "./NamesModel.sol";

/// @dev Calls the factory and the registrars. What the model forbids must revert, and all else must succeed.
abstract contract SalesHandler is NamesModel {
    function open(uint256 t) external {
        Tld storage tld = tlds[t % 2];
        if (!inForce(tld, 0) || address(tld.shop) != address(0)) return;
        vm.prank(ownerAt(tld, 0));
        tld.shop = factory.open(nodeAt(tld, 0), prices);
        shops.push(tld.shop);
    }

    function configure(uint256 t, uint64 price, uint8 pause) external {
        Tld storage tld = tlds[t % 2];
        if (!inForce(tld, 0) || address(tld.shop) == address(0)) return;
        prices[price % 3] = price;
        tld.paused = pause % 5 == 4;
        vm.startPrank(ownerAt(tld, 0));
        tld.shop.setPrices(prices);
        tld.shop.setSalesPaused(tld.paused);
        vm.stopPrank();
    }

    function purchase(uint256 t, uint256 i, uint256 who, uint64 duration, uint64 extra) external {
        Tld storage tld = tlds[t % 2];
        if (address(tld.shop) == address(0)) return;
        i = 1 + i % 3;
        duration = uint64(_bound(duration, 28 days, YEAR));
        address owner = actor(who);
        tld.shop.commit(tld.shop.makeCommitment(labelAt(i), owner, duration, SECRET));
        skip(1 minutes);

        Name storage name = tld.names[i];
        bool vacant = name.expiry == 0 ? name.owner == address(0) : !isReserved(name);
        bool allowed = inForce(tld, 0) && !tld.paused && vacant;
        assertEq(tld.shop.available(labelAt(i)), allowed);
        uint256 price = _payNext(tld, actor(who >> 8), tld.shop.priceOf(labelAt(i), duration), allowed);
        tld.shop.register{value: price + extra}(labelAt(i), owner, duration, SECRET, price);
        if (!allowed) return;
        tld.names[i] = Name(owner, uint64(block.timestamp) + duration, address(resolver), owner, false);
        delete tld.names[i + 3];
    }

    function renew(uint256 t, uint256 i, uint256 who, uint64 duration, uint64 extra) external {
        Tld storage tld = tlds[t % 2];
        if (address(tld.shop) == address(0)) return;
        i = 1 + i % 3;
        duration = uint64(_bound(duration, 28 days, YEAR));
        uint64 expiry = tld.names[i].expiry + duration;
        bool allowed = inForce(tld, 0) && isReserved(tld.names[i]) && expiry > block.timestamp
            && expiry <= block.timestamp + 10 * YEAR;
        uint256 price = _payNext(tld, actor(who), tld.shop.priceOf(labelAt(i), duration), allowed);
        tld.shop.renew{value: price + extra}(labelAt(i), duration, price);
        if (allowed) tld.names[i].expiry = expiry;
    }

    function transferName(uint256 t, uint256 i, uint256 to, bool throughOperator) external {
        Tld storage tld = tlds[t % 2];
        i = 1 + i % 3;
        Name storage name = tld.names[i];
        if (name.expiry == 0) return;
        uint256 id = uint256(nodeAt(tld, i));
        vm.prank(name.owner);
        if (throughOperator) tld.shop.setApprovalForAll(address(this), true);
        else tld.shop.approve(address(this), id);

        if (!inForce(tld, i)) vm.expectRevert();
        tld.shop.safeTransferFrom(name.owner, actor(to), id);
        if (inForce(tld, i)) name.owner = actor(to);
    }

    function withdraw(uint256 s, uint256 who, uint8 how) external {
        SubdomainRegistrar from = shops[s % shops.length];
        address account = actor(who);
        uint256 credit = from.creditOf(account);
        reenterer.reenter(address(from), abi.encodeCall(from.withdraw, ()));
        if (credit == 0 || (account == address(refuser) && how % 3 != 2)) vm.expectRevert();
        if (how % 3 == 0) return from.withdrawFor(account);
        vm.prank(account);
        if (how % 3 == 1) return from.withdraw();
        from.withdrawTo(carol);
        wealth[account] -= credit;
        wealth[carol] += credit;
    }

    function actor(uint256 seed) internal view returns (address) {
        return actors[seed % actors.length];
    }

    function _payNext(Tld storage tld, address payer, uint256 price, bool allowed) private returns (uint256) {
        reenterer.reenter(address(tld.shop), abi.encodeCall(tld.shop.withdraw, ()));
        if (allowed) {
            wealth[payer] -= price;
            wealth[ownerAt(tld, 0)] += price;
        } else {
            vm.expectRevert();
        }
        vm.prank(payer);
        return price;
    }
}
