import { claimResource } from "../../core/index.js";

export const ALICE = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
export const BOB = "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC";
export const HERE = { namespace: "eth", registry: "0x36fc69f0983E536D1787cC83f481581f22CCA2A1" };

export const ns = (host: string) => ({ type: "NS", ns: host });
export const txt = (...strings: string[]) => ({ type: "TXT", txt: strings });
export const OUR_NS = ns(`${HERE.registry}._eth.`);
export const ownedBy = (owner: string) => claimResource(HERE, owner);
export const about = (tld: string) => ({ tld, ...HERE });
