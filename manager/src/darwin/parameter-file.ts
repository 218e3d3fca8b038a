import { badInput } from "../../../proto/typescript/error.js";
import { suggest } from "../../../proto/typescript/suggest.js";
import { flagOf, type OptionSpec } from "../problem/option-spec.js";
import {
  splitOutsideQuotes,
  unquote,
  unwrapLine,
  withoutComment,
  withoutSpacedComment,
  withoutTrailingSeparators,
} from "../text/cells.js";
import { isRecord, lineAt, parseJson } from "../text/json.js";
import { badLine, excerpt, type Line, linesOf, type Section, sectionsOf } from "../text/lines.js";
import { decimalMarkOf, isNumber } from "../text/number.js";
import { readTextFile } from "../text/read-text.js";
import { parameterFinder, spellingsOf } from "./parameter-name.js";
import { parameterValue, type TypedParameter, unitNotice } from "./parameter-value.js";

export interface Parameter {
  /** The `name` of its spec. A list's name may come more than once. */
  name: string;
  value: string | number | boolean;
  line: number;
  /** Something assumed in reading it, to be shown to the user. */
  notice?: string;
}

const MEGABYTES = 1;
const LONGEST_NAME = 100;
const GAP = /[\s=:,;|]+/g;
const OUR_SECTION = /^$|param|option|setting|stop|criteri|search|fitzroy|darwin|^(?:simple|fastmessy|fm)?ga$/;

export function readParameterFile(path: string, specs: readonly OptionSpec[]): Parameter[] {
  const text = readTextFile(path, "parameter file", MEGABYTES);
  const isJson = text.trimStart().startsWith("{");
  const typed = isJson ? fromJson(text, path, specs) : fromLines(linesOf(text, path), specs);
  const mark = isJson ? "." : decimalMarkOf(typed.map(({ value }) => value));
  const parameters: Parameter[] = [];
  for (const each of typed) {
    const { name, kind } = each.spec;
    const value = parameterValue(each, mark);
    const notice = unitNotice(each);
    const earlier = kind === "list" ? undefined : parameters.find((other) => other.name === name);
    if (!earlier) parameters.push({ name, value, line: each.line.number, ...(notice ? { notice } : {}) });
    else if (earlier.value !== value) {
      const conflict = `${excerpt(each.typed)} is ${value} here, but ${earlier.value} on line ${earlier.line}`;
      throw badLine(each.line, `${conflict}. Remove one.`);
    }
  }
  return parameters;
}

function suggestion(name: string, specs: readonly OptionSpec[]): string {
  return suggest(
    name.slice(0, LONGEST_NAME),
    specs.flatMap((spec) => [flagOf(spec.name).slice(2), ...spellingsOf(spec)]),
  );
}

function unknown(line: Omit<Line, "text">, name: string, specs: readonly OptionSpec[]): Error {
  const fix = suggestion(name, specs) || ' "fitzroy run --help" lists them. Put # before a line to skip it.';
  return badLine(line, `there is no parameter ${excerpt(name)}.${fix}`);
}

function fromJson(text: string, path: string, specs: readonly OptionSpec[]): TypedParameter[] {
  if (!isRecord(parseJson(text, path))) throw badInput(`${path} must hold one JSON object.`);
  const find = parameterFinder(specs);
  // JSON.parse keeps only the last of a repeated name, and no line numbers, so the valid text is scanned.
  const string = String.raw`"(?:[^"\\]|\\.)*"`;
  const entry = new RegExp(
    String.raw`(${string})\s*:\s*(${string}|\[(?:${string}|[^"[\]{}])*\]|[^\s,}]+)`,
    "g",
  );
  return [...text.matchAll(entry)].flatMap(({ 1: key, 2: json, index }) => {
    const line = { path, number: lineAt(text, index) };
    const name: string = JSON.parse(key);
    const named = name.length > LONGEST_NAME ? undefined : find(name);
    if (!named) throw unknown(line, name, specs);
    if (
      json.startsWith("{") ||
      (json.startsWith("[") && !(named.spec.kind === "list" && json.endsWith("]")))
    ) {
      throw badLine(line, `${excerpt(name)} takes one number or text.`);
    }
    const values: unknown[] = [JSON.parse(json)].flat();
    return values.flatMap((value) =>
      value === null ? [] : [{ ...named, value: String(value).trim(), line }],
    );
  });
}

