/** One setting, declared once for the command line, parameter files, the library and the web page. */
export interface OptionSpec {
  /** In camelCase. The flag is the same in kebab-case. */
  readonly name: string;
  readonly help: string;
  /** A duration is seconds, or text such as "90s", "5m" or "2h". A list is a flag that may repeat. */
  readonly kind: "integer" | "number" | "duration" | "boolean" | "choice" | "text" | "path" | "list";
  readonly min?: number;
  readonly max?: number;
  readonly choices?: readonly string[];
  readonly default?: number | string | boolean;
  /** What happens when it is not set and no one value is the default, such as "1 / the string's length". */
  readonly defaultHelp?: string;
  /** Other names that a parameter file may use, such as Darwin's. */
  readonly aliases?: readonly string[];
  /** The algorithms it applies to. Default: all. */
  readonly algorithms?: readonly string[];
}

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
