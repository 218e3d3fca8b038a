import type { OptionSpec } from "../problem/option-spec.js";
import { JSON_STRING, lineAt, parseJson, strictJson } from "../text/json.js";
import { badLine, excerpt, linesOf } from "../text/lines.js";
import { decimalMarkOf } from "../text/number.js";
import { readTextFile } from "../text/read-text.js";
import { parametersInLines } from "./parameter-lines.js";
import { parameterFinder, unknownParameter } from "./parameter-name.js";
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
const JSON_ENTRY = new RegExp(
  String.raw`(${JSON_STRING})\s*:\s*(${JSON_STRING}|\[(?:${JSON_STRING}|[^"[\]{}])*\]|[^\s,}]+)`,
  "g",
);

export function readParameterFile(path: string, specs: readonly OptionSpec[]): Parameter[] {
  const text = readTextFile(path, "parameter file", MEGABYTES);
  const json = strictJson(text);
  const isJson = json.trimStart().startsWith("{");
  const typed = isJson ? parametersInJson(json, path, specs) : parametersInLines(linesOf(text, path), specs);
  const mark = isJson ? "." : decimalMarkOf(typed.map(({ value }) => value));
  const parameters: Parameter[] = [];
  for (const each of typed) {
    const { name, kind } = each.spec;
    const value = parameterValue(each, mark);
    const notice = [each.notice, unitNotice(each)].filter(Boolean).join("\n");
    const earlier = kind === "list" ? undefined : parameters.find((other) => other.name === name);
    if (!earlier) parameters.push({ name, value, line: each.line.number, ...(notice ? { notice } : {}) });
    else if (earlier.value !== value) {
      const conflict = `${excerpt(each.typed)} is ${value} here, but ${earlier.value} on line ${earlier.line}`;
      throw badLine(each.line, `${conflict}. Remove one.`);
    }
  }
  return parameters;
}

function parametersInJson(text: string, path: string, specs: readonly OptionSpec[]): TypedParameter[] {
  parseJson(text, path);
  const find = parameterFinder(specs);
  // JSON.parse keeps only the last of a repeated name, and no line numbers, so the valid text is scanned.
  return [...text.matchAll(JSON_ENTRY)].flatMap(({ 1: key, 2: json, index }) => {
    const line = { path, number: lineAt(text, index) };
    const name: string = JSON.parse(key);
    const named = find(name);
    if (!named) throw unknownParameter(line, name, specs);
    const isList = named.spec.kind === "list" && /^\[[^[]*\]$/.test(json);
    if (/^[[{]/.test(json) && !isList) throw badLine(line, `${excerpt(name)} takes one number or text.`);
    const values: unknown[] = [JSON.parse(json)].flat();
    return values.flatMap((value) =>
      value === null ? [] : [{ ...named, value: String(value).trim(), line }],
    );
  });
}