function fromLines(lines: readonly Line[], specs: readonly OptionSpec[]): TypedParameter[] {
  const find = parameterFinder(specs);

  /** The longest known name at the start of the line, and what follows it. */
  function read(line: Line): TypedParameter | undefined {
    const text = `${unwrapLine(line.text).replace(/^[\s,]+/, "")} `;
    for (const gap of [...text.slice(0, LONGEST_NAME).matchAll(GAP)].reverse()) {
      const name = unquote(text.slice(0, gap.index));
      const named = /[=:,;|#]|\/\/|\s\W*\d/.test(name.replace(/\(.*\)/, "")) ? undefined : find(name);
      if (!named) continue;
      const rest = text.slice(gap.index).replace(/^\s*(?:[=:|]\s*|[,;]+\s*)?/, "");
      // In "Population Growth = 5", the known word is only the start of an unknown name.
      const isText = ["text", "path", "list"].includes(named.spec.kind);
      if (!isText && /^\s+$/.test(gap[0]) && /^\p{L}[\p{L}\s]*(?:[=:]|\s[-.\d])/u.test(rest))
        return undefined;
      const value = isText ? withoutSpacedComment(rest) : splitOutsideQuotes(withoutComment(rest), ";")[0];
      const bare = unquote(withoutTrailingSeparators(value));
      return { ...named, value: bare === "" && named.spec.kind === "boolean" ? "true" : bare, line };
    }
    return undefined;
  }

  function fromSection({ name: section, lines: all }: Section): TypedParameter[] {
    const entries = all
      .map((line) => ({
        line,
        text: withoutComment(unwrapLine(line.text))
          .slice(0, 2 * LONGEST_NAME)
          .trim(),
      }))
      .filter(({ text }) => !/^;|^[\s,;\-=_*]*$/.test(text))
      .map(({ line, text }) => ({ line, text, name: nameIn(text), parameter: read(line) }));
    const isMisspelt = (name: string): boolean =>
      [name, name.replace(/\s+\S+$/, "")].some((each) => suggestion(each, specs) !== "");
    const isSetting = ({ text }: { text: string }): boolean =>
      /[=:]\s*\S|[\s,;]["']?[-.]*\d\S*[\s,;]*$/.test(text);
    const ours = entries.some((entry) => entry.parameter || (isSetting(entry) && isMisspelt(entry.name)));
    if (!ours && !OUR_SECTION.test(section)) return [];

    const first = entries.findIndex((entry) => entry.parameter);
    return entries.flatMap((entry, index) => {
      const { line, text, name, parameter } = entry;
      if (parameter) return [parameter];
      if (isNumber(unquote(text.split(/[\s;]|,(?!\d+$)/)[0]))) {
        const fix = 'Write each as a name and a value, such as "Maximum Trials = 5000".';
        throw badLine(
          line,
          `${excerpt(text)} is a number with no name before it, and its meaning is not guessed. ${fix}`,
        );
      }
      const isTitle = index < first && !isSetting(entry) && !isMisspelt(name);
      if (isTitle || /^\W*(?:name|parameter|option|setting|key)s?\W+value/i.test(text)) return [];
      throw unknown(line, name, specs);
    });
  }
  return sectionsOf(lines).flatMap(fromSection);
}

function nameIn(text: string): string {
  return unquote(text.split(/[=:,;\t]|\s(?=["']?[-+.]*\d)/)[0]);
}
