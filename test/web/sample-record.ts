const ADDRESS = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
const CONTRACTS =
  "registry nftld oracle registrar timeLockedRegistrar resolver reverseRegistrar universalResolver subdomainFactory";

/** A valid deployment record of no real chain. Nothing is sent to its URL. */
export const sampleRecord = {
  version: 1,
  namespace: "eth",
  chainId: 1,
  startBlock: 0,
  confirmations: 1,
  handshakeNetwork: "main",
  fund: ADDRESS,
  currency: "ETH",
  rpcUrl: "https://rpc.example",
  contracts: Object.fromEntries(CONTRACTS.split(" ").map((name) => [name, ADDRESS])),
  reporters: [],
};
