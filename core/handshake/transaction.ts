import { ByteReader, DecodeError, toHex } from "./bytes.js";
import { blake2b256 } from "./hashes.js";
import { HEADER_SIZE } from "./header.js";

/** The most bytes, without witnesses, that `decodeTransaction` and the contracts take. */
export const MAX_TRANSACTION_SIZE = 32 * 1024;

const MAX_COVENANT_ITEMS = 1000;

export interface Outpoint {
  txid: string;
  index: number;
}

export interface HandshakeAddress {
  version: number;
  hash: Uint8Array;
}

export interface TransactionOutput {
  /** In millionths of an HNS. */
  value: bigint;
  address: HandshakeAddress;
  covenant: { type: number; items: Uint8Array[] };
}

/** A transaction without its witnesses. */
export interface HandshakeTransaction {
  version: number;
  inputs: (Outpoint & { sequence: number })[];
  outputs: TransactionOutput[];
  locktime: number;
}

export type TransactionFault = "too_large" | "cut" | "padded" | "malformed";

export class TransactionError extends DecodeError {
  constructor(
    readonly fault: TransactionFault,
    message: string,
  ) {
    super(message);
  }
}

function shortestVarint(reader: ByteReader, field: string): number {
  const start = reader.offset;
  const value = reader.varint(field);
  const shortest = value < 0xfd ? 1 : value <= 0xffff ? 3 : value <= 0xffffffff ? 5 : 9;
  if (reader.offset - start > shortest) throw new TransactionError("malformed", `${field} is not in its shortest form`);
  return value;
}

function within(value: number, least: number, most: number, field: string): number {
  if (value < least || value > most)
    throw new TransactionError("malformed", `${field} is not from ${least} to ${most}`);
  return value;
}

/** Grows as it reads, so that a false count fails at the end of the data. */
function list<Item>(count: number, read: () => Item): Item[] {
  const items: Item[] = [];
  while (items.length < count) items.push(read());
  return items;
}

function readOutput(reader: ByteReader): TransactionOutput {
  const value = BigInt(reader.uintLE(4, "a value")) + (BigInt(reader.uintLE(4, "a value")) << 32n);
  const version = within(reader.u8("an address"), 0, 31, "an address's version");
  const size = within(reader.u8("an address"), 2, 40, "an address's size");
  if (version === 0 && size !== 20 && size !== 32) {
    throw new TransactionError("malformed", "an address of version 0 has 20 or 32 bytes");
  }
  const hash = reader.bytes(size, "an address");
  const type = reader.u8("a covenant");
  const count = within(shortestVarint(reader, "a covenant's count"), 0, MAX_COVENANT_ITEMS, "a covenant's count");
  const items = list(count, () => reader.bytes(shortestVarint(reader, "an item's size"), "a covenant's item"));
  return { value, address: { version, hash }, covenant: { type, items } };
}

function readTransaction(reader: ByteReader): HandshakeTransaction {
  return {
    version: reader.uintLE(4, "the version"),
    inputs: list(shortestVarint(reader, "the count of inputs"), () => ({
      txid: toHex(reader.bytes(32, "an input")),
      index: reader.uintLE(4, "an input"),
      sequence: reader.uintLE(4, "an input"),
    })),
    outputs: list(shortestVarint(reader, "the count of outputs"), () => readOutput(reader)),
    locktime: reader.uintLE(4, "the lock time"),
  };
}

/** Reads a transaction without its witnesses, as `contracts/handshake/transactions` does. */
export function decodeTransaction(raw: Uint8Array): HandshakeTransaction {
  if (raw.length > MAX_TRANSACTION_SIZE) {
    throw new TransactionError("too_large", `the transaction has ${raw.length} bytes, over ${MAX_TRANSACTION_SIZE}`);
  }
  const reader = new ByteReader(raw);
  try {
    const transaction = readTransaction(reader);
    if (reader.left > 0) throw new TransactionError("padded", `${reader.left} bytes follow the transaction`);
    return transaction;
  } catch (error) {
    if (error instanceof TransactionError || !(error instanceof DecodeError)) throw error;
    throw new TransactionError("cut", error.message);
  }
}

/** @param raw A transaction without its witnesses. */
export function transactionId(raw: Uint8Array): string {
  return toHex(blake2b256(raw));
}

/** The transaction with this id in a whole block, of any size, with its bytes without witnesses. */
export function findTransaction(
  block: Uint8Array,
  txid: string,
): { transaction: HandshakeTransaction; raw: Uint8Array } | undefined {
  const reader = new ByteReader(block, HEADER_SIZE);
  for (let left = reader.varint("the count of transactions"); left > 0; left--) {
    const start = reader.offset;
    const transaction = readTransaction(reader);
    const raw = block.subarray(start, reader.offset);
    if (transactionId(raw) === txid) return { transaction, raw };
    for (const _ of transaction.inputs) {
      list(reader.varint("a witness"), () => reader.bytes(reader.varint("a witness"), "a witness"));
    }
  }
  return undefined;
}
