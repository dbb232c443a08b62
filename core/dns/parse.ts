import { fromByteString, fromHex } from "./bytes.js";
import { CLASS_IN, isMetaType, parseType, RRType, typeName } from "./codes.js";
import { DnsFormatError, DnsSyntaxError, excerpt } from "./errors.js";
import { utf8ByteString } from "./escapes.js";
import { layoutOf } from "./layouts.js";
import { DnsName } from "./name.js";
import { encodeRdata, readRdata } from "./rdata.js";
import { WireReader } from "./reader.js";
import { MAX_TTL, type ResourceRecord } from "./record.js";
import { parseDuration, parseInteger, splitEntries } from "./tokens.js";
import { WireWriter } from "./writer.js";

const DEFAULT_TTL = 3600;
const MAX_RDATA_BYTES = 0xffff;

/** Runs `parse`, and says where a fault lies. */
export function inContext<Value>(context: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (cause) {
    if (!(cause instanceof DnsSyntaxError || cause instanceof DnsFormatError)) throw cause;
    throw new DnsSyntaxError(`${context} ${cause.message}`, { cause });
  }
}

function parseGeneric(type: number, [length = "", ...digits]: string[]): Uint8Array {
  const bytes = fromHex(digits.join(""));
  if (parseInteger(length, MAX_RDATA_BYTES) !== bytes.length) {
    throw new DnsSyntaxError(`announces ${length} bytes, but ${bytes.length} follow`);
  }
  return readRdata(type, new WireReader(bytes));
}

function parseFields(type: number, tokens: string[], origin: DnsName): Uint8Array {
  const label = typeName(type);
  if (isMetaType(type)) throw new DnsSyntaxError(`${label} is not a type of record that a zone can hold`);
  if (tokens[0] === "\\#") return inContext(`${label} data`, () => parseGeneric(type, tokens.slice(1)));
  const layout = layoutOf(type);
  if (!layout) throw new DnsSyntaxError(`write ${label} data as "\\# <length> <hex>"`);
  const writer = new WireWriter();
  for (const [key, field] of layout)
    inContext(`${label} ${key}`, () => field.write(writer, field.parse(tokens, origin)));
  if (tokens.length > 0) throw new DnsSyntaxError(`${label} data has ${excerpt(tokens.join(" "))} left over`);
  return writer.finish();
}

function checked(name: DnsName, type: number, ttl: number, rdata: Uint8Array): ResourceRecord {
  if (rdata.length > MAX_RDATA_BYTES) throw new DnsSyntaxError(`a record's data is over ${MAX_RDATA_BYTES} bytes`);
  return { name, type, class: CLASS_IN, ttl, rdata };
}

/** A record as a form holds it. */
export interface RecordInput {
  name: string | DnsName;
  type: string | number;
  /** Seconds, or with units, as in `1h`. Default: an hour. */
  ttl?: string | number;
  data: string;
}

/**
 * Reads a record as a person types it. Names are absolute, with or without a final dot. TXT data that does not start
 * with a quote is taken literally, and split into strings of 255 bytes.
 */
export function parseRecord(input: RecordInput): ResourceRecord {
  const name = DnsName.from(typeof input.name === "string" ? input.name.trim() : input.name);
  const type = parseType(input.type);
  const ttl = inContext("TTL", () => parseDuration(String(input.ttl ?? "").trim() || String(DEFAULT_TTL), MAX_TTL));
  const data = input.data.trim();
  if (type === RRType.TXT && /^(?!"|\\#\s)./s.test(data)) {
    const strings = (utf8ByteString(data).match(/.{1,255}/gs) ?? []).map(fromByteString);
    return checked(name, type, ttl, encodeRdata("TXT", { strings }));
  }
  const tokens = splitEntries(data).flatMap((entry) => entry.tokens);
  if (tokens.includes("@")) throw new DnsSyntaxError('write the full name in place of "@"');
  return checked(name, type, ttl, parseFields(type, tokens, DnsName.root));
}

/** Reads `[ttl] [IN] type data`: what follows the owner in a zone file. */
export function parseEntry(name: DnsName, tokens: string[], origin: DnsName, defaultTtl: number): ResourceRecord {
  const typeAt = tokens.findIndex((token) => !/^(\d.*|IN)$/i.test(token));
  if (typeAt < 0 || typeAt > 2) throw new DnsSyntaxError("expected a name, a type and data, as in: www A 192.0.2.1");
  const ttl = tokens.slice(0, typeAt).find((token) => /^\d/.test(token));
  const type = parseType(tokens[typeAt] ?? "");
  const rdata = parseFields(type, tokens.slice(typeAt + 1), origin);
  return checked(name, type, ttl ? inContext("TTL", () => parseDuration(ttl, MAX_TTL)) : defaultTtl, rdata);
}

/** Reads a zone file of class IN, with `$ORIGIN` and `$TTL`. An error names its line. */
export function parseZone(text: string, initialOrigin: string | DnsName = DnsName.root): ResourceRecord[] {
  const records: ResourceRecord[] = [];
  let origin = DnsName.from(initialOrigin);
  let ttl = DEFAULT_TTL;
  for (const { line, indented, tokens } of splitEntries(text)) {
    inContext(`line ${line}:`, () => {
      const [first = "", argument = ""] = tokens;
      if (first.toUpperCase() === "$ORIGIN") origin = DnsName.from(argument, origin);
      else if (first.toUpperCase() === "$TTL") ttl = parseDuration(argument, MAX_TTL);
      else if (first.startsWith("$")) throw new DnsSyntaxError(`${excerpt(first)} is not supported`);
      else if (indented) records.push(parseEntry(records.at(-1)?.name ?? origin, tokens, origin, ttl));
      else records.push(parseEntry(DnsName.from(first, origin), tokens.slice(1), origin, ttl));
    });
  }
  return records;
}
