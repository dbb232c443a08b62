import { quote } from "../../core/claim/quote.js";
import { InvalidNameError, normalizeTld } from "../../core/index.js";
import { CliError, ExitCode } from "../exit.js";
import { detectSeparator, NO_SEPARATOR, type Row, readTable } from "./table.js";

const MAX_ROWS = 100_000;
const MAX_ROWS_ABOVE_HEADER = 20;
/** Best first: beside a "Domain" column, "Name" may be a person's. */
const HEADINGS = [
  /^(handshake|hns)?(tld|topleveldomain)(name)?s?$/,
  /^(handshake|hns)?domain(name)?s?$/,
  /^(handshake|hns|ascii)?names?$|^punycode$/,
];

export type ListEntry = { line: number; tld: string } | { line: number; fault: string };

export interface TldList {
  entries: ListEntry[];
  /** What was skipped or guessed, to tell the user. */
  notes: string[];
}

function readEntry(line: number, cell: string): ListEntry {
  try {
    return { line, tld: normalizeTld(cell) };
  } catch (error) {
    if (error instanceof InvalidNameError) return { line, fault: error.message };
    throw error;
  }
}

function isTld(cell = ""): boolean {
  return "tld" in readEntry(0, cell);
}

function width({ cells }: Row): number {
  return cells.filter(Boolean).length;
}

function isComment({ cells }: Row): boolean {
  return /^#+(\s|$)/.test(cells[0] ?? "");
}

function isTotal({ cells }: Row): boolean {
  return /^(grand )?totals?:?$/i.test(cells[0] ?? "");
}

function headingKey(cell: string): string {
  return cell.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function findHeader(rows: Row[], heading: string | undefined): { at: number; column: number } | undefined {
  for (const [at, row] of rows.slice(0, MAX_ROWS_ABOVE_HEADER).entries()) {
    const keys = row.cells.map(headingKey);
    const columns = heading
      ? [keys.indexOf(headingKey(heading))]
      : HEADINGS.map((pattern) =>
          keys.findIndex((key, i) => pattern.test(key) && !/^[.#]|[./]$/.test(row.cells[i] ?? "")),
        );
    const column = columns.find((index) => index >= 0);
    if (column === undefined) continue;
    // "name" and "domain" are TLDs too, so below a row of data they are data.
    const belowData = rows.slice(0, at).some((above) => width(above) >= width(row) && isTld(above.cells[column]));
    if (heading || !belowData) return { at, column };
  }
  return undefined;
}

/** With no header, the column that holds the most different names. Numbers and dates count for less. */
function guessColumn(rows: Row[]): number | "all" {
  if (rows.length === 1) return "all";
  const names: Set<string>[] = [];
  for (const { cells } of rows) {
    for (const [column, cell] of cells.entries()) {
      names[column] ??= new Set();
      if (/[^\d-]/.test(cell) && !/^0x[0-9a-f]{40}$/i.test(cell) && isTld(cell)) names[column].add(cell);
    }
  }
  const most = names.reduce((max, { size }) => Math.max(max, size), 0);
  const best = names.flatMap(({ size }, column) => (size === most ? column : []));
  if (best.length === 1 || most === 0) return best[0] ?? 0;
  throw new CliError(
    `Columns ${best.map((column) => column + 1).join(" and ")} could each hold the TLDs. ` +
      "Pick one with --column <number or heading>, or use --column all.",
    ExitCode.usage,
  );
}

function entriesIn(rows: Row[], column: number | "all"): ListEntry[] {
  const entries = rows.flatMap(({ line, cells }) =>
    (column === "all" ? cells.filter(Boolean) : [cells[column] ?? ""]).map((cell) => readEntry(line, cell)),
  );
  if (entries.length === 0) throw new CliError("The file lists no TLDs.", ExitCode.usage);
  return entries;
}

/** Reads a list or a CSV export. `column` is a heading, a number from 1, or `all`. */
export function parseTldList(text: string, column?: string): TldList {
  if (text.split("\n", MAX_ROWS + 2).length > MAX_ROWS + 1) {
    throw new CliError(`The file has over ${MAX_ROWS} lines. Split it.`, ExitCode.usage);
  }
  const numbered = column !== undefined && /^[1-9]\d*$/.test(column) ? Number(column) - 1 : undefined;
  const chosen = column === "all" ? column : numbered;
  const heading = chosen === undefined ? column : undefined;
  const table = readTable(text, detectSeparator(text));

  const header = findHeader(table, heading);
  if (header) {
    const { line, cells } = table[header.at] as Row;
    const rows = table.slice(header.at + 1).filter((row) => !isComment(row) && row.cells.join() !== cells.join());
    const notes = [`line ${line} is taken as the header.`];
    const last = rows.at(-1);
    // "total" is a TLD too, but its row would be as full as the others.
    if (last && rows.length > 1 && isTotal(last) && width(last) < width(rows[0] as Row)) {
      notes.push(`line ${last.line} is taken as a total.`);
      rows.pop();
    }
    return { entries: entriesIn(rows, chosen ?? header.column), notes };
  }
  if (heading) throw new CliError(`No column is headed ${quote(heading)}.`, ExitCode.usage);

  // In a plain list, a stray comma makes a bad row and not a second column.
  const plain = chosen === undefined && table.filter(({ cells }) => cells.length > 1).length * 2 <= table.length;
  const rows = (plain ? readTable(text, NO_SEPARATOR) : table).filter((row) => !isComment(row));
  const notes: string[] = [];
  const [first] = rows;
  if (first && rows.length > 1 && width(first) === 1 && /\S\s+\S|:$/.test(first.cells.join(""))) {
    notes.push(`line ${first.line} is taken as a title: ${quote(first.cells.join(""))}.`);
    rows.shift();
  }
  const used = chosen ?? guessColumn(rows);
  if (chosen === undefined && used !== "all" && !plain) notes.push(`with no header, column ${used + 1} is read.`);
  return { entries: entriesIn(rows, used), notes };
}
