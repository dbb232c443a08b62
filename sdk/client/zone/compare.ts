import { formatRecord } from "../../../core/dns/index.js";
import { describeSet, type RecordSet } from "./input.js";
import type { StoredSet } from "./stored.js";

export function linesOf(set: StoredSet | RecordSet | undefined): string[] {
  if (set?.records === null) return [`${describeSet(set)} (unreadable)`];
  return set?.records.map((record) => formatRecord(record).replaceAll("\t", " ")) ?? [];
}

export function without(lines: string[], others: string[]): string[] {
  const known = new Set(others);
  return lines.filter((line) => !known.has(line));
}

export function isSame(stored: StoredSet | undefined, wanted: StoredSet | RecordSet): boolean {
  const [before, after] = [linesOf(stored), linesOf(wanted)];
  return before.length === after.length && without(after, before).length === 0;
}
