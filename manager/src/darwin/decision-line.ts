import {
  type Separator,
  splitCells,
  splitOutsideQuotes,
  withoutSemicolonComment,
  withoutTrailingSeparators,
} from "../text/cells.js";
import { isNumber } from "../text/number.js";

/** A variable as typed. Its numbers are read once the whole file has shown its decimal mark. */
export interface TypedVariable {
  readonly name: string | undefined;
  readonly numbers: readonly string[];
}

/** As in "width: 0, 10, 1". */
const LABEL = /^([^"\d,;\t][^",;\t]*?)\s*[=:]\s*(?=[-+.−\d])/;
const LONE_SIGN = /^[^\p{L}\d]+$/u;
/** "%", an exponent set apart as in "1 E-3", or a slip such as "1O". None is taken for a name. */
const PART_OF_A_NUMBER = /^(?:[^\p{L}\d]+|[ed][-+]\d+|[-+.]*\d[\d.,]*\S?)$/iu;

/** Three numbers in a row, with words before them or else after them for a name. */
function fromCells(all: readonly string[]): TypedVariable | undefined {
  const cells = all.filter((cell) => cell !== "");
  const first = cells.findIndex(isNumber);
  const numbers = cells.slice(first, first + 3);
  const [before, after] = [cells.slice(0, first), cells.slice(first + 3)];
  if (first < 0 || numbers.length < 3 || !numbers.every(isNumber) || after.some(isNumber)) return undefined;
  if (LONE_SIGN.test(before.at(-1) ?? "") || PART_OF_A_NUMBER.test(after[0] ?? "")) return undefined;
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
export function spaced(text: string): string {
  const join = (whole: string, separator: Separator): string =>
    splitOutsideQuotes(whole, separator).join(" ");
  const pieces = splitOutsideQuotes(join(join(text, ";"), "|"), ",");
  const tight = (i: number): boolean => /\d$/.test(pieces[i - 1]) && /^\d/.test(pieces[i]);
  return pieces.map((piece, i) => (i === 0 ? "" : tight(i) ? "," : " ") + piece).join("");
}

function byCommas(text: string): TypedVariable | undefined {
  const nameFirst = text.replace(/^\s*("[^"]*"|[^\s",]*\p{L}[^\s",]*)\s+(?=[^\s,]+\s?,)/u, "$1,");
  const nameLast = text.replace(/(?<=,\s?[^\s,]*\d)\s+(?="?\p{L})/u, ",");
  const variable = bySeparator(text, ",") ?? bySeparator(nameFirst, ",") ?? bySeparator(nameLast, ",");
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
  const labelled = text.replace(LABEL, (_, name: string) => `"${name.trim()}" `);
  const pieces = splitOutsideQuotes(withoutTrailingSeparators(labelled), ";");
  const commented = withoutSemicolons(pieces[0]);
  if (commented || pieces.length === 1) return commented;
  const data = withoutSemicolonComment(pieces.join(";"));
  const variable = bySeparator(data, ";") ?? bySeparator(pieces.join(";"), ";");
  // In "0;1 000" the space may group thousands, so it cannot stand in for a missing semicolon.
  return variable ?? (/\d\s\d{3}\b/.test(data) ? undefined : bySeparator(spaced(data), " "));
}
