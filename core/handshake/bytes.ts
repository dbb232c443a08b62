/** Bytes that are not what their format says. */
export class DecodeError extends Error {
  override readonly name = "DecodeError";
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
const NIBBLES = Int8Array.from({ length: 128 }, (_, code) =>
  "0123456789abcdef".indexOf(String.fromCharCode(code).toLowerCase()),
);

/** Lower-case hex with no `0x`, as hsd writes it. */
export function toHex(bytes: Uint8Array): string {
  let hex = "";
  for (const byte of bytes) hex += HEX_PAIRS[byte];
  return hex;
}

export function fromHex(hex: string): Uint8Array {
  if (hex.length % 2 === 1) throw new DecodeError("hex has an odd length");
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    const byte = ((NIBBLES[hex.charCodeAt(2 * i)] ?? -1) << 4) | (NIBBLES[hex.charCodeAt(2 * i + 1)] ?? -1);
    if (byte < 0) throw new DecodeError(`hex has a wrong digit in byte ${i}`);
    bytes[i] = byte;
  }
  return bytes;
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

/** One character for each byte, so that text rules can run on raw bytes. */
export function toLatin1(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

/** A bounds-checked cursor. Every read names its field, for the error. */
export class ByteReader {
  constructor(
    private readonly data: Uint8Array,
    public offset: number = 0,
  ) {}

  get left(): number {
    return this.data.length - this.offset;
  }

  bytes(length: number, field: string): Uint8Array {
    const start = this.skip(length, field);
    return this.data.subarray(start, this.offset);
  }

  u8(field: string): number {
    return this.uintLE(1, field);
  }

  uintLE(length: number, field: string): number {
    const start = this.skip(length, field);
    let value = 0;
    for (let i = this.offset - 1; i >= start; i--) value = value * 256 + (this.data[i] ?? 0);
    return value;
  }

  /** Bitcoin's variable-length integer. */
  varint(field: string): number {
    const first = this.u8(field);
    return first < 0xfd ? first : this.uintLE(2 ** (first - 0xfc), field);
  }

  private skip(length: number, field: string): number {
    if (length > this.left) throw new DecodeError(`the data ends inside ${field}`);
    this.offset += length;
    return this.offset - length;
  }
}
