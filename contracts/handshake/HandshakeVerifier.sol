// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Strings} from "@openzeppelin/contracts/utils/Strings.sol";
import {IProofVerifier} from "../oracle/IProofVerifier.sol";
import {Kind, Report, Source} from "../oracle/Report.sol";
import {HandshakeRelay} from "./HandshakeRelay.sol";
import {Sha3} from "./hash/Sha3.sol";
import {Ascii} from "./names/Ascii.sol";
import {NameState} from "./names/NameState.sol";
import {Urkel} from "./names/Urkel.sol";
import {Reason, Verdict} from "./names/Verdict.sol";

/// @title Judges a TLD for one registry, from a proof against a relay's newest confirmed root
/// @dev A proof is: version (1), the root's height (4, big-endian), the root (32), the name's key (32), and then a
/// proof as in `Urkel`. The height only chooses the error for a wrong root. It has no owner and no changing state.
contract HandshakeVerifier is IProofVerifier {
    uint8 public constant PROOF_VERSION = 1;
    uint256 private constant HEAD_SIZE = 69;

    HandshakeRelay public immutable relay;
    address public immutable registry;
    string public namespace;

    bytes32 private immutable _registryFingerprint;
    bytes32 private immutable _namespaceFingerprint;
    uint32 private immutable _renewalWindow;
    uint32 private immutable _claimPeriod;

    error InvalidNamespace(string namespace);
    error UnknownProofVersion(uint8 version);
    /// @notice The relay has moved on to another root. Fetch a new proof.
    error RootTooOld(uint32 height, uint32 confirmedHeight);
    /// @notice The relay has not confirmed this root yet. Wait for it.
    error RootNotConfirmed(uint32 height, uint32 confirmedHeight);
    /// @notice The relay's best chain has another root at that height.
    error RootNotInChain(bytes32 root, bytes32 confirmedRoot);
    error ProofForAnotherName(string tld);
    /// @notice The owner is named, if at all, in the TLD's own signed zone. Ask the reporters, with `verify`.
    error NeedsReporters(string tld);

    /// @param namespace_ Without its underscore, as `eth`.
    constructor(HandshakeRelay relay_, address registry_, string memory namespace_) {
        bytes memory label = bytes(namespace_);
        bool isSynth = Ascii.lowerWord(label, 0, label.length) == "synth";
        if (!Ascii.isNamespace(label, 0, label.length) || isSynth) revert InvalidNamespace(namespace_);
        relay = relay_;
        registry = registry_;
        namespace = namespace_;
        _namespaceFingerprint = Ascii.fingerprint(label, 0, label.length);
        label = bytes(Strings.toHexString(registry_));
        _registryFingerprint = Ascii.fingerprint(label, 0, label.length);
        _renewalWindow = relay_.renewalWindow();
        _claimPeriod = relay_.claimPeriod();
    }

    /// @inheritdoc IProofVerifier
    function judge(string calldata tld, Kind kind, bytes calldata proof) external view returns (bytes32 report) {
        (Reason reason, address owner, uint32 height) = explain(tld, kind, proof);
        if (reason == Reason.NeedsZone) revert NeedsReporters(tld);
        return Report.pack(Verdict.status(reason), Source.Chain, height, owner);
    }

    /// @notice As `judge`, but gives the reason, which a report has no room for.
    function explain(string calldata tld, Kind kind, bytes calldata proof)
        public
        view
        returns (Reason reason, address owner, uint32 height)
    {
        bytes32 root;
        (root, height) = _checkRoot(proof);
        NameState.State memory state = _provenState(tld, root, proof);
        if (!state.registered) reason = Reason.NameUnregistered;
        else if (state.revoked) reason = Reason.NameRevoked;
        else if (_isExpired(state, height)) reason = Reason.NameExpired;
        else (reason, owner) = Verdict.judge(state.resource, _destination(), kind);
    }

    /// @dev While no name changes, commits repeat a root. A proof for it then still holds, at the newer height.
    function _checkRoot(bytes calldata proof) private view returns (bytes32 root, uint32 height) {
        Urkel.requireAtLeast(proof, HEAD_SIZE);
        if (uint8(proof[0]) != PROOF_VERSION) revert UnknownProofVersion(uint8(proof[0]));
        (root, height) = relay.confirmedRoot();
        bytes32 namedRoot = bytes32(proof[5:37]);
        if (namedRoot == root) return (root, height);
        uint32 namedHeight = uint32(bytes4(proof[1:5]));
        if (namedHeight < height) revert RootTooOld(namedHeight, height);
        if (namedHeight > height) revert RootNotConfirmed(namedHeight, height);
        revert RootNotInChain(namedRoot, root);
    }

    /// @dev A name's key is its SHA3-256, which is dear. Handshake files each state under the key of the name inside
    /// it, so only a proof of absence has to pay for that. An absent name's state is empty, and so unregistered.
    function _provenState(string calldata tld, bytes32 root, bytes calldata proof)
        private
        view
        returns (NameState.State memory state)
    {
        bytes32 key = bytes32(proof[37:HEAD_SIZE]);
        (bool exists, bytes memory value) = Urkel.verify(root, key, proof[HEAD_SIZE:]);
        if (exists) state = NameState.decode(value);
        bool matches = exists ? keccak256(state.name) == keccak256(bytes(tld)) : Sha3.hash256(bytes(tld)) == key;
        if (!matches) revert ProofForAnotherName(tld);
    }

    function _isExpired(NameState.State memory state, uint256 height) private view returns (bool) {
        if (state.claimed && height < _claimPeriod) return false;
        return height >= state.renewal + _renewalWindow;
    }

    function _destination() private view returns (Verdict.Destination memory) {
        return Verdict.Destination(_registryFingerprint, _namespaceFingerprint);
    }
}
