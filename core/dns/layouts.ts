import { RRType } from "./codes.js";
import * as field from "./fields.js";
import { typeBitmap } from "./type-bitmap.js";

const { name, string, u8, u16, u32, duration } = field;

const target = { target: name };
const ds = { keyTag: u16, algorithm: u8, digestType: u8, digest: field.hex };
const dnskey = { flags: u16, protocol: u8, algorithm: u8, publicKey: field.base64 };
const tlsa = { usage: u8, selector: u8, matchingType: u8, data: field.hex };
const nsec3Parameters = { hashAlgorithm: u8, flags: u8, iterations: u16, salt: field.salt };

/**
 * The fields of each type, in wire order. Any other type, NXT, A6 and SIG among them, is opaque (RFC 3597).
 * RFC 1035's old mail types are here because servers may compress the names in them.
 */
export const layouts = {
  A: { address: field.ipv4 },
  AAAA: { address: field.ipv6 },
  NS: target,
  CNAME: target,
  DNAME: target,
  PTR: target,
  MD: target,
  MF: target,
  MB: target,
  MG: target,
  MR: target,
  MINFO: { responsible: name, errors: name },
  SOA: {
    primary: name,
    mailbox: name,
    serial: u32,
    refresh: duration,
    retry: duration,
    expire: duration,
    minimum: duration,
  },
  HINFO: { cpu: string, os: string },
  MX: { preference: u16, exchange: name },
  TXT: { strings: field.strings },
  SPF: { strings: field.strings },
  RP: { mailbox: name, text: name },
  AFSDB: { subtype: u16, host: name },
  RT: { preference: u16, host: name },
  PX: { preference: u16, map822: name, mapX400: name },
  KX: { preference: u16, exchanger: name },
  SRV: { priority: u16, weight: u16, port: u16, target: name },
  NAPTR: { order: u16, preference: u16, flags: string, services: string, regexp: string, replacement: name },
  SSHFP: { algorithm: u8, fingerprintType: u8, fingerprint: field.hex },
  TLSA: tlsa,
  SMIMEA: tlsa,
  OPENPGPKEY: { publicKey: field.base64 },
  URI: { priority: u16, weight: u16, target: field.text },
  CAA: { flags: u8, tag: field.word, value: field.text },
  DS: ds,
  CDS: ds,
  DNSKEY: dnskey,
  CDNSKEY: dnskey,
  RRSIG: {
    typeCovered: field.type,
    algorithm: u8,
    labels: u8,
    originalTtl: u32,
    expiration: field.time,
    inception: field.time,
    keyTag: u16,
    signer: name,
    signature: field.base64,
  },
  NSEC: { next: name, types: typeBitmap },
  NSEC3: { ...nsec3Parameters, nextHash: field.hash, types: typeBitmap },
  NSEC3PARAM: nsec3Parameters,
} satisfies Partial<Record<keyof typeof RRType, Record<string, field.Field<unknown>>>>;

export type KnownType = keyof typeof layouts;

/** The decoded data of a known type: `Rdata<"MX">` is `{ preference: number; exchange: DnsName }`. */
export type Rdata<Type extends KnownType> = {
  [Key in keyof (typeof layouts)[Type]]: (typeof layouts)[Type][Key] extends field.Field<infer Value> ? Value : never;
};

export type Layout = [key: string, field: field.Field<unknown>][];

const byNumber = new Map<number, Layout>(
  Object.entries(layouts).map(([type, fields]) => [RRType[type as KnownType], Object.entries(fields)]),
);

export function layoutOf(type: number): Layout | undefined {
  return byNumber.get(type);
}
