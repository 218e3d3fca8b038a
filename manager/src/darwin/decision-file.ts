import { badInput } from "../../../proto/typescript/error.js";
import { LIMITS } from "../../../proto/typescript/limits.js";
import { type VariableSpec, variableFault, variableName } from "../problem/variable.js";
import { splitOutsideQuotes, unwrapLine, withoutComment } from "../text/cells.js";
import { cleanText } from "../text/decode.js";
import { badLine, excerpt, type Line, linesOf, sectionsOf } from "../text/lines.js";
import { decimalMarkOf, numberFault, parseNumber } from "../text/number.js";
import { readTextFile } from "../text/read-text.js";
import { type Headings, inUsualOrder, readHeadings, readUnder } from "./decision-headings.js";
import { badVariable, readVariable, type TypedVariable } from "./decision-line.js";

const HEADER = "[DECISIONVARIABLES]";
const LONGEST_LINE = 4096;

type Row = TypedVariable & { line: Line };

export function readDecisionFile(path: string): VariableSpec[] {
  return parseDecisionFile(readTextFile(path, "decision file"), path);
}

/** `path` is only for messages. */
export function parseDecisionFile(text: string, path: string): VariableSpec[] {
  const rows = variableSections(linesOf(cleanText(text), path), path).flatMap(rowsOf);
  if (rows.length === 0) {
    throw badInput(`${path} has no variables. Under ${HEADER}, write one a line, such as "0 10 0.5".`);
  }
  const mark = decimalMarkOf(rows.flatMap((row) => row.numbers));
  const namedOn = new Map<string, number>();
  return rows.map(({ name, numbers, line }, index) => {
    const [min, max, step] = numbers.map((typed) => {
      const value = parseNumber(typed, mark);
      if (value === undefined) throw badLine(line, numberFault(typed));
      return value;
    });
    const variable = { ...(name === undefined ? {} : { name }), min, max, step };
    const shown = variableName(variable, index);
    const fault = variableFault(variable);
    if (fault) throw badLine(line, `variable ${excerpt(shown)}: ${fault}.`);
    if (namedOn.has(shown)) {
      throw badLine(line, `line ${namedOn.get(shown)} already has the name ${excerpt(shown)}. Rename one.`);
    }
    namedOn.set(shown, line.number);
    return variable;
  });
}

export function formatDecisionFile(variables: readonly VariableSpec[]): string {
  const lines = variables.map((variable, index) => {
    if (!("min" in variable)) {
      const name = excerpt(variableName(variable, index));
      throw badInput(
        `A decision file holds only ranges, and ${name} is a list. Declare it in a fitness module.`,
      );
    }
    const name = variable.name?.replace(/\s+/g, " ").trim();
    const typed = name && !/^\p{L}[\p{L}\d_.-]*$/u.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
    return [...(typed ? [typed] : []), variable.min, variable.max, variable.step ?? 0].join("\t");
  });
  return `${[HEADER, ...lines].join("\n")}\n`;
}

function variableSections(lines: readonly Line[], path: string): Line[][] {
  const long = lines.find((line) => line.text.length > LONGEST_LINE);
  if (long) throw badLine(long, `it is longer than ${LONGEST_LINE} characters. Write one variable a line.`);
  const [top, ...sections] = sectionsOf(lines);
  const ours = sections.filter(({ name }) => /^decisionvariables?$/.test(name));
  if (ours.length === 0) {
    const headings = top.lines.findIndex((line) => readHeadings(line.text));
    if (headings >= 0 && sections.length === 0) return [top.lines];
    throw badInput(`${path} has no ${HEADER} line. Put that line above the variables.`);
  }
  const stray = top.lines.find(({ text }) => /^\s*[-+.\d]/.test(text) && readVariable(withoutComment(text)));
  if (stray) throw badLine(stray, `this variable is above ${HEADER}. Move it below, or put # before it.`);
  return ours.map((section) => section.lines);
}

/** Words with at most one number among them. Anything nearer to a variable is reported, never skipped. */
function isTitle(text: string): boolean {
  const words = text.split(/[\s,;"]+/).filter((word) => word !== "");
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

function rowsOf(lines: readonly Line[]): Row[] {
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
    if (text !== whole && readVariable(whole.replace(/#|\/\//g, "_"))) {
      throw badLine(line, `a comment cuts ${excerpt(whole)} short. Put a name that holds # or // in quotes.`);
    }
    const found = readHeadings(text);
    if (found) headings = found;
    else if (!/^[\s\-=_*+|]+$/.test(text) && (rows.length > 0 || !isTitle(text)))
      throw badVariable(line, text);
  }
  checkCommentedOut(comments, rows);
  return rows;
}
