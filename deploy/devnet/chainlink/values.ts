import { getBytes, isHexString, toUtf8Bytes } from "ethers";

/** A run's `jobRun`, and each finished task's result under its name. */
export type Variables = Record<string, unknown>;

export const VARIABLE: RegExp = /\$\(\s*([\w.]+)\s*\)/g;

const MARK = "__variable__";
const MILLISECONDS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 } as const;

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function lookUp(root: unknown, path: string[]): unknown {
  return path.reduce((value, key) => {
    if (!isMap(value) || !Object.hasOwn(value, key)) throw new Error(`there is no ${path.join(".")}`);
    return value[key];
  }, root);
}

/** The value that an attribute names, if all of it is one `$(variable)`, and otherwise its text. */
export function resolve(text: string, variables: Variables): unknown {
  const path = new RegExp(`^${VARIABLE.source}$`).exec(text.trim())?.[1];
  return path ? lookUp(variables, path.split(".")) : text;
}

/** JSON in which a `$(variable)` stands for a whole value. As on the node, one inside quotes breaks the JSON. */
export function resolveMap(text: string, variables: Variables): Record<string, unknown> {
  const value: unknown = JSON.parse(text.replace(VARIABLE, `{"${MARK}": "$1"}`), (_key, item: unknown) =>
    isMap(item) && MARK in item ? lookUp(variables, String(item[MARK]).split(".")) : item,
  );
  if (!isMap(value)) throw new Error("expected a JSON object");
  return value;
}

/** Text counts as hex if it can, and otherwise as its own bytes. */
export function toBytes(value: unknown): Uint8Array {
  if (value === undefined) return new Uint8Array();
  if (typeof value !== "string") throw new Error(`expected bytes, not ${typeof value}`);
  return isHexString(value, true) ? getBytes(value) : toUtf8Bytes(value);
}

export function toMilliseconds(duration: string): number {
  if (duration === "0") return 0;
  const [, count, unit] = /^(\d+)(ms|s|m|h)$/.exec(duration) ?? [];
  if (!count) throw new Error(`"${duration}" is not a duration`);
  return Number(count) * MILLISECONDS[unit as keyof typeof MILLISECONDS];
}
