import type { OptionSpec } from "../problem/option-spec.js";
import {
  splitOutsideQuotes,
  unquote,
  unwrapLine,
  withoutComment,
  withoutSpacedComment,
  withoutTrailingSeparators,
} from "../text/cells.js";
import { badLine, excerpt, type Line, type Section, sectionsOf } from "../text/lines.js";
import { isNumber } from "../text/number.js";
import {
  LONGEST_NAME,
  nameKey,
  parameterFinder,
  secondsIn,
  suggestion,
  unknownParameter,
} from "./parameter-name.js";
import type { TypedParameter } from "./parameter-value.js";

const TEXT_KINDS = ["text", "path", "list"];
const GAP = /[\s=:,;|]+/g;
const OUR_SECTION = /^$|param|option|setting|stop|criteri|search|fitzroy|darwin|^(?:simple|fastmessy|fm)?ga$/;
const GROUP_TITLE = /\b(?:parameters|options|settings|criteria)\b[^=:]*[:\s]*$/i;
const HEADINGS = /^\W*(?:name|parameter|option|setting|key)s?(?:\W+name)?\W+value/i;

/** Without a comment or a spreadsheet's column of remarks. In "Max Time;2;hours", that column is the unit. */
function valueIn(rest: string, { kind }: OptionSpec): string {
  if (TEXT_KINDS.includes(kind)) return withoutSpacedComment(rest);
  const text = withoutComment(rest);
  const [, amount, word = ""] = /^"?([\d.,]*\d)"?\s*[,;\t]\s*"?(\p{L}+)"?[\s,;]*$/u.exec(text) ?? [];
  if (kind === "duration" && secondsIn(word)) return `${amount} ${word}`;
  const [value, next = ""] = splitOutsideQuotes(text, ";");
  // A second number straight after a semicolon is a second value, which is then refused.
  if (/\S$/.test(value) && isNumber(unquote(next))) return text;
  return kind === "duration" ? value : value.replace(/(?<=\d"?)[,\t]\s*"?\p{L}{2}[^\d:=]*$/u, "");
}

/** The longest known name at the start of the line, and what follows it. */
function readLine(line: Line, find: ReturnType<typeof parameterFinder>): TypedParameter | undefined {
  const text = `${unwrapLine(line.text).replace(/^[\s,]+/, "")} `;
  for (const gap of [...text.slice(0, LONGEST_NAME).matchAll(GAP)].reverse()) {
    const name = unquote(text.slice(0, gap.index));
    const named = /[=:,;|#]|\/\/|\s\W*\d/.test(name.replace(/\(.*\)/, "")) ? undefined : find(name);
    if (!named) continue;
    const rest = text.slice(gap.index).replace(/^\s*(?:[=:|]\s*|[,;]+\s*)?/, "");

    // In "Population Growth = 5", the known word is only the start of an unknown name.
    const nameGoesOn = /^\s+$/.test(gap[0]) && /^\p{L}[\p{L}\s]*(?:[=:]|\s[-.\d])/u.test(rest);
    if (nameGoesOn && !TEXT_KINDS.includes(named.spec.kind)) return undefined;
    const [, next] = /\d[,;]\s*(\p{L}.*[\s=:]\d.*)/u.exec(withoutComment(rest).slice(0, LONGEST_NAME)) ?? [];
    if (next && find(nameIn(next)))
      throw badLine(
        line,
        `${excerpt(next)} is a second parameter. Give each a line, or put # before a comment.`,
      );
    const bare = withoutTrailingSeparators(valueIn(rest, named.spec));
    const isFlag = bare === "" && named.spec.kind === "boolean" && !/[=:]/.test(gap[0]);
    return { ...named, value: isFlag ? "true" : unquote(bare), line };
  }
  return undefined;
}

const nameIn = (text: string): string => unquote(text.split(/[=:,;\t]|\s(?=["']?[-+.]*\d)/)[0]);
const isSetting = (text: string): boolean =>
  /[=:]\s*\S|[\s,;]["']?(?:[-.]*\d\S*|true|false|yes|no)[\s,;]*$/i.test(text);

function readSection(section: Section, specs: readonly OptionSpec[]): TypedParameter[] {
  const find = parameterFinder(specs);
  const entries = section.lines
    .map((line) => ({
      line,
      text: withoutComment(unwrapLine(line.text))
        .slice(0, 2 * LONGEST_NAME)
        .trim(),
    }))
    .filter(({ text }) => !/^;|^[\s,;*]*$/.test(text))
    .map(({ line, text }) => ({ line, text, name: nameIn(text), parameter: readLine(line, find) }));
  const isMisspelt = (name: string): boolean =>
    [name, name.replace(/\s+\S+$/, "")].some(
      (each) => nameKey(each).length > 3 && suggestion(each, specs) !== "",
    );
  const hasOurs = entries.some(
    ({ parameter, text, name }) => parameter || (isSetting(text) && isMisspelt(name)),
  );
  if (!hasOurs && !OUR_SECTION.test(section.name)) return [];

  const titles: string[] = [];
  const first = entries.findIndex((entry) => entry.parameter);
  return entries.flatMap(({ line, text, name, parameter }, index) => {
    if (parameter) return [{ ...parameter, notice: titles.splice(0)[0] }];
    if (isNumber(unquote(text.split(/[\s;]|,(?!\d+$)/)[0]))) {
      const fix = 'Write each as a name and a value, such as "Maximum Trials = 5000".';
      throw badLine(
        line,
        `${excerpt(text)} is a number with no name before it, and its meaning is not guessed. ${fix}`,
      );
    }
    if (HEADINGS.test(text) || /^title\s*[=:]/i.test(text) || GROUP_TITLE.test(text)) return [];
    if (index < first && !isSetting(text) && !isMisspelt(name)) {
      titles.push(`${line.path}, line ${line.number}: ${excerpt(text)} is taken for a title, and skipped.`);
      return [];
    }
    throw unknownParameter(line, name, specs);
  });
}

/** Lines of a name and a value. A section that holds no parameter belongs to another program. */
export function parametersInLines(lines: readonly Line[], specs: readonly OptionSpec[]): TypedParameter[] {
  return sectionsOf(lines).flatMap((section) => readSection(section, specs));
}
