// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @dev An account that refuses ether, or makes a call of the test's choosing whenever ether or a token arrives.
contract HostileAccount {
    bool public refusesEther;
    uint256 public reentriesThatSucceeded;

    address private _target;
    bytes private _call;
    bool private _reentering;

    error Refused();

    receive() external payable {
        _onEther();
    }

    function refuseEther(bool refuses) external {
        refusesEther = refuses;
    }

    function reenter(address target, bytes calldata call) external {
        (_target, _call) = (target, call);
    }

    function onERC721Received(address, address, uint256, bytes calldata) external returns (bytes4) {
        _reenter();
        return this.onERC721Received.selector;
    }

    function _onEther() private {
        if (refusesEther) revert Refused();
        _reenter();
    }

    function _reenter() private {
        if (_target == address(0) || _reentering) return;
        _reentering = true;
        (bool succeeded,) = _target.call(_call);
        // solhint-disable reentrancy
        _reentering = false;
        if (succeeded) ++reentriesThatSucceeded;
    }
}
