import { type Separator, splitCells, splitOutsideQuotes, withoutTrailingSeparators } from "../text/cells.js";
import { badLine, excerpt, type Line } from "../text/lines.js";
import { isNumber, parseNumber } from "../text/number.js";

/** A variable as typed. Its numbers are read once the whole file has shown its decimal mark. */
export interface TypedVariable {
  readonly name: string | undefined;
  readonly numbers: readonly string[];
}

const FORM = 'Write minimum, maximum and increment, such as "0 10 0.5", with an optional name';
const MOST_PIECES_TO_EXPLAIN = 6;

/** Three numbers in a row, with words before them or else after them for a name. */
function fromCells(all: readonly string[]): TypedVariable | undefined {
  const cells = all.filter((cell) => cell !== "");
  const first = cells.findIndex(isNumber);
  const numbers = cells.slice(first, first + 3);
  const [before, after] = [cells.slice(0, first), cells.slice(first + 3)];
  if (first < 0 || numbers.length < 3 || !numbers.every(isNumber) || after.some(isNumber)) return undefined;
  // A word such as "1O" or "%" beside the numbers is a slip or a unit, and never a name.
  if (/^(?:[-+.]*\d[\d.,]*\S?|[^\p{L}\d]+|e[-+]?\d+[.,]\d*)$/iu.test(after[0] ?? before.at(-1) ?? "a"))
    return undefined;
  const name = (before.length > 0 ? before : after).join(" ").replace(/\s?[:=]$/, "");
  return { name: name || undefined, numbers };
}

/** A number in quotes is a name when three more follow it: `"12" 0 10 1`. */
function bySeparator(text: string, separator: Separator): TypedVariable | undefined {
  const [name, ...rest] = splitCells(text, separator);
  const variable = fromCells([name ?? "", ...rest]);
  if (variable || !/^\s*"[^"]*"[^"]*$/.test(text)) return variable;
  const unnamed = fromCells(rest);
  return unnamed && !unnamed.name ? { ...unnamed, name } : undefined;
}

/** Commas that have a space beside them, semicolons and bars all become spaces. */
function spaced(text: string): string {
  const join = (whole: string, separator: Separator): string =>
    splitOutsideQuotes(whole, separator).join(" ");
  const pieces = splitOutsideQuotes(join(join(text, ";"), "|"), ",");
  const tight = (i: number): boolean => /\d$/.test(pieces[i - 1]) && /^\d/.test(pieces[i]);
  return pieces
    .map((piece, i) => (i === 0 ? "" : tight(i) ? "," : " ") + piece)
    .join("")
    .replace(/^([^\s"=:]+)\s?[=:]/, "$1 ");
}

function byCommas(text: string): TypedVariable | undefined {
  const named = text.replace(/^\s*([^\s",]*\p{L}[^\s",]*)\s+(?=[^\s,]+\s?,)/u, "$1,");
  const variable = bySeparator(text, ",") ?? bySeparator(named, ",");
  // In "0,1,05" the zero shows that the comma before it is not a separator.
  return variable?.numbers.slice(1).some((number) => /^0\d/.test(number)) ? undefined : variable;
}

function withoutSemicolons(text: string): TypedVariable | undefined {
  return (
    bySeparator(text, "\t") ?? bySeparator(text, "|") ?? bySeparator(spaced(text), " ") ?? byCommas(text)
  );
}

/** A semicolon separates until the variable is complete. After that it starts a comment, as in EPANET. */
export function readVariable(text: string): TypedVariable | undefined {
  const pieces = splitOutsideQuotes(withoutTrailingSeparators(text), ";");
  const commented = withoutSemicolons(pieces[0]);
  if (commented || pieces.length === 1) return commented;
  const comment = /\s$/.test(pieces[0]) ? -1 : pieces.findIndex((piece, i) => i >= 2 && /\S\s+$/.test(piece));
  const data = (comment < 0 ? pieces : pieces.slice(0, comment + 1)).join(";");
  return bySeparator(data, ";") ?? bySeparator(pieces.join(";"), ";") ?? bySeparator(spaced(data), " ");
}

/** Each way to make `count` numbers of the pieces, by taking some commas as decimal marks. */
function groupings(pieces: readonly string[], count: number): number[][] {
  if (pieces.length === 0 || count === 0) return pieces.length === count ? [[]] : [];
  return [1, 2].flatMap((taken) => {
    const value = taken <= pieces.length ? parseNumber(pieces.slice(0, taken).join(","), ",") : undefined;
    return value === undefined
      ? []
      : groupings(pieces.slice(taken), count - 1).map((rest) => [value, ...rest]);
  });
}

/** The error for a line that `readVariable` could not read. */
export function badVariable(line: Line, text: string): Error {
  const words = splitOutsideQuotes(text, ";")[0].split(/[\s,]+/);
  const pieces = words.filter(isNumber);
  if (/\d,\d/.test(text) && pieces.length >= 3 && pieces.length <= MOST_PIECES_TO_EXPLAIN) {
    const sound = groupings(pieces, 3).filter(([min, max]) => min <= max);
    const readings = sound.map(([min, max, step]) => `${min} to ${max} in steps of ${step}`);
    readings.push(
      pieces.length > 3 ? `${pieces.length} separate numbers` : "two numbers with a decimal comma",
    );
    if (sound.length > 0) {
      const fix = "Separate the three numbers with spaces or semicolons.";
      return badLine(line, `${excerpt(text)} is ambiguous: it could be ${readings.join(", or ")}. ${fix}`);
    }
  }
  const found = splitCells(spaced(text), " ").filter(isNumber).length;
  const hint =
    found > 3
      ? "Put a name that holds a number in quotes."
      : "An increment of 0 means continuous, and # starts a comment.";
  const count = found === 3 ? "is not a variable" : `holds ${found} number${found === 1 ? "" : "s"}, not 3`;
  return badLine(line, `${excerpt(text)} ${count}. ${FORM}. ${hint}`);
}
