// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Every header that a relay has accepted, forks included, at one storage slot each
/// @dev A branch is a run of headers. Its low 32 bits are the height of its first one, and below that it goes on in
/// its parent branch. So a branch names a whole chain, in which a header is found by height with no walk over headers.
/// Below the first branch's height, and in the chain zero, every entry is empty.
library HeaderTree {
    struct Entry {
        /// See `idOf`. Zero where there is no header.
        bytes16 id;
        uint32 time;
        /// The work of the chain since the tree's first header.
        uint96 work;
    }

    struct Tree {
        mapping(uint256 place => Entry) entries;
        mapping(uint256 place => bytes32) treeRoots;
        mapping(uint64 branch => uint64) parents;
        uint32 branchCount;
    }

    /// @notice Opens a branch for a header at `height`, whose parent is in the chain `from`.
    function fork(Tree storage tree, uint64 from, uint32 height) internal returns (uint64 branch) {
        branch = uint64(++tree.branchCount) << 32 | height;
        tree.parents[branch] = from;
    }

    function entry(Tree storage tree, uint64 branch, uint256 height) internal view returns (Entry storage) {
        return tree.entries[place(tree, branch, height)];
    }

    /// @notice The storage key of the header at `height` in the chain `branch`.
    function place(Tree storage tree, uint64 branch, uint256 height) internal view returns (uint256) {
        while (height < uint32(branch)) branch = tree.parents[branch];
        return uint256(branch) << 64 | height;
    }

    /// @notice Whether `time` is later than the median time of the `count` headers that end at `height`.
    function isAfterMedian(Tree storage tree, uint64 branch, uint256 height, uint256 count, uint256 time)
        internal
        view
        returns (bool)
    {
        // That is so once more than half of them are earlier, which spares a sort and most of the reads.
        uint256 wanted = count / 2 + 1;
        for (uint256 i; i < count; ++i) {
            if (entry(tree, branch, height - i).time < time && --wanted == 0) return true;
        }
        return false;
    }

    /// @notice Of the three headers that end at `height`, the one with the middle time.
    /// @dev These are hsd's swaps in hsd's order, which decides between equal times. `height` is at least 2.
    function middleOfThree(Tree storage tree, uint64 branch, uint256 height) internal view returns (Entry storage y) {
        Entry storage x;
        unchecked {
            (x, y) = (entry(tree, branch, height - 2), entry(tree, branch, height - 1));
        }
        Entry storage z = entry(tree, branch, height);
        (uint256 xTime, uint256 yTime, uint256 zTime) = (x.time, y.time, z.time);
        if (xTime > zTime) (x, xTime, z, zTime) = (z, zTime, x, xTime);
        if (xTime > yTime) (y, yTime) = (x, xTime);
        if (yTime > zTime) y = z;
    }

    /// @notice What is kept of a block's hash. To pass another header off as a stored one takes 2^128 work.
    function idOf(bytes32 hash) internal pure returns (bytes16) {
        return bytes16(keccak256(abi.encode(hash)));
    }
}
