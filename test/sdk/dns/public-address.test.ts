// Classification only: nothing here opens a socket.
import { expect, test } from "vitest";
import { isPublicAddress } from "../../../sdk/dns/index.js";

test.each(
  Object.entries({
    "this network": "0.0.0.0 0.255.255.255 ::",
    loopback: "127.0.0.1 127.255.255.254 ::1 0:0:0:0:0:0:0:1",
    private: "10.0.0.0 10.255.255.255 172.16.0.0 172.31.255.255 192.168.0.1 100.64.0.0 100.127.255.255 fc00::1 fdff::1",
    "link- and site-local": "169.254.0.1 169.254.255.255 fe80::1 febf::1 fec0::1",
    "protocol assignments": "192.0.0.1 192.88.99.1 2001:10::1 2001:20::1 100::1 5f00::1",
    "documentation and benchmarks":
      "192.0.2.1 198.51.100.1 203.0.113.1 198.18.0.0 198.19.255.255 2001:db8::1 3fff::1 2001:2::1",
    "multicast and reserved": "224.0.0.1 239.255.255.255 240.0.0.1 255.255.255.255 ff02::1 4000::1",
    "a cloud's own host": "168.63.129.16",
    "IPv4 inside IPv6":
      "::ffff:127.0.0.1 ::ffff:a00:1 ::10.0.0.1 ::a00:1 ::ffff:0:a00:1 64:ff9b::a00:1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:a00:1:: 2001::1",
    "other spellings, and names": "127.1 0177.0.0.1 0x7f.0.0.1 2130706433 localhost 2600::1%lo",
  }),
)("not public: %s", (_, addresses) => {
  expect(addresses.split(" ").filter(isPublicAddress)).toEqual([]);
});

test("the neighbours of those ranges are public", () => {
  const neighbours = "9.255.255.255 11.0.0.0 172.15.255.255 172.32.0.0 100.128.0.0 128.0.0.0 223.255.255.255 2600::1";
  expect(neighbours.split(" ").filter((address) => !isPublicAddress(address))).toEqual([]);
});
