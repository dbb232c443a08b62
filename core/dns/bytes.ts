import { DnsSyntaxError, excerpt } from "./errors.js";

/** Orders byte strings as RFC 4034 section 6.3 does: a missing byte sorts before any other. */
export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    const difference = (a[index] ?? 0) - (b[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/** One character for each byte. Such strings compare in byte order and serve as map keys. */
export function toByteString(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function fromByteString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0"))
    .join("")
    .toUpperCase();
}

export function fromHex(text: string): Uint8Array {
  if (text.length % 2 === 1 || /[^0-9a-f]/i.test(text)) {
    throw new DnsSyntaxError(`${excerpt(text)} is not an even number of hex digits`);
  }
  return Uint8Array.from(text.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(toByteString(bytes));
}

export function fromBase64(text: string): Uint8Array {
  if (text.length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(text)) {
    throw new DnsSyntaxError(`${excerpt(text)} is not base64`);
  }
  return fromByteString(atob(text));
}

/** RFC 4648 section 7, in lower case and unpadded. It keeps the order of the bytes that it encodes. */
export function toBase32Hex(bytes: Uint8Array): string {
  let text = "";
  let pending = 0;
  let bits = 0;
  for (const byte of bytes) {
    pending = ((pending << 8) | byte) & 0xfff;
    for (bits += 8; bits >= 5; bits -= 5) text += ((pending >> (bits - 5)) & 31).toString(32);
  }
  return bits > 0 ? text + ((pending << (5 - bits)) & 31).toString(32) : text;
}

export function fromBase32Hex(text: string): Uint8Array {
  const bytes: number[] = [];
  let pending = 0;
  let bits = 0;
  for (const digit of text) {
    pending = ((pending << 5) | Number.parseInt(digit, 32)) & 0xfff;
    bits += 5;
    if (bits < 8) continue;
    bits -= 8;
    bytes.push((pending >> bits) & 0xff);
  }
  const decoded = Uint8Array.from(bytes);
  // Encoding again catches foreign characters, impossible lengths and stray trailing bits at once.
  if (toBase32Hex(decoded) !== text.toLowerCase()) throw new DnsSyntaxError(`${excerpt(text)} is not base32hex`);
  return decoded;
}
