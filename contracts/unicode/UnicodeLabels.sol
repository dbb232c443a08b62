// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {COMPOSING_PAIRS, KIND_RUNS} from "../generated/UnicodeTables.sol";
import {Punycode} from "./Punycode.sol";
import {Utf8} from "./Utf8.sol";

/// @title Counts the characters that people see in a punycode label
/// @notice Follows UTS 46 for what a label may hold, and UAX 29 for where a character ends. Departures:
/// - Every mark joins the character before it, and a linking virama joins whatever follows it but ASCII and flags.
///   So the count may be below UAX 29's, and is never above it.
/// - A zero-width joiner may stand only between two pictographs. The non-joiner, Hangul jamo and prefixed signs are
///   refused, and so are the dashes and digits that ENSIP-15 maps to others.
/// - Of NFC, only a letter and the mark right after it are checked, below U+10000. The bidi rule is not checked.
/// @dev A contract of its own, since its tables would not fit in the subdomain registrar.
contract UnicodeLabels {
    enum Kind {
        Refused,
        Letter,
        Mark,
        Linker,
        Pictograph,
        RegionalIndicator,
        Joiner
    }

    /// @dev What the character so far lets the next code point join.
    enum Open {
        Nothing,
        Conjunct,
        Emoji,
        JoinedEmoji,
        Flag
    }

    /// @param label ASCII, with no capitals and no hyphen at its end.
    /// @return count Zero if the label is no punycode, or spells what could pass for another label.
    function charactersIn(bytes calldata label) external pure returns (uint256 count) {
        uint256[] memory text = Punycode.decode(label);
        (bytes memory runs, bytes memory pairs) = (KIND_RUNS, COMPOSING_PAIRS);
        Open open = Open.Nothing;
        for (uint256 i; i < text.length; ++i) {
            Kind kind = Kind(_floor(runs, 3, text[i] << 3 | 7) & 7);
            if (kind == Kind.Refused || (open == Open.JoinedEmoji && kind != Kind.Pictograph)) return 0;
            if (kind == Kind.Joiner) {
                if (open != Open.Emoji) return 0;
                open = Open.JoinedEmoji;
            } else if (kind == Kind.Mark || kind == Kind.Linker) {
                if (i == 0 || _composes(pairs, text[i - 1], text[i])) return 0;
                if (kind == Kind.Linker) open = Open.Conjunct;
                else if (open == Open.Flag) open = Open.Nothing;
            } else if (kind == Kind.RegionalIndicator) {
                if (open != Open.Flag) ++count;
                open = open == Open.Flag ? Open.Nothing : Open.Flag;
            } else {
                if (open != Open.JoinedEmoji && (open != Open.Conjunct || text[i] < 0x80)) ++count;
                open = kind == Kind.Pictograph ? Open.Emoji : Open.Nothing;
            }
        }
        if (open == Open.JoinedEmoji) return 0;
    }

    /// @param label One that `charactersIn` counts.
    function unicodeOf(bytes calldata label) external pure returns (string memory) {
        return string(Utf8.encodeAll(Punycode.decode(label)));
    }

    function _composes(bytes memory pairs, uint256 letter, uint256 mark) private pure returns (bool) {
        uint256 pair = letter << 16 | mark;
        return mark <= 0xffff && _floor(pairs, 4, pair) == pair;
    }

    /// @dev The last of a sorted table's entries, of `width` bytes each, that is not above `value`. Zero if none.
    function _floor(bytes memory table, uint256 width, uint256 value) private pure returns (uint256 found) {
        (uint256 low, uint256 high) = (0, table.length / width);
        while (low < high) {
            uint256 middle = (low + high) >> 1;
            uint256 entry;
            // solhint-disable-next-line no-inline-assembly
            assembly ("memory-safe") {
                entry := shr(sub(256, mul(8, width)), mload(add(add(table, 32), mul(middle, width))))
            }
            if (entry > value) high = middle;
            else (low, found) = (middle + 1, entry);
        }
    }
}
