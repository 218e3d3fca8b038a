/** " " stands for any run of white space. */
export type Separator = ";" | "\t" | "," | "|" | " ";

/** A separator early in the list may have the later ones inside its cells. */
export const SEPARATORS: readonly Separator[] = [";", "\t", ",", "|", " "];

const QUOTED = `"(?:[^"]|"")*"|'[^']*'|[“„][^“”]*[“”]|‘[^‘’]*’`;
const WHOLLY_QUOTED = new RegExp(`^(?:${QUOTED})$`);
/** A quote opens only at the start of a cell, so that 12" and pipe's are plain text. */
const QUOTED_CELL = `(?<=^|[\\s,;|=:])(?:${QUOTED})(?=$|[\\s,;|=:#/])`;
/** A spreadsheet's error value, such as #N/A, is a bad cell and not a comment. */
const COMMENT = `#(?!N/A|[A-Z/0]{3,8}[!?])|//`;

const skippingQuotes = (pattern: string): RegExp => new RegExp(`${QUOTED_CELL}|(${pattern})`, "g");
const COMMENT_START = skippingQuotes(COMMENT);
const SPACED_COMMENT_START = skippingQuotes(`(?<=^|\\s)(?:${COMMENT}|;)`);
const SPLITTERS = new Map(
  SEPARATORS.map((separator) => [separator, skippingQuotes(separator === " " ? "\\s+" : `[${separator}]`)]),
);

function splitAt(text: string, splitter: RegExp): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (const match of text.matchAll(splitter)) {
    if (match[1] === undefined) continue;
    pieces.push(text.slice(start, match.index));
    start = match.index + match[1].length;
  }
  return [...pieces, text.slice(start)];
}

/** The pieces between the separators that lie outside quotes, as typed. */
export function splitOutsideQuotes(text: string, separator: Separator): string[] {
  return splitAt(separator === " " ? text.trim() : text, SPLITTERS.get(separator) as RegExp);
}

export function unquote(text: string): string {
  const cell = text.trim();
  if (!WHOLLY_QUOTED.test(cell)) return cell;
  return (cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell.slice(1, -1)).trim();
}

/** A line's cells, trimmed and unquoted, without the empty ones at its end. */
export function splitCells(text: string, separator: Separator): string[] {
  const cells = splitOutsideQuotes(text, separator).map(unquote);
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** The text before `#` or `//`. A semicolon may be a separator, so it is left to the caller. */
export function withoutComment(text: string): string {
  return splitAt(text, COMMENT_START)[0];
}

/** For text that may itself hold `#`, `//` or `;`, such as a path: a comment starts only after a space. */
export function withoutSpacedComment(text: string): string {
  return splitAt(text, SPACED_COMMENT_START)[0];
}

export function withoutTrailingSeparators(text: string): string {
  let end = text.length;
  for (;;) {
    if (/[\s,;]/.test(text.charAt(end - 1))) end--;
    else if (/^[\s,;]""$/.test(text.slice(Math.max(0, end - 3), end))) end -= 3;
    else return text.slice(0, end);
  }
}

/** A spreadsheet that took a whole line for one cell saves it in quotes. */
export function unwrapLine(text: string): string {
  const bare = withoutTrailingSeparators(text).trim();
  return WHOLLY_QUOTED.test(bare) ? unquote(bare) : text;
}

/** Among semicolons that separate, one that starts a comment has more space around it than the first. */
export function withoutSemicolonComment(text: string): string {
  const pieces = splitOutsideQuotes(text, ";");
  const spaces = (at: number): number => Number(/\s$/.test(pieces[at - 1])) + Number(/^\s/.test(pieces[at]));
  const start = pieces.findIndex(
    (piece, at) => at > 1 && spaces(at) > spaces(1) && /^\s*\p{L}|\s\p{L}/u.test(piece),
  );
  return start < 0 ? text : pieces.slice(0, start).join(";");
}

/** A line's cells without its comment, of any kind. */
export function dataCells(line: string, separator: Separator): string[] {
  const text = withoutComment(line);
  if (separator !== ";") return splitCells(splitOutsideQuotes(text, ";")[0], separator);
  return /^\s*;(?:[^;]*$| )/.test(text) ? [] : splitCells(withoutSemicolonComment(text), separator);
}
