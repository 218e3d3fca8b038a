import { dataCells, SEPARATORS, type Separator } from "../text/cells.js";
import { isNumber } from "../text/number.js";
import { readVariable, type TypedVariable } from "./decision-line.js";

export interface Headings {
  readonly separator: Separator;
  readonly count: number;
  /** The columns of the minimum, the maximum and the increment. */
  readonly columns: readonly number[];
  readonly nameColumn: number;
}

const ROLES = [
  /\b(?:min|minimum|minimal|lower|low|lo|lb|from|start)\b/,
  /\b(?:max|maximum|maximal|upper|high|hi|ub|to|end|stop)\b/,
  /\b(?:step|steps|stepsize|inc|incr|increment|increments|interval|delta|resolution|precision)\b/,
];
const NAME = /\b(?:name|variable|var|label|parameter|id)\b/;

const wordsOf = (cell: string): string => cell.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toLowerCase();

/** The line as column headings, if it names the minimum, the maximum and the increment. */
export function readHeadings(text: string): Headings | undefined {
  for (const separator of SEPARATORS) {
    const cells = dataCells(text, separator).map(wordsOf);
    const columns = ROLES.map((role) => cells.findIndex((cell) => role.test(cell)));
    if (
      columns.includes(-1) ||
      new Set(columns).size < ROLES.length ||
      cells.some((cell) => isNumber(cell) || /[=:]\s*\W?\d/.test(cell))
    )
      continue;
    const nameColumn = cells.findIndex((cell, i) => NAME.test(cell) && !columns.includes(i));
    return { separator, count: cells.length, columns, nameColumn };
  }
  return undefined;
}

export function inUsualOrder({ columns: [min, max, step] }: Headings): boolean {
  return min < max && max < step;
}

/** Reads by column where the row fits the headings, and otherwise takes only their order. */
export function readUnder(headings: Headings, text: string): TypedVariable | undefined {
  const { separator, count, columns, nameColumn } = headings;
  const cells = dataCells(text, separator);
  const numbers = columns.map((column) => cells[column] ?? "");
  const free = readVariable(text);
  // Spaces leave no empty cell, so only a full row shows which column is which.
  const fits = separator === " " ? cells.length === count : cells.length > 1 && cells.length <= count;
  if (fits && numbers.every(isNumber)) return { name: cells[nameColumn] || free?.name, numbers };

  const hasGap =
    fits && separator !== " " && count > ROLES.length && /^\s*[,;\t]|[,;\t]\s*$|[,;\t]{2}/.test(text);
  if (!free || (hasGap && numbers.includes(""))) return undefined;
  const order = columns.toSorted((a, b) => a - b);
  return { name: free.name, numbers: columns.map((column) => free.numbers[order.indexOf(column)]) };
}
