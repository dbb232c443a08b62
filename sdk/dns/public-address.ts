import { isIP } from "node:net";
import ipaddr from "ipaddr.js";

const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR("2000::/3");
/** In public space, but on Azure it is each machine's own host agent. */
const AZURE_PLATFORM = "168.63.129.16";

/**
 * Whether an address is ordinary public unicast. Every special-purpose range fails, and so does every IPv6 form that
 * wraps an IPv4 address (mapped, NAT64, 6to4, Teredo), whatever it wraps.
 */
export function isPublicAddress(address: string): boolean {
  if (!isIP(address) || address.includes("%") || address === AZURE_PLATFORM || !ipaddr.isValid(address)) return false;
  const parsed = ipaddr.parse(address);
  return parsed.range() === "unicast" && (parsed.kind() === "ipv4" || parsed.match(GLOBAL_UNICAST));
}
