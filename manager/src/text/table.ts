import { dataCells, SEPARATORS, type Separator, unwrapLine, withoutComment } from "./cells.js";
import { badLine, type Line, linesOf, sectionsOf } from "./lines.js";

export interface Row extends Line {
  readonly cells: readonly string[];
}

/** What the caller looks for, which is how the separator and the headings are told. */
export interface Expected {
  readonly width: number;
  isName(cell: string): boolean;
  isValue(cell: string): boolean;
}

export interface Table {
  headings?: Row;
  rows: Row[];
}

const LINES_TO_INSPECT = 30;

const rowOf = (line: Line, separator: Separator): Row => ({
  ...line,
  cells: dataCells(line.text, separator),
});

const count = (row: Row, test: (cell: string) => boolean): number => row.cells.filter(test).length;

/** The separator that finds the most names, and then the most values, up to the number expected. */
function separatorOf(lines: readonly Line[], { width, isName, isValue }: Expected): Separator {
  const sample = lines.slice(0, LINES_TO_INSPECT);
  // Commas would split "0,5;1,5" too, and take the rest of it for a comment.
  if (sample.some(({ text }) => /^[^;#]*\d"?;"?[-+.−]?\d/.test(text))) return ";";
  const scores = SEPARATORS.map((separator) => {
    const rows = sample.map((line) => rowOf(line, separator));
    const most = (test: (cell: string) => boolean): number =>
      Math.min(width, Math.max(0, ...rows.map((row) => count(row, test))));
    const fitsExactly = rows.some((row) => row.cells.length === width && row.cells.every(isValue));
    return most(isName) + most(isValue) + (fitsExactly ? 0.5 : 0);
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** Without the empty columns on the left. */
function flushLeft(rows: readonly Row[]): readonly Row[] {
  const margin = rows.reduce(
    (least, row) => Math.min(least, row.cells.findIndex(Boolean)),
    Number.POSITIVE_INFINITY,
  );
  return margin > 0 ? rows.map((row) => ({ ...row, cells: row.cells.slice(margin) })) : rows;
}

/** NumPy and EPANET write headings as a comment. One that lists the names, and no more, counts. */
function commentedHeadings(lines: readonly Line[], { width, isName }: Expected): Row | undefined {
  const comments = lines.flatMap((line) => {
    const text = /^\s*(?:#|\/\/|;)(.*)/.exec(line.text)?.[1];
    return text ? SEPARATORS.map((separator) => rowOf({ ...line, text }, separator)) : [];
  });
  return comments.findLast(
    ({ cells }) => cells.length === width && cells.every((cell) => isName(cell) && /\p{L}/u.test(cell)),
  );
}

function tableIn(section: readonly Line[], expected: Expected): Table {
  const lines = section.filter((line) => withoutComment(line.text).trim() !== "");
  const { width, isName, isValue } = expected;
  const separator = separatorOf(lines, expected);
  const all = flushLeft(lines.map((line) => rowOf(line, separator)).filter((row) => row.cells.length > 0));

  // Variables may be numbered, as pipes are. Then only a word among them tells headings from a design.
  const isHeadings = (row: Row): boolean =>
    count(row, isName) >= width && count(row, isValue) < count(row, Boolean);
  // A row that is half values is data, so that a slip in the first design is reported and not taken for a title.
  const isData = (row: Row): boolean =>
    count(row, isValue) >= width ||
    count(row, (cell) => isValue(cell) || /^[-+.]?\d\S*$/.test(cell)) * 2 >= count(row, Boolean);
  const named = all.slice(0, LINES_TO_INSPECT).findIndex(isHeadings);
  const first = named < 0 ? all.findIndex(isData) : named + 1;
  if (first < 0) return { rows: [] };
  if (named < 0 && new Set(all[first].cells.filter(isName)).size >= width) {
    throw badLine(
      all[first],
      "this row could be headings or a design. Add a first column, headed with any word.",
    );
  }
  const above = all.slice(0, first);
  const headings =
    all[named] ??
    above.findLast((row) => count(row, isName) > 0) ??
    above.findLast((row) => row.cells.length === all[first].cells.length) ??
    commentedHeadings(
      section.filter((line) => line.number < all[first].number),
      expected,
    );
  // Headings may come again, as on a new page.
  const repeated = headings?.cells.join();
  return { headings, rows: all.slice(first).filter((row) => row.cells.join() !== repeated) };
}

/** The rows of a table under any usual separator, without its title, comments and other sections. */
export function readTable(text: string, path: string, expected: Expected): Table {
  const lines = linesOf(text, path).map((line) => ({ ...line, text: unwrapLine(line.text) }));
  const tables = sectionsOf(lines)
    .map((section) => tableIn(section.lines, expected))
    .filter(({ rows }) => rows.length > 0);
  const named = tables.filter(({ headings }) => headings && count(headings, expected.isName) > 0);
  const [table, rival] =
    named.length > 0 ? named : tables.filter(({ rows }) => rows[0].cells.length === expected.width);
  if (rival) {
    const fix = "Head the columns of one with the variables' names, or remove the other.";
    throw badLine(
      rival.rows[0],
      `this section and the one at line ${table.rows[0].number} could both be the table. ${fix}`,
    );
  }
  return table ?? tables[0] ?? { rows: [] };
}
