/** Caps on the work that one validation does, whatever a zone serves. */
export interface Limits {
  /** Signature checks for one RRset. Colliding key tags would otherwise multiply them (CVE-2023-50387). */
  signaturesPerRRset: number;
  signatures: number;
  /** DNSKEY records in one zone. */
  keys: number;
  /** A denial with more iterations is insecure, once its signatures hold (RFC 9276 section 3.2). */
  nsec3Iterations: number;
  /** Names hashed (CVE-2023-50868). */
  nsec3Hashes: number;
  /** CNAME and DNAME records followed. */
  aliases: number;
  /** Responses used, which bounds the length of the chain of trust. */
  queries: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  signaturesPerRRset: 8,
  signatures: 128,
  keys: 64,
  nsec3Iterations: 150,
  nsec3Hashes: 256,
  aliases: 12,
  queries: 64,
});
