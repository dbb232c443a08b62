// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {Base64} from "@openzeppelin/contracts/utils/Base64.sol";
import {Strings} from "@openzeppelin/contracts/utils/Strings.sol";
import {ITldAuthority} from "../registry/ITldAuthority.sol";
import {Nodes} from "../registry/Nodes.sol";
import {XNHNSRegistry} from "../registry/XNHNSRegistry.sol";
import {XNHNSResolver} from "../resolver/XNHNSResolver.sol";
import {Punycode} from "../unicode/Punycode.sol";
import {Commitments} from "./Commitments.sol";
import {IRenewalCap} from "./IRenewalCap.sol";
import {PriceList} from "./PriceList.sol";
import {SalesLedger} from "./SalesLedger.sol";

/// @title Sells the names under one TLD as ERC-721 tokens, whose ids are their nodes
/// @notice It serves one epoch of the TLD. While the NFTLD does not exist, and for good once a new epoch begins,
/// nothing is sold, renewed or transferred. Credits can always be withdrawn.
/// @dev Used through clones. An expired token stays with its holder, frozen, until it is renewed or sold again.
contract SubdomainRegistrar is ERC721, Commitments, PriceList, SalesLedger, IRenewalCap {
    struct Purchase {
        uint64 expiry;
        uint128 yearlyPrice;
    }

    address public immutable factory;
    XNHNSRegistry public immutable registry;
    /// @notice The resolver that a sold name starts with.
    XNHNSResolver public immutable resolver;
    ITldAuthority private immutable _nftld;
    uint64 private immutable _gracePeriod;

    /// @notice The TLD's node.
    bytes32 public tld;
    uint32 public epoch;
    /// @notice Stops new sales, but no renewal.
    bool public salesPaused;
    /// @inheritdoc IRenewalCap
    bool public renewalsCapped;

    mapping(uint256 tokenId => string) public labelOf;
    /// @notice The node of a punycode label's Unicode form, where Fingertip and ENS's libraries look for that name. It is
    /// leased to the token's holder too, or the TLD's holder could answer there. Zero for any other label.
    mapping(uint256 tokenId => bytes32) public twinOf;

    mapping(uint256 tokenId => Purchase) private _purchases;
    string private _tldName;

    event SalesPausedSet(bool paused);
    event RenewalsCapped();
    event NameRegistered(bytes32 indexed node, string label, address indexed owner, uint64 expiry, uint256 price);
    /// @notice The twin starts empty with the token's new holder. Each `NameRenewed` of `node` renews it too.
    event TwinLeased(bytes32 indexed node, bytes32 indexed twin, string label, uint64 expiry);
    event NameRenewed(bytes32 indexed node, string label, uint64 expiry, uint256 price);

    error NotFactory(address caller);
    error NotTldHolder(bytes32 tld, address caller);
    /// @notice The NFTLD does not exist, or its epoch is no longer this registrar's.
    error RegistrarInactive(bytes32 tld, uint32 epoch);
    error SalesArePaused(bytes32 tld);
    error NameUnavailable(string label);
    error NameNotRenewable(string label, uint64 expiry);
    error NameExpired(uint256 tokenId, uint64 expiry);
    error AlreadyCapped(bytes32 tld);
    error ExpiryTooFar(uint64 expiry, uint256 latest);

    constructor(XNHNSRegistry registry_, XNHNSResolver resolver_) ERC721("", "") {
        factory = msg.sender;
        registry = registry_;
        resolver = resolver_;
        _nftld = registry_.nftld();
        _gracePeriod = registry_.GRACE_PERIOD();
    }

    /// @dev The factory calls this once, on a clone that it has just made.
    function initialize(bytes32 tld_, uint32 epoch_, uint128[] calldata prices) external {
        if (msg.sender != factory) revert NotFactory(msg.sender);
        tld = tld_;
        epoch = epoch_;
        _tldName = _nftld.nameOf(tld_);
        _setPrices(prices);
    }

    /// @notice For the TLD's holder. Applies to renewals too, within any cap. See `yearlyPrices`.
    function setPrices(uint128[] calldata prices) external {
        _requireTldHolder();
        _setPrices(prices);
    }

    /// @notice For the TLD's holder.
    function setSalesPaused(bool paused) external {
        _requireTldHolder();
        salesPaused = paused;
        emit SalesPausedSet(paused);
    }

    /// @notice For the TLD's holder: no name that was or will be sold here costs more to renew than it did to buy.
    /// It cannot be undone, and binds later holders.
    function capRenewals() external {
        _requireTldHolder();
        if (renewalsCapped) revert AlreadyCapped(tld);
        renewalsCapped = true;
        emit RenewalsCapped();
    }

    /// @notice Reveals a commitment and buys the name for `owner`, to whom it resolves at once. Anyone may pay.
    /// @param maxPrice The most the buyer agrees to pay, in case the prices change first. Overpayment is returned.
    function register(string calldata label, address owner, uint64 duration, bytes32 secret, uint256 maxPrice)
        external
        payable
        returns (bytes32 node)
    {
        Purchase memory purchase = Purchase(0, _yearlyPriceOf(label));
        uint256 price = _prorate(purchase.yearlyPrice, duration);
        _charge(_tldHolder(), price, maxPrice);
        if (salesPaused) revert SalesArePaused(tld);
        _reveal(makeCommitment(label, owner, duration, secret));

        purchase.expiry = uint64(block.timestamp) + duration;
        node = _lease(label, purchase);
        emit NameRegistered(node, label, owner, purchase.expiry, price);
        // The registrar owns the node until the token is minted, and so may write its first record.
        resolver.setAddr(node, owner);
        _safeMint(owner, uint256(node));
        _returnChange(price);
    }

    /// @notice Anyone may renew a name until its grace period ends. The time is added to its expiry, which must
    /// then lie ahead.
    function renew(string calldata label, uint64 duration, uint256 maxPrice) external payable returns (uint64 expiry) {
        uint256 price = renewalPriceOf(label, duration);
        _charge(_tldHolder(), price, maxPrice);

        bytes32 node = Nodes.child(tld, keccak256(bytes(label)));
        expiry = expiryOf(uint256(node));
        if (block.timestamp >= expiry + _gracePeriod) revert NameNotRenewable(label, expiry);
        expiry += duration;
        if (block.timestamp >= expiry) revert NameExpired(uint256(node), expiry);
        if (expiry > block.timestamp + MAX_DURATION) revert ExpiryTooFar(expiry, block.timestamp + MAX_DURATION);

        _purchases[uint256(node)].expiry = expiry;
        emit NameRenewed(node, label, expiry, price);
        registry.extendLease(tld, node, expiry);
        bytes32 twin = twinOf[uint256(node)];
        if (twin != 0) registry.extendLease(tld, twin, expiry);
        _returnChange(price);
    }

    /// @notice Whether `label` can be bought now.
    function available(string calldata label) external view returns (bool) {
        return isActive() && !salesPaused && lengthOf(label) != 0 && _isVacant(label, _twinLabel(label));
    }

    /// @notice What it costs, in wei, to renew `label` for `duration` seconds: `priceOf`, or less under the cap.
    function renewalPriceOf(string calldata label, uint64 duration) public view returns (uint256) {
        uint128 yearly = _yearlyPriceOf(label);
        Purchase storage purchase = _purchases[uint256(Nodes.child(tld, keccak256(bytes(label))))];
        if (renewalsCapped && purchase.expiry != 0 && purchase.yearlyPrice < yearly) yearly = purchase.yearlyPrice;
        return _prorate(yearly, duration);
    }

    /// @notice The price for 365 days at which the name was last sold, in wei. Under the cap, its renewals' ceiling.
    /// A holder who sells a name to themselves can make it anything, so read it before you buy a name second-hand.
    function yearlyPriceAtPurchase(uint256 tokenId) external view returns (uint128) {
        return _purchases[tokenId].yearlyPrice;
    }

    function expiryOf(uint256 tokenId) public view returns (uint64) {
        return _purchases[tokenId].expiry;
    }

    /// @notice Whether the NFTLD exists, in this registrar's epoch.
    function isActive() public view returns (bool) {
        return registry.registrarOf(tld) == address(this);
    }

    /// @dev `lengthOf` is listed so that clients can tell this registrar from one that prices by ASCII length,
    /// and `IRenewalCap` from one that has no cap.
    function supportsInterface(bytes4 interfaceId) public view override returns (bool) {
        return interfaceId == this.lengthOf.selector || interfaceId == type(IRenewalCap).interfaceId
            || super.supportsInterface(interfaceId);
    }

    function name() public view override returns (string memory) {
        return string.concat(".", _tldName, " names");
    }

    function symbol() public view override returns (string memory) {
        return _tldName;
    }

    /// @dev Neither a label nor a Handshake name holds a character that JSON must escape.
    function tokenURI(uint256 tokenId) public view override returns (string memory) {
        _requireOwned(tokenId);
        // solhint-disable quotes
        string memory json = string.concat(
            '{"name":"',
            labelOf[tokenId],
            ".",
            _tldName,
            '","description":"A name under a Handshake TLD. It resolves until it expires, while the NFTLD exists.",',
            '"attributes":[{"trait_type":"Expiry","display_type":"date","value":',
            Strings.toString(expiryOf(tokenId)),
            "}]}"
        );
        // solhint-enable quotes
        return string.concat("data:application/json;base64,", Base64.encode(bytes(json)));
    }

    /// @dev Only a name that is in force moves, so nobody buys a dead one on a market.
    function _update(address to, uint256 tokenId, address auth) internal override returns (address from) {
        from = super._update(to, tokenId, auth);
        if (to == address(0)) return from;
        if (!isActive()) revert RegistrarInactive(tld, epoch);
        if (block.timestamp >= expiryOf(tokenId)) revert NameExpired(tokenId, expiryOf(tokenId));
        registry.moveLease(tld, bytes32(tokenId), to);
        if (twinOf[tokenId] != 0) _leaseTwin(tokenId, to);
    }

    function _lease(string calldata label, Purchase memory purchase) private returns (bytes32 node) {
        bytes memory twinLabel = _twinLabel(label);
        if (!_isVacant(label, twinLabel)) revert NameUnavailable(label);
        bytes32 labelhash = keccak256(bytes(label));
        node = Nodes.child(tld, labelhash);
        if (_ownerOf(uint256(node)) != address(0)) _burn(uint256(node));
        _purchases[uint256(node)] = purchase;
        labelOf[uint256(node)] = label;
        registry.lease(tld, labelhash, purchase.expiry, address(resolver));
        if (twinLabel.length != 0) twinOf[uint256(node)] = Nodes.child(tld, keccak256(twinLabel));
    }

    /// @dev Each holder gets it empty. An address there would go on paying its author after the name's own had changed.
    function _leaseTwin(uint256 tokenId, address holder) private {
        string memory label = _unicodeLabels.unicodeOf(bytes(labelOf[tokenId]));
        (bytes32 twin, uint64 expiry) = (twinOf[tokenId], expiryOf(tokenId));
        registry.lease(tld, keccak256(bytes(label)), expiry, address(resolver));
        registry.moveLease(tld, twin, holder);
        emit TwinLeased(bytes32(tokenId), twin, label, expiry);
    }

    function _isVacant(string calldata label, bytes memory twinLabel) private view returns (bool) {
        return registry.isVacant(tld, keccak256(bytes(label)))
            && (twinLabel.length == 0 || registry.isVacant(tld, keccak256(twinLabel)));
    }

    /// @dev Empty under a punycode TLD too: those clients hash its Unicode form as well, and no such node can exist.
    function _twinLabel(string calldata label) private view returns (bytes memory twinLabel) {
        if (Punycode.hasPrefix(bytes(label)) && !Punycode.hasPrefix(bytes(_tldName))) {
            twinLabel = bytes(_unicodeLabels.unicodeOf(bytes(label)));
        }
    }

    function _tldHolder() private view returns (address) {
        (address holder, uint32 presentEpoch) = _nftld.authorityOf(tld);
        if (holder == address(0) || presentEpoch != epoch) revert RegistrarInactive(tld, epoch);
        return holder;
    }

    function _requireTldHolder() private view {
        if (msg.sender != _tldHolder()) revert NotTldHolder(tld, msg.sender);
    }
}
