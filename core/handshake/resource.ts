import { ByteReader, DecodeError, toLatin1 } from "./bytes.js";

const MAX_HOST_SIZE = 255;
const MAX_POINTERS = 10;

export interface DsRecord {
  keyTag: number;
  algorithm: number;
  digestType: number;
  digest: Uint8Array;
}

/** A host's labels hold one character for each raw byte, dots included. */
export type ResourceRecord =
  | ({ type: "DS" } & DsRecord)
  | { type: "NS"; labels: string[] }
  | { type: "GLUE4" | "GLUE6"; labels: string[]; address: Uint8Array }
  | { type: "SYNTH4" | "SYNTH6"; address: Uint8Array }
  | { type: "TXT"; strings: Uint8Array[] };

/** As hsd reads it: a pointer may lead anywhere in the resource, even forwards. */
function readHost(reader: ByteReader, resource: Uint8Array): string[] {
  const labels: string[] = [];
  let cursor = reader;
  let size = 0;
  let pointers = 0;
  for (let length = cursor.u8("a host name"); length > 0; length = cursor.u8("a host name")) {
    if (length >= 0xc0) {
      cursor = new ByteReader(resource, (length - 0xc0) * 256 + cursor.u8("a host name"));
      if (++pointers > MAX_POINTERS) throw new DecodeError(`a host name has over ${MAX_POINTERS} pointers`);
    } else {
      if (length > 63) throw new DecodeError("a host name has a label over 63 bytes");
      size += length + 1;
      if (size > MAX_HOST_SIZE) throw new DecodeError(`a host name is over ${MAX_HOST_SIZE} bytes`);
      labels.push(toLatin1(cursor.bytes(length, "a host name")));
    }
  }
  return labels;
}

function readRecord(reader: ByteReader, resource: Uint8Array): ResourceRecord | undefined {
  const sized = (field: string): Uint8Array => reader.bytes(reader.u8(field), field);
  switch (reader.u8("a record type")) {
    case 0:
      return {
        type: "DS",
        keyTag: reader.u8("a DS record") * 256 + reader.u8("a DS record"),
        algorithm: reader.u8("a DS record"),
        digestType: reader.u8("a DS record"),
        digest: sized("a DS record"),
      };
    case 1:
      return { type: "NS", labels: readHost(reader, resource) };
    case 2:
      return { type: "GLUE4", labels: readHost(reader, resource), address: reader.bytes(4, "an address") };
    case 3:
      return { type: "GLUE6", labels: readHost(reader, resource), address: reader.bytes(16, "an address") };
    case 4:
      return { type: "SYNTH4", address: reader.bytes(4, "an address") };
    case 5:
      return { type: "SYNTH6", address: reader.bytes(16, "an address") };
    case 6:
      return { type: "TXT", strings: Array.from({ length: reader.u8("a TXT record") }, () => sized("a TXT record")) };
    default:
      return undefined;
  }
}

/** Accepts exactly what hsd accepts. No bytes means no records, and an unknown record type ends the list. */
export function decodeResource(resource: Uint8Array): ResourceRecord[] {
  if (resource.length === 0) return [];
  const reader = new ByteReader(resource);
  const version = reader.u8("the version");
  if (version !== 0) throw new DecodeError(`version ${version} is unknown`);
  const records: ResourceRecord[] = [];
  while (reader.left > 0) {
    const record = readRecord(reader, resource);
    if (!record) break;
    records.push(record);
  }
  return records;
}

/** Raw bytes as printable ASCII, with a zone file's escapes. */
export function escapeBytes(latin1: string, special: RegExp = /["\\]/g): string {
  return latin1
    .replace(special, "\\$&")
    .replace(/[^ -~]/g, (char) => `\\${String(char.charCodeAt(0)).padStart(3, "0")}`);
}

/** A host name as a zone file writes it, with its final dot. */
export function formatHost(labels: readonly string[]): string {
  return `${labels.map((label) => escapeBytes(label, /[.(); @"\\]/g)).join(".")}.`;
}
