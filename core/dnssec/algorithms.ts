import { createPublicKey, type JsonWebKey, type VerifyKeyObjectInput } from "node:crypto";
import { WireReader } from "../dns/reader.js";

export interface Algorithm {
  mnemonic: string;
  /** Null where the scheme hashes for itself. */
  hash: string | null;
  /** Reads a DNSKEY's public key field, and throws if it is unusable. */
  toJwk(publicKey: Uint8Array): JsonWebKey;
}

const base64url = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64url");

/** RFC 3110. The exponent is capped, since a long one makes every check slow. */
function rsa(publicKey: Uint8Array): JsonWebKey {
  const reader = new WireReader(publicKey);
  const exponent = reader.bytes(reader.u8() || reader.u16());
  const modulus = reader.bytes();
  if (exponent.length > 8 || modulus.length < 64 || modulus.length > 512) throw new RangeError("unusable RSA key");
  return { kty: "RSA", e: base64url(exponent), n: base64url(modulus) };
}

/** RFC 6605. */
function ecdsa(crv: string, size: number): Algorithm["toJwk"] {
  return (point) => {
    if (point.length !== 2 * size) throw new RangeError("unusable ECDSA key");
    return { kty: "EC", crv, x: base64url(point.subarray(0, size)), y: base64url(point.subarray(size)) };
  };
}

/** RFC 8080. */
function eddsa(crv: string): Algorithm["toJwk"] {
  return (point) => ({ kty: "OKP", crv, x: base64url(point) });
}

export const ALGORITHMS: ReadonlyMap<number, Algorithm> = new Map([
  [5, { mnemonic: "RSASHA1", hash: "sha1", toJwk: rsa }],
  [7, { mnemonic: "RSASHA1-NSEC3-SHA1", hash: "sha1", toJwk: rsa }],
  [8, { mnemonic: "RSASHA256", hash: "sha256", toJwk: rsa }],
  [10, { mnemonic: "RSASHA512", hash: "sha512", toJwk: rsa }],
  [13, { mnemonic: "ECDSAP256SHA256", hash: "sha256", toJwk: ecdsa("P-256", 32) }],
  [14, { mnemonic: "ECDSAP384SHA384", hash: "sha384", toJwk: ecdsa("P-384", 48) }],
  [15, { mnemonic: "ED25519", hash: null, toJwk: eddsa("Ed25519") }],
  [16, { mnemonic: "ED448", hash: null, toJwk: eddsa("Ed448") }],
]);

export const DigestType = { sha1: 1, sha256: 2, sha384: 4 } as const;

export const DIGESTS: ReadonlyMap<number, { hash: string; size: number }> = new Map([
  [DigestType.sha1, { hash: "sha1", size: 20 }],
  [DigestType.sha256, { hash: "sha256", size: 32 }],
  [DigestType.sha384, { hash: "sha384", size: 48 }],
]);

/** The key as `crypto.verify` takes it, or null if its algorithm is unknown or its bytes are no key. */
export function importPublicKey(algorithm: number, publicKey: Uint8Array): VerifyKeyObjectInput | null {
  try {
    const jwk = ALGORITHMS.get(algorithm)?.toJwk(publicKey);
    return jwk ? { key: createPublicKey({ format: "jwk", key: jwk }), dsaEncoding: "ieee-p1363" } : null;
  } catch {
    return null;
  }
}
