import { DnsSyntaxError, excerpt } from "./errors.js";

/** One entry of a zone file: a line, or several joined by parentheses. */
export interface Entry {
  line: number;
  /** An entry that starts with white space has the owner of the one before. */
  indented: boolean;
  /** With their escapes, and with their quotes if they had any. */
  tokens: string[];
}

const PIECE = /\n|[^\S\n]+|;[^\n]*|[()]|"(?:[^"\\\n]|\\.)*"|(?:[^\s;()"\\]|\\.)+|./gs;

/** Splits zone-file text (RFC 1035 section 5.1) into entries, dropping comments and blank lines. */
export function splitEntries(text: string): Entry[] {
  const entries: Entry[] = [];
  let line = 1;
  let entry: Entry = { line, indented: false, tokens: [] };
  let open = false;
  for (const [piece] of `${text}\n`.matchAll(PIECE)) {
    if (piece === "\n") {
      line++;
      if (open) continue;
      if (entry.tokens.length > 0) entries.push(entry);
      entry = { line, indented: false, tokens: [] };
    } else if (piece === (open ? ")" : "(")) open = !open;
    else if (/^["\\()]$/.test(piece)) throw new DnsSyntaxError(`line ${line}: unmatched ${piece}`);
    else if (/^\s/.test(piece)) entry.indented ||= entry.tokens.length === 0;
    else if (!piece.startsWith(";")) entry.tokens.push(piece);
  }
  if (open) throw new DnsSyntaxError(`line ${entry.line}: unmatched (`);
  return entries;
}

export function unquote(token: string): string {
  return token.startsWith('"') ? token.slice(1, -1) : token;
}

export function parseInteger(token: string, max: number): number {
  if (/^\d+$/.test(token) && Number(token) <= max) return Number(token);
  throw new DnsSyntaxError(`${excerpt(token)} is not a whole number from 0 to ${max}`);
}

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

/** Seconds, as a number or in BIND's units: `3600`, `1h`, `1d12h`. */
export function parseDuration(token: string, max: number): number {
  if (!/^(\d{1,10}[smhdw])+$/i.test(token)) return parseInteger(token, max);
  let seconds = 0;
  for (const [, count, unit = ""] of token.toLowerCase().matchAll(/(\d+)(\D)/g)) {
    seconds += Number(count) * (UNIT_SECONDS[unit] ?? 0);
  }
  return parseInteger(String(seconds), max);
}
