import {
  SEPARATORS,
  type Separator,
  splitCells,
  splitOutsideQuotes,
  unwrapLine,
  withoutComment,
} from "./cells.js";
import { type Line, linesOf, sectionsOf } from "./lines.js";

export interface Row extends Line {
  readonly cells: readonly string[];
}

/** What the caller looks for, which is how the separator and the headings are told. */
export interface Expected {
  readonly width: number;
  isName(cell: string): boolean;
  isValue(cell: string): boolean;
}

const LINES_TO_INSPECT = 30;

function rowOf(line: Line, separator: Separator): Row {
  const text = withoutComment(line.text);
  if (separator !== ";") return { ...line, cells: splitCells(splitOutsideQuotes(text, ";")[0], separator) };
  // Among semicolons, one that starts a comment has a space before it, or no other after it.
  const data = /^\s*;[^;]*$|^; /.test(text)
    ? ""
    : /^[^;]*\S;/.test(text)
      ? text.replace(/\s;\s?\p{L}[^;]*$/u, "")
      : text;
  return { ...line, cells: splitCells(data, separator) };
}

const count = (row: Row, test: (cell: string) => boolean): number => row.cells.filter(test).length;

/** The separator under which the most cells make sense. One that leaves rows of the right width wins. */
function separatorOf(lines: readonly Line[], { width, isName, isValue }: Expected): Separator {
  const sample = lines.slice(0, LINES_TO_INSPECT);
  const scores = SEPARATORS.map((separator) => {
    const rows = sample.map((line) => rowOf(line, separator));
    const best = (test: (cell: string) => boolean): number =>
      Math.max(0, ...rows.map((row) => count(row, test)));
    // Commas split "0,5;1,5" too, but they leave part of the line unread.
    const cutShort = separator !== ";" && sample.some(({ text }) => /^[^;#]*\d;[-+.]?\d/.test(text));
    return (
      (cutShort ? 0 : Math.min(best(isValue), width) + Math.min(best(isName), width)) * 2 +
      (Math.sign(best(isValue) - 1) / 2) * Number(width > 1)
    );
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** A quoted cell may hold line breaks. */
function joinQuotedLines(text: string): string {
  return text.replace(/(?<=^|[,;\t])"(?:[^"]|"")*"(?=$|[,;\t])([^"\n]*)/gm, (whole) => {
    const breaks = whole.split("\n").length - 1;
    return breaks === 0 ? whole : whole.replaceAll("\n", " ");
  });
}

function tableIn(lines: readonly Line[], expected: Expected): { headings?: Row; rows: Row[] } {
  const separator = separatorOf(lines, expected);
  const filled = lines
    .map((line) => rowOf(line, separator))
    .filter((row) => /[^-=_\s]/.test(row.cells.join("")));
  const margin = filled.reduce(
    (least, row) => Math.min(least, row.cells.findIndex(Boolean)),
    Number.POSITIVE_INFINITY,
  );
  const all = margin > 0 ? filled.map((row) => ({ ...row, cells: row.cells.slice(margin) })) : filled;

  const { width, isName, isValue } = expected;
  // A row that is half values is data, so that a slip in the first design is reported and not taken for a title.
  const isData = (row: Row): boolean =>
    count(row, isName) < width &&
    (count(row, isValue) >= width ||
      count(row, (cell) => isValue(cell) || /^[-+.]?\d\S*$/.test(cell)) * 2 >= count(row, Boolean));
  const first = all.findIndex(isData);
  if (first < 0) return { rows: [] };
  const above = all.slice(0, first);
  const named = above.reduce(
    (best, row) => (count(row, isName) >= count(best, isName) ? row : best),
    above[0],
  );
  const isHeadings = named && (count(named, isName) > 0 || named.cells.length === all[first].cells.length);
  const headings = isHeadings ? named : undefined;
  return { headings, rows: all.slice(first).filter((row) => row.cells.join() !== headings?.cells.join()) };
}

/** The rows of a table under any usual separator, without its title, comments and other sections. */
export function readTable(text: string, path: string, expected: Expected): { headings?: Row; rows: Row[] } {
  const lines = linesOf(joinQuotedLines(text), path)
    .filter((line) => !/^\s*"?sep=.?"?\s*$/i.test(line.text))
    .map((line) => ({ ...line, text: unwrapLine(line.text) }))
    .filter((line) => withoutComment(line.text).trim() !== "");
  const tables = sectionsOf(lines)
    .map((section) => tableIn(section.lines, expected))
    .filter(({ rows }) => rows.length > 0);
  const fits = ({ headings, rows }: (typeof tables)[number]): boolean =>
    headings ? count(headings, expected.isName) > 0 : rows[0].cells.length === expected.width;
  return tables.find(fits) ?? tables[0] ?? { rows: [] };
}
