import {
  type Separator,
  splitCells,
  splitOutsideQuotes,
  unquote,
  withoutSemicolonComment,
  withoutTrailingSeparators,
} from "../text/cells.js";
import { badLine, excerpt, type Line } from "../text/lines.js";
import { isNumber, numberFault, parseNumber } from "../text/number.js";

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
  // A lone sign or "%" belongs to a number, and so may a fourth word such as "1O".
  if (
    /^[^\p{L}\d]+$/u.test(before.at(-1) ?? "") ||
    /^(?:[-+.]*\d[\d.,]*\S?|[^\p{L}\d]+)$/u.test(after[0] ?? "")
  )
    return undefined;
  const name = (before.length > 0 ? before : after).join(" ");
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
  return pieces.map((piece, i) => (i === 0 ? "" : tight(i) ? "," : " ") + piece).join("");
}

function byCommas(text: string): TypedVariable | undefined {
  const named = text.replace(/^\s*("[^"]*"|[^\s",]*\p{L}[^\s",]*)\s+(?=[^\s,]+\s?,)/u, "$1,");
  const variable = (named.startsWith('"') ? undefined : bySeparator(text, ",")) ?? bySeparator(named, ",");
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
  const labelled = text.replace(
    /^([^"\d,;\t][^",;\t]*?)\s*[=:]\s*(?=[-+.−\d])/,
    (_, name: string) => `"${name.trim()}" `,
  );
  const pieces = splitOutsideQuotes(withoutTrailingSeparators(labelled), ";");
  const commented = withoutSemicolons(pieces[0]);
  if (commented || pieces.length === 1) return commented;
  const data = withoutSemicolonComment(pieces.join(";"));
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
  const pieces = splitOutsideQuotes(text, ";")[0]
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(unquote);
  const start = pieces.findIndex(isNumber);
  const numbers = pieces.filter(isNumber);
  const slip = pieces.find(
    (piece, index) =>
      !isNumber(piece) &&
      (index > start || /^[^\p{L}]/u.test(piece)) &&
      start >= 0 &&
      /\d|^#|^(?:nan|inf|n\/a)/i.test(piece),
  );
  if (slip) return badLine(line, `${numberFault(slip)} ${FORM}.`);

  if (/\d,\d/.test(text) && numbers.length >= 3 && numbers.length <= MOST_PIECES_TO_EXPLAIN) {
    const sound = groupings(numbers, 3).filter(([min, max]) => min <= max);
    const readings = sound.map(([min, max, step]) => `${min} to ${max} in steps of ${step}`);
    readings.push(numbers.length > 3 ? `${numbers.length} separate numbers` : "fewer than three numbers");
    if (sound.length > 0) {
      const fix = "Separate the three numbers with spaces or semicolons.";
      return badLine(line, `${excerpt(text)} is ambiguous: it could be ${readings.join(", or ")}. ${fix}`);
    }
  }
  const cells = splitCells(spaced(text), " ");
  const found = cells.flatMap((cell) => (isNumber(cell) ? [cell] : cell.split(","))).filter(isNumber).length;
  const hint =
    found > 3
      ? "Put a name that holds a number in quotes."
      : "An increment of 0 means continuous, and # starts a comment.";
  const count = found === 3 ? "is not a variable" : `holds ${found} number${found === 1 ? "" : "s"}, not 3`;
  return badLine(line, `${excerpt(text)} ${count}. ${FORM}. ${hint}`);
}
