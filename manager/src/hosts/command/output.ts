import { withoutComment } from "../../text/cells.js";
import { excerpt, linesOf, sectionsOf } from "../../text/lines.js";
import { jsonResult, partNamed, type Result } from "./output-json.js";
import { BadResult, numbersIn, valueWords } from "./output-numbers.js";

export { BadResult };

const LABEL = /^[^\S\n]*"?(objectives?|(?:in)?equalit(?:y|ies))"?[^\S\n]*[:=](.*)$/gim;
const FORMS =
  'Print the objectives on one line, or after "objectives:", or as JSON such as {"objectives": [1.5]}.';

/** Lines such as "objectives: 1 2" and "inequalities: 0.5". The last of each counts. */
function labelledResult(text: string, source: string): Result | undefined {
  const lines = new Map(
    [...text.matchAll(LABEL)].map(([, label, rest]) => [partNamed(label), { label, rest }]),
  );
  if (lines.size === 0) return undefined;
  if (lines.size === 1 && /^\s*constraints?\s*[:=]\s*[-+.\d]/im.test(text)) {
    throw new BadResult(`${source} has "constraints:". Print them after "inequalities:" or "equalities:".`);
  }
  const read = (part: keyof Result): number[] => {
    const { label = "", rest = "" } = lines.get(part) ?? {};
    if (rest.trim() === "" && part !== "objectives") return [];
    const words = valueWords(rest);
    if (words) return numbersIn(words, source, /s$/i.test(label) ? undefined : 1);
    throw new BadResult(`${source} has no line of numbers after "${label || part}:". ${FORMS}`);
  };
  return {
    objectives: read("objectives"),
    inequalities: read("inequalities"),
    equalities: read("equalities"),
  };
}

/** The last line of numbers alone, or a column of them if that is all there is. */
function plainObjectives(text: string, source: string): number[] {
  const all = linesOf(text, source);
  const sections = sectionsOf(all).filter(
    (section) => section.name && section.lines.some((line) => valueWords(line.text)),
  );
  if (new Set(sections.map(({ name }) => name)).size > 1) {
    throw new BadResult(
      `${source} has numbers under several [SECTIONS], any of which could be the result. ${FORMS}`,
    );
  }
  const lines = all
    .map((line) => line.text)
    .filter((line) => !/^\s*;/.test(line) && withoutComment(line).trim() !== "");
  const last = lines.findLastIndex(valueWords);
  if (last < 0) {
    const found =
      lines.length === 0
        ? "is empty"
        : `has no line of numbers alone, and ends with ${excerpt(lines.at(-1) ?? "")}`;
    throw new BadResult(`${source} ${found}. ${FORMS}`);
  }
  const words = valueWords(lines[last]) ?? [];
  const above = valueWords(lines[last - 1] ?? "");
  if (above?.length !== words.length) {
    const headings = /^[^.:!]+$/.test(lines[last - 1] ?? "") && !above ? lines[last - 1].split(",") : [];
    const isCsv = headings.length > 1 && headings.every((heading) => /^\S/.test(heading));
    return numbersIn(words, source, isCsv ? headings.length : undefined);
  }
  const column = lines.map(valueWords);
  if (column.every((each): each is string[] => each?.length === 1)) {
    const numbers = numbersIn(column.flat(), source);
    if (numbers.length === column.length) return numbers;
  }
  const both = `${excerpt(lines[last - 1])} and ${excerpt(lines[last])}`;
  throw new BadResult(
    `${source} ends with ${both}: the result could be both lines, or the last alone. ${FORMS}`,
  );
}

/** A solver's log often says "objective". Without constraints beside it, that does not outrank later numbers. */
function numbersAfterLog(text: string, source: string): number[] | undefined {
  const logged = [...text.matchAll(/\bobjective"?\s*[:=].*/gi)].at(-1);
  if (!logged || /(?:objectives|equalit(?:y|ies))"?\s*[:=]/i.test(text)) return undefined;
  const rest = text.slice(logged.index + logged[0].length);
  return /^[^\]}]*[\]}]/.test(rest) || !rest.split("\n").some(valueWords)
    ? undefined
    : plainObjectives(rest, source);
}

/** Finds the result among whatever else a simulator prints. `source` starts each message. */
export function parseOutput(text: string, source: string): Result {
  const later = numbersAfterLog(text, source);
  const named = later ? undefined : (jsonResult(text, source) ?? labelledResult(text, source));
  return named ?? { objectives: later ?? plainObjectives(text, source), inequalities: [], equalities: [] };
}
