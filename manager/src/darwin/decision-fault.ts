import { splitCells, splitOutsideQuotes, unquote } from "../text/cells.js";
import { badLine, excerpt, type Line } from "../text/lines.js";
import { isNumber, numberFault, parseNumber } from "../text/number.js";
import { spaced } from "./decision-line.js";

const FORM = 'Write minimum, maximum and increment, such as "0 10 0.5", with an optional name';
const MOST_PIECES_TO_EXPLAIN = 6;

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
  const numbers = pieces.filter(isNumber);
  const slip = pieces.find((piece) => !isNumber(piece) && /^[^\p{L}]*\d|^#|^(?:nan|inf|n\/a)$/iu.test(piece));
  if (slip) return badLine(line, numberFault(slip));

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
