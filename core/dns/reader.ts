import { DnsFormatError } from "./errors.js";
import { DnsName, MAX_NAME_BYTES } from "./name.js";

/** The most compression pointers followed in one name. */
export const MAX_COMPRESSION_POINTERS = 32;

/** A bounds-checked cursor over wire format. Compression pointers count from the start of `source`. */
export class WireReader {
  constructor(
    private readonly source: Uint8Array,
    private readonly allowPointers = false,
    private offset = 0,
    private readonly end: number = source.length,
  ) {}

  get remaining(): number {
    return this.end - this.offset;
  }

  u8(): number {
    return this.source[this.advance(1)] ?? 0;
  }

  u16(): number {
    return (this.u8() << 8) | this.u8();
  }

  u32(): number {
    return this.u16() * 0x10000 + this.u16();
  }

  /** A view, not a copy. With no length, all that is left. */
  bytes(length: number = this.remaining): Uint8Array {
    const start = this.advance(length);
    return this.source.subarray(start, start + length);
  }

  /** A reader of the next `length` bytes, whose names may still point to earlier ones. */
  section(length: number): WireReader {
    const start = this.advance(length);
    return new WireReader(this.source, this.allowPointers, start, start + length);
  }

  /** The bytes that `read` consumes. */
  span(read: () => void): Uint8Array {
    const start = this.offset;
    read();
    return this.source.subarray(start, this.offset);
  }

  name(): DnsName {
    const labels: string[] = [];
    let cursor: WireReader = this;
    let start = this.offset;
    let pointers = 0;
    let size = 1;
    for (let length = cursor.u8(); length !== 0; length = cursor.u8()) {
      if (length < 0x40) {
        size += 1 + length;
        if (size > MAX_NAME_BYTES) throw new DnsFormatError(`a name is longer than ${MAX_NAME_BYTES} bytes`);
        let label = "";
        while (label.length < length) label += String.fromCharCode(cursor.u8());
        labels.push(label);
        continue;
      }
      if (length < 0xc0) throw new DnsFormatError(`a label starts with the reserved byte ${length}`);
      if (!this.allowPointers) throw new DnsFormatError("a name is compressed outside a message");
      if (++pointers > MAX_COMPRESSION_POINTERS) {
        throw new DnsFormatError(`a name has more than ${MAX_COMPRESSION_POINTERS} compression pointers`);
      }
      const target = ((length & 0x3f) << 8) | cursor.u8();
      if (target >= start) throw new DnsFormatError("a compression pointer does not point backwards");
      start = target;
      cursor = new WireReader(this.source, true, target);
    }
    return new DnsName(labels);
  }

  finish(): void {
    if (this.remaining > 0) throw new DnsFormatError(`${this.remaining} bytes are left over`);
  }

  private advance(length: number): number {
    if (length > this.remaining) throw new DnsFormatError(`the data ends early, at byte ${this.end}`);
    this.offset += length;
    return this.offset - length;
  }
}
