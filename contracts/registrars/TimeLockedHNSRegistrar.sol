// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Heap} from "@openzeppelin/contracts/utils/structs/Heap.sol";
import {NFTLD} from "../token/NFTLD.sol";
import {BaseRegistrar} from "./BaseRegistrar.sol";

/// @title A registrar whose deposits are locked, so that a holder can commit to staying
/// @notice A token that is minted or migrated here is locked for `defaultLock`. A lock never shields from a snitch.
contract TimeLockedHNSRegistrar is BaseRegistrar {
    using Heap for Heap.Uint256Heap;

    struct LockedCredit {
        uint40 until;
        uint96 amount;
    }

    /// @notice One withdrawal frees at most this many displaced deposits, soonest first.
    uint256 public constant MAX_UNLOCKS = 32;

    uint40 public immutable defaultLock;
    /// @notice No lock ends later than this from now.
    uint40 public immutable maxLock;

    mapping(bytes32 node => uint40 until) private _locks;
    /// @dev Entries are `until << 96 | amount`. Anyone can add one by giving an account a token and taking it over,
    /// so a heap keeps withdrawals cheap however many there are.
    mapping(address account => Heap.Uint256Heap) private _lockedCredits;

    event Locked(bytes32 indexed node, uint40 until);

    error InvalidLockDuration(uint256 duration, uint256 shortest, uint256 longest);

    constructor(
        NFTLD nftld_,
        address fund_,
        uint256 minimumDeposit_,
        uint256 snitchBond_,
        uint32 defaultLock_,
        uint32 maxLock_
    ) BaseRegistrar(nftld_, fund_, minimumDeposit_, snitchBond_) {
        _requireWithin(defaultLock_, 1, maxLock_);
        defaultLock = defaultLock_;
        maxLock = maxLock_;
    }

    /// @notice As `register`, with the deposit locked for `duration` seconds from now.
    function registerLocked(bytes32 node, uint256 duration) external nonReentrant {
        _requireWithin(duration, defaultLock, maxLock);
        _register(node, address(0), 0);
        _lock(node, block.timestamp + duration);
    }

    /// @notice Adds `duration` seconds to the lock on the caller's token, counting from now if it has ended.
    function extendLock(bytes32 node, uint256 duration) external nonReentrant {
        _requireHolder(node);
        uint256 from = Math.max(_locks[node], block.timestamp);
        _requireWithin(duration, 1, block.timestamp + maxLock - from);
        _lock(node, from + duration);
    }

    /// @notice The displaced deposits that an account has not withdrawn, in no order. Some may be free by now.
    function lockedCreditsOf(address account) public view returns (LockedCredit[] memory list) {
        uint256[] storage entries = _lockedCredits[account].tree;
        list = new LockedCredit[](entries.length);
        for (uint256 i; i < list.length; ++i) {
            list[i] = LockedCredit(uint40(entries[i] >> 96), uint96(entries[i]));
        }
    }

    /// @notice What an account can withdraw now, in wei, displaced deposits whose lock has ended included.
    function creditOf(address account) public view override returns (uint256 total) {
        total = super.creditOf(account);
        LockedCredit[] memory list = lockedCreditsOf(account);
        for (uint256 i; i < list.length; ++i) {
            if (list[i].until <= block.timestamp) total += list[i].amount;
        }
    }

    /// @inheritdoc BaseRegistrar
    function lockedUntil(bytes32 node) public view override returns (uint40) {
        return _locks[node];
    }

    function _afterBind(bytes32 node) internal override {
        _lock(node, block.timestamp + defaultLock);
    }

    function _afterRelease(bytes32 node) internal override {
        delete _locks[node];
    }

    function _creditDisplaced(address holder, uint96 units, uint40 until) internal override {
        if (block.timestamp < until) _lockedCredits[holder].insert(uint256(until) << 96 | units);
        else _credit(holder, 0, units);
    }

    function _takeCredit(address account) internal override returns (uint256 amount, uint256 units) {
        Heap.Uint256Heap storage locked = _lockedCredits[account];
        for (uint256 i; i < MAX_UNLOCKS && locked.length() > 0 && locked.peek() >> 96 <= block.timestamp; ++i) {
            _credit(account, 0, uint96(locked.pop()));
        }
        return super._takeCredit(account);
    }

    function _lock(bytes32 node, uint256 until) private {
        _locks[node] = uint40(until);
        emit Locked(node, uint40(until));
    }

    function _requireWithin(uint256 duration, uint256 shortest, uint256 longest) private pure {
        if (duration < shortest || duration > longest) revert InvalidLockDuration(duration, shortest, longest);
    }
}
