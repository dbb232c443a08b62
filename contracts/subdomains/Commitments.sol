// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Commit and reveal, so that nobody who sees a purchase coming can take the name first
abstract contract Commitments {
    uint256 public constant MIN_COMMITMENT_AGE = 1 minutes;
    uint256 public constant MAX_COMMITMENT_AGE = 1 days;

    /// @notice When a commitment was made. Zero if it never was, or has been used.
    mapping(bytes32 commitment => uint256 time) public committedAt;

    event Committed(bytes32 indexed commitment);

    error CommitmentUnknown(bytes32 commitment);
    error CommitmentTooNew(bytes32 commitment, uint256 usableFrom);
    error CommitmentTooOld(bytes32 commitment, uint256 usableUntil);

    /// @notice Repeating a commitment that is still good does nothing, so a copier can neither delay nor spoil it.
    function commit(bytes32 commitment) external {
        if (block.timestamp <= committedAt[commitment] + MAX_COMMITMENT_AGE) return;
        committedAt[commitment] = block.timestamp;
        emit Committed(commitment);
    }

    /// @param secret 32 random bytes, kept until the purchase.
    function makeCommitment(string calldata label, address owner, uint64 duration, bytes32 secret)
        public
        view
        returns (bytes32)
    {
        return keccak256(abi.encode(address(this), label, owner, duration, secret));
    }

    function _reveal(bytes32 commitment) internal {
        uint256 time = committedAt[commitment];
        if (time == 0) revert CommitmentUnknown(commitment);
        if (block.timestamp < time + MIN_COMMITMENT_AGE) {
            revert CommitmentTooNew(commitment, time + MIN_COMMITMENT_AGE);
        }
        if (block.timestamp > time + MAX_COMMITMENT_AGE) {
            revert CommitmentTooOld(commitment, time + MAX_COMMITMENT_AGE);
        }
        delete committedAt[commitment];
    }
}
