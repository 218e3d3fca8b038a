import { stringify } from "csv-stringify/sync";

const FORMULA_START = /^[=+\-@\t\r\uff1d\uff0b\uff0d\uff20]/;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers are left alone. */
export function csvLines(
  rows: readonly (readonly (string | number | boolean)[])[],
  delimiter: "," | "\t" = ",",
): string {
  const cast = { boolean: String, string: (text: string) => (FORMULA_START.test(text) ? `'${text}` : text) };
  // Quoted so that a spreadsheet that splits at another separator, or our own reader, keeps the cell whole.
  return stringify(rows as unknown[][], { cast, delimiter, quoted_match: /[;,\t\r#]|\/\// });
}

/** The text that `csvLines` was given. */
export function withoutFormulaGuard(cell: string): string {
  return cell.startsWith("'") && FORMULA_START.test(cell.slice(1)) ? cell.slice(1) : cell;
}
