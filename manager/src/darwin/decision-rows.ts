import { LIMITS } from "../../../proto/typescript/limits.js";
import { splitOutsideQuotes, unwrapLine, withoutComment } from "../text/cells.js";
import { badLine, excerpt, type Line } from "../text/lines.js";
import { badVariable } from "./decision-fault.js";
import { type Headings, inUsualOrder, readHeadings, readUnder } from "./decision-headings.js";
import { readVariable, type TypedVariable } from "./decision-line.js";

type Row = TypedVariable & { line: Line };

/** Words with at most one number among them. Anything nearer to a variable is reported, never skipped. */
function isTitle(text: string): boolean {
  const words = text.split(/[\s,;"=:]+/).filter((word) => word !== "");
  const numeric = words.filter((word) => /^[^\p{L}]*\d|^[-+]?(?:nan|inf|#)/iu.test(word)).length;
  return numeric === 0 || (numeric === 1 && words.length > 3 && /^\p{L}/u.test(words[0]));
}

/** `;0;10;1` is a variable that is commented out, unless the lines around it leave room for doubt. */
function checkCommentedOut(comments: readonly Line[], rows: readonly Row[]): void {
  const named = ({ line }: Row): boolean =>
    /^[^;]*\p{L}{2}[^;]*;/u.test(line.text) && !readVariable(splitOutsideQuotes(line.text, ";")[0]);
  if (!rows.some(named)) return;
  const doubtful = comments.find(
    ({ text }) => /^;[^\p{L};]+;[^;]+;/u.test(text) && readVariable(text.slice(1)),
  );
  if (!doubtful) return;
  const readings = "a comment, or a variable with no name. Start it with # or with a name";
  throw badLine(doubtful, `${excerpt(doubtful.text)} is ambiguous: it could be ${readings}.`);
}

/** The variables of one section, without its title, headings and comments. */
export function rowsOf(lines: readonly Line[]): Row[] {
  const rows: Row[] = [];
  const comments: Line[] = [];
  // A sheet whose first column is empty starts every line with a separator.
  const indented = lines.every(({ text }) => /^;.*;/.test(text) || withoutComment(text).trim() === "");
  let headings: Headings | undefined;
  for (const line of lines) {
    const whole = unwrapLine(indented ? line.text.replace(/^;+/, "") : line.text);
    const text = withoutComment(whole);
    if (/^\s*;|^[\s,;]*$/.test(text)) {
      const remark = readHeadings(whole.replace(/^[\s;#/]+/, ""));
      if (remark && remark.count <= 4 && !inUsualOrder(remark) && !headings) {
        const fix = "Make it a line of headings if the columns are in this order, or else remove it.";
        throw badLine(
          line,
          `this comment does not list minimum, maximum and increment in that order. ${fix}`,
        );
      }
      comments.push(line);
      continue;
    }
    const variable = headings ? readUnder(headings, text) : readVariable(text);
    if (variable) {
      if (rows.length === LIMITS.variables)
        throw badLine(line, `the limit is ${LIMITS.variables} variables.`);
      rows.push({ ...variable, line });
      continue;
    }
    if (text !== whole && readVariable(whole.replace(/#(?=\S)|(?<=\S)\/\/(?=\S)/g, "_").split(/#|\/\//)[0])) {
      throw badLine(line, `a comment cuts ${excerpt(whole)} short. Put a name that holds # or // in quotes.`);
    }
    const found = readHeadings(text);
    if (found) headings = found;
    else if (rows.length > 0 || !isTitle(text)) throw badVariable(line, text);
  }
  checkCommentedOut(comments, rows);
  return rows;
}
