import type { Deployment } from "../../sdk/deployment/record.js";

/** A contract that the subgraph follows. Each event goes to the mappings' `handle<name><event>`. */
export interface Source {
  name: string;
  artifact: string;
  /** Its key in the deployment record. One without is a template: the mappings find its addresses. */
  contract?: keyof Deployment["contracts"];
  events: string[];
  entities: string[];
}

export const SOURCES: Source[] = [
  {
    name: "Oracle",
    artifact: "XNHNSOracle",
    contract: "oracle",
    events: ["RegistrarSet", "RequestOpened", "RequestProven", "RequestClosed", "RecordVoided", "Voted"],
    entities: ["Tld", "OracleRequest", "Vote", "Registrar"],
  },
  {
    name: "Nftld",
    artifact: "NFTLD",
    contract: "nftld",
    events: ["Transfer", "ClaimantChanged", "EpochAdvanced", "Evicted", "Sealed", "SealRenewed"],
    entities: ["Tld", "Token", "Eviction"],
  },
  {
    name: "Registry",
    artifact: "XNHNSRegistry",
    contract: "registry",
    events: ["NewOwner", "Transfer", "NewResolver", "NewTTL", "NodeCleared"],
    entities: ["Domain", "Scope"],
  },
  {
    name: "Resolver",
    artifact: "XNHNSResolver",
    contract: "resolver",
    events: [
      "AddrChanged",
      "AddressChanged",
      "TextChanged",
      "ContenthashChanged",
      "NameChanged",
      "VersionChanged",
      "DNSRecordChanged",
      "DNSRecordDeleted",
      "DNSZoneCleared",
    ],
    entities: ["Resolver"],
  },
  {
    name: "ReverseRegistrar",
    artifact: "ReverseRegistrar",
    contract: "reverseRegistrar",
    events: ["ReverseClaimed", "NameChanged"],
    entities: ["Domain", "Resolver"],
  },
  {
    name: "SubdomainFactory",
    artifact: "SubdomainFactory",
    contract: "subdomainFactory",
    events: ["RegistrarOpened"],
    entities: ["SubdomainRegistrar"],
  },
  {
    name: "Registrar",
    artifact: "TimeLockedHNSRegistrar",
    events: [
      "PendingDepositChanged",
      "Registered",
      "DepositIncreased",
      "Locked",
      "MigratedIn",
      "Unregistered",
      "Displaced",
      "SnitchOpened",
      "SnitchSettled",
      "Credited",
      "CreditWithdrawn",
    ],
    entities: ["Token", "PendingDeposit", "Credit", "Snitch", "Takeover", "Referral"],
  },
  {
    name: "SubdomainRegistrar",
    artifact: "SubdomainRegistrar",
    events: [
      "PricesSet",
      "SalesPausedSet",
      "RenewalsCapped",
      "TwinLeased",
      "NameRegistered",
      "NameRenewed",
      "Transfer",
      "Credited",
      "Withdrawn",
    ],
    entities: ["SubdomainRegistrar", "Registration", "SalesCredit"],
  },
];
