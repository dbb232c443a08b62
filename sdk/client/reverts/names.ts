import type { Wording } from "./wording.js";

export const registryWording: Wording = {
  "FactoryAlreadySet(address)": (a) => `The registry already has a subdomain factory, ${a.plain(0)}.`,
  "FactoryHasNoCode(address)": (a) => `There is no subdomain factory at ${a.plain(0)}.`,
  "NodeLeased(bytes32,uint64)": (a) => `That name was sold, and cannot be reassigned before ${a.time(1)}.`,
  "NotAuthorised(bytes32,address)": (a) => `${a.plain(1)} does not control that name, or the name is not in force.`,
  "NotFactory(address)": "Only the subdomain factory can do this.",
  "NotNftld(address)": "Only the NFTLD contract can do this.",
  "NotNftldOwner(address)": (a) => `Only the system's owner can do this, and ${a.plain(0)} is not.`,
  "NotSubdomainRegistrar(bytes32,address)": "Only the TLD's subdomain registrar can do this.",
  "OwnedByToken(bytes32)": "That name belongs to whoever holds its token. Transfer the token.",
  "RegistrarAlreadyOpen(bytes32,address)": (a) => `This TLD already sells subdomains, at ${a.plain(1)}.`,
  "ReservedNode(bytes32)": "That name is reserved for reverse records.",
};

export const resolverWording: Wording = {
  "DNSDecodingFailed(bytes)": "The name is not in DNS wire form.",
  "DnsClassNotInternet(uint256,uint16)": (a) => `The DNS record at byte ${a.plain(0)} is not of class IN.`,
  "DnsDataTooLong(uint256)": (a) => `${a.plain(0)} bytes of DNS records are too many for one update. Split it.`,
  "DnsLabelTooLong(uint256,uint256)": (a) => `The DNS label at byte ${a.plain(0)} is too long, or compressed.`,
  "DnsNameOutsideZone(bytes32,bytes)": "A DNS record must be for the name being edited, or for a name under it.",
  "DnsNameTooLong(uint256)": (a) => `The DNS name at byte ${a.plain(0)} is longer than 255 bytes.`,
  "DnsRecordTruncated(uint256)": (a) => `The DNS record at byte ${a.plain(0)} is cut short.`,
  "InvalidEvmAddress(bytes)": "An address on an EVM chain must have 20 bytes.",
  "InvalidSuffix(string)": (a) => `${a.text(0)} is not an ENS name.`,
  "NameOutsideSuffix(bytes)": "The name is not under the ENS name that this resolver serves.",
  "NameTooLong(uint256)": (a) => `A name of ${a.plain(0)} bytes is too long.`,
  "NoGatewayUrl()": "The resolver needs one gateway URL at least.",
  "OffchainAnswerRefused(address,bytes)": (a) => `The resolver refused its gateway's answer. ${a.nested(1)}`,
  "OffchainLookup(address,string[],bytes,bytes4,bytes)": "The record is off chain: use a client that follows EIP-3668.",
  "OffchainLookupUnsupported(address)": (a) =>
    `The resolver ${a.plain(0)} needs an off-chain look-up that cannot be followed.`,
  "ResolverError(bytes)": (a) => `The name's resolver failed. ${a.nested(0)}`,
  "ResolverNotContract(bytes,address)": (a) => `The name's resolver, ${a.plain(1)}, is not a contract.`,
  "ResolverNotFound(bytes)": "The name has no resolver.",
  "ResolverOutOfGas(address)": (a) => `The name's resolver, ${a.plain(0)}, ran out of gas.`,
  "ReverseAddressMismatch(string,bytes)": (a) => `${a.text(0)} does not resolve back to that address.`,
  "TooManyDnsRecordSets(uint256)": (a) => `One update can hold at most ${a.plain(0)} DNS record sets. Split it.`,
  "UnsupportedResolverProfile(bytes4)": "The name's resolver does not keep that kind of record.",
};

export const subdomainWording: Wording = {
  "CommitmentTooNew(bytes32,uint256)": (a) => `The purchase can be completed from ${a.time(1)}.`,
  "CommitmentTooOld(bytes32,uint256)": (a) => `The commitment ran out at ${a.time(1)}. Commit again.`,
  "CommitmentUnknown(bytes32)": "No commitment matches this purchase. Commit first.",
  "ExpiryTooFar(uint64,uint256)": (a) => `The name cannot be renewed past ${a.time(1)}.`,
  "InsufficientPayment(uint256,uint256)": (a) => `The price is ${a.amount(1)}, and only ${a.amount(0)} was sent.`,
  "InvalidDuration(uint64)": (a) => `Names are sold for 28 days to 10 years, not for ${a.duration(0)}.`,
  "InvalidLabel(string)": (a) =>
    `${a.text(0)} cannot be sold: use 1 to 63 letters, digits and hyphens, with no hyphen at an end. ` +
    "A Unicode name must be in its normal form, with no invisible character, and no dash or Persian digit that wallets read as another.",
  "InvalidPriceCount(uint256)": (a) => `Give from 1 to 16 prices, not ${a.plain(0)}.`,
  "InvalidRecipient(address)": (a) => `${a.plain(0)} cannot be paid.`,
  "NameExpired(uint256,uint64)": (a) => `The name's lease ends at ${a.time(1)}, which is past. Renew it for longer.`,
  "NameNotRenewable(string,uint64)": (a) => `${a.text(0)} was never sold, or its grace period is over.`,
  "NameUnavailable(string)": (a) => `${a.text(0)} is taken.`,
  "NotTldHolder(bytes32,address)": (a) => `Only the TLD's holder can do this, and ${a.plain(1)} does not hold it.`,
  "NothingToWithdraw(address)": (a) => `${a.plain(0)} has no income to withdraw here.`,
  "PaymentFailed(address,uint256)": (a) => `${a.plain(0)} would not take ${a.amount(1)}.`,
  "PriceAboveLimit(uint256,uint256)": (a) => `The price has risen to ${a.amount(0)}, above ${a.amount(1)}.`,
  "RegistrarInactive(bytes32,uint32)": "These sales have ended: the TLD's token was burnt or issued anew.",
  "SalesArePaused(bytes32)": "The TLD's holder has paused sales.",
};
