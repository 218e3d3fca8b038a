import { excerpt } from "./lines.js";

export type DecimalMark = "." | ",";

const LONGEST_NUMBER = 400;
const PLAIN = /^-?\d+(?:\.\d+)?$/;
const MINUS_SIGNS = /[\u2010-\u2015\u2212\ufe63]/g;
/** Fortran writes D or Q for E, and drops the letter before an exponent of three digits. */
const SHAPE = /^([+-]?)([\d.,' ]+)(?:[edq]([+-]?\d+)|(?<=\.\d+)([+-]\d{3}))?$/i;
const DIGITS: Record<DecimalMark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*)(?:\.(\d*))?$/,
  ",": /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
};

/** The value of the text if `mark` is the decimal mark, so that the other one may group thousands. */
export function readNumberAs(text: string, mark: DecimalMark): number | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  // NFKC would also turn 10² into 102, so only full-width forms are folded.
  const folded = text
    .trim()
    .replace(/[\uff0b-\uff45]/g, (wide) => wide.normalize("NFKC"))
    .replace(MINUS_SIGNS, "-")
    .replace(/[\u00a0\u2009\u202f]/g, " ")
    .replace(/\u2019/g, "'");
  const [, sign, mantissa = "", lettered, bare] = SHAPE.exec(folded) ?? [];
  const [, whole = "", grouping, fraction = ""] = DIGITS[mark].exec(mantissa) ?? [];
  const exponent = lettered ?? bare;
  if (whole + fraction === "" || (grouping && exponent)) return undefined;
  const value = Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}0e${exponent ?? 0}`);
  // Adding 0 turns -0 into 0.
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** Whether the text is a number under either decimal mark. */
export function isNumber(text: string): boolean {
  return (readNumberAs(text, ".") ?? readNumberAs(text, ",")) !== undefined;
}

/** The decimal mark that a file's numbers prove. None when they prove neither, or both. */
export function decimalMarkOf(texts: Iterable<string>): DecimalMark | undefined {
  const proved = new Set<DecimalMark>();
  for (const text of texts) {
    if (!text.includes(",") && (proved.has(".") || !text.includes("."))) continue;
    const [point, comma] = [readNumberAs(text, "."), readNumberAs(text, ",")];
    if ((point === undefined) !== (comma === undefined)) proved.add(point === undefined ? "," : ".");
  }
  return proved.size === 1 ? [...proved][0] : undefined;
}

/**
 * A finite number as people and programs write it, or undefined.
 * "1,250" has two readings, so it needs the `mark` of its file. "1.250" is 1.25, except among decimal commas.
 */
export function parseNumber(text: string, mark?: DecimalMark): number | undefined {
  if (mark !== "," && text.length < 30 && PLAIN.test(text)) return Number(text) + 0;
  const [point, comma] = [readNumberAs(text, "."), readNumberAs(text, ",")];
  if (point === undefined || comma === undefined || point === comma) return point ?? comma;
  if (/[,\uff0c]/.test(text)) return mark && (mark === "," ? comma : point);
  return mark === "," ? undefined : point;
}

/** Why `parseNumber` gave nothing, and the fix. */
export function numberFault(text: string): string {
  const [point, comma] = [readNumberAs(text, "."), readNumberAs(text, ",")];
  if (point === undefined || comma === undefined) {
    return `${excerpt(text)} is not a finite number. Write one such as 12, 0.5 or 1e-3.`;
  }
  return `${excerpt(text)} could be ${point} or ${comma}. Write it with no thousands separator, and with other than three decimals.`;
}
