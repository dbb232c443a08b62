import { LRUCache } from "lru-cache";

const MAX_CHARACTERS = 16 * 2 ** 20;
/** About what the objects around an entry take. */
const ENTRY_OVERHEAD = 128;

/** Keeps what the adapter and the chains said for a short while, and joins reads of the same thing. It keeps no failure. */
export class ReadCache {
  private readonly kept: LRUCache<string, string> | undefined;
  private readonly reading = new Map<string, Promise<string>>();

  constructor(seconds: number) {
    const sizeCalculation = (value: string, key: string): number => value.length + key.length + ENTRY_OVERHEAD;
    this.kept =
      seconds > 0 ? new LRUCache({ ttl: 1000 * seconds, maxSize: MAX_CHARACTERS, sizeCalculation }) : undefined;
  }

  async get(key: string, read: () => Promise<string>): Promise<string> {
    const known = this.kept?.get(key) ?? this.reading.get(key);
    if (known !== undefined) return known;
    const reading = read();
    this.reading.set(key, reading);
    try {
      const value = await reading;
      this.kept?.set(key, value);
      return value;
    } finally {
      this.reading.delete(key);
    }
  }
}
