import {
  splitCells,
  splitOutsideQuotes,
  withoutComment,
  withoutTrailingSeparators,
} from "../../text/cells.js";
import { excerpt } from "../../text/lines.js";
import { decimalMarkOf, isNumber, numberFault, parseNumber } from "../../text/number.js";

/** The slot reports an error of this name as a result of the wrong shape. */
export class BadResult extends Error {
  override readonly name = "BadResult";
}

/** How C, Fortran, .NET, R, JavaScript and spreadsheets print what is not a finite number. */
const NOT_FINITE =
  /^[-+−]?(?:nan(?:\(\w*\))?|na|inf(?:inity)?|∞|1\.#\w+|\d[\d.]*e\+?\d{3,}|none|null|undefined|#[A-Z/0]+[!?]?)$/i;
const OVERFLOWED_FIELD = /^\*+$/;

const isValue = (word: string): boolean => isNumber(word) || NOT_FINITE.test(word);

/** The words of a line that holds values and nothing else. Commas between digits are still inside them. */
export function valueWords(line: string): string[] | undefined {
  if (/^\s*;|\p{L}{10}/u.test(line)) return undefined;
  const text = withoutTrailingSeparators(withoutComment(line.replace(/1\.#\w+/g, "nan"))).trim();
  const inner = /^\[(.*)\]$|^\((.*)\)$/.exec(text);
  const words: string[] = [];
  for (const piece of splitOutsideQuotes(inner ? (inner[1] ?? inner[2]) : text, ";")) {
    const spaced = splitOutsideQuotes(piece, ",").reduce((left, right) =>
      /\d$/.test(left.slice(-1)) && /^\d/.test(right) && !inner ? `${left},${right}` : `${left} ${right}`,
    );
    const cells = splitCells(spaced.replaceAll("|", " "), " ").filter(Boolean);
    const isField = (cell: string): boolean => isValue(cell) || cell.split(",").every(isValue);
    // What follows a semicolon is a comment, unless it is more values.
    if (!cells.every((cell) => isField(cell) || OVERFLOWED_FIELD.test(cell))) break;
    words.push(...cells);
  }
  return words.some((word) => !OVERFLOWED_FIELD.test(word)) ? words : undefined;
}

/** `count` is how many values there should be, where a heading or a label tells. */
export function numbersIn(words: readonly string[], source: string, count?: number): number[] {
  const [only] = words;
  const pieces = only.split(",");
  let cells = words.flatMap((word) => (isNumber(word) ? [word] : word.split(",")));
  if (words.length === 1 && pieces.length > 1 && isNumber(only) && count !== 1) {
    // No program prints 05 or 25E+01 for a number of its own.
    const couldBeList = pieces.every((piece) => !/^0\d|^\d{2,}[ed]/i.test(piece));
    if (count === pieces.length) cells = pieces;
    else if (couldBeList) {
      const readings = `the one number ${parseNumber(only, ",") ?? parseNumber(only)}, or the numbers ${pieces.join(" and ")}`;
      const fix = `Separate numbers with spaces, or print "objective: ${only}" for one.`;
      throw new BadResult(`${source} ends with ${excerpt(only)}, which could be ${readings}. ${fix}`);
    }
  }
  if (
    cells.some((cell) => cell.includes(",")) &&
    cells.some((cell) => /\./.test(cell) && !cell.includes(","))
  ) {
    throw new BadResult(
      `${source} mixes commas and points in ${excerpt(words.join(" "))}. Separate numbers with spaces alone.`,
    );
  }
  const mark = decimalMarkOf(cells);
  return cells.map((cell) => {
    const value = parseNumber(cell, mark);
    if (value !== undefined) return value;
    if (isNumber(cell)) throw new BadResult(`${source}: ${numberFault(cell)}`);
    throw new Error(`${source} gives ${excerpt(cell)}, which is not a finite number.`);
  });
}
