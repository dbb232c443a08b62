import type { z } from "zod";

const VERSION = 1;

export class StorageError extends Error {
  override readonly name = "StorageError";
}

function entryOf(key: string): { version?: unknown; value?: unknown } | null {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** One entry of the browser's storage, kept as `{version, value}`. */
export class Saved<Value> {
  private readonly key: string;

  constructor(
    name: string,
    private readonly schema: z.ZodType<Value>,
  ) {
    this.key = `xnhns:${name}`;
  }

  /** Undefined unless a valid entry of this version is there. */
  read(): Value | undefined {
    const entry = entryOf(this.key);
    return entry?.version === VERSION ? this.schema.safeParse(entry.value).data : undefined;
  }

  /** For what must not be lost. It throws if the value was not kept. Undefined removes the entry. */
  write(value: Value | undefined): void {
    if (Number(entryOf(this.key)?.version) > VERSION) {
      throw new StorageError("A newer version of this app has saved something here. Use that version to go on.");
    }
    try {
      if (value === undefined) localStorage.removeItem(this.key);
      else localStorage.setItem(this.key, JSON.stringify({ version: VERSION, value }));
    } catch (cause) {
      throw new StorageError("This browser does not let the site save anything. Allow site data, then try again.", {
        cause,
      });
    }
  }

  /** For a convenience, which the app can do without. */
  remember(value: Value | undefined): void {
    try {
      this.write(value);
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
    }
  }
}
