import type { OptionSpec } from "../problem/option-spec.js";

export const ALGORITHMS = ["auto", "ga", "fmga", "nsga2"] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

export interface SearchParameters {
  /** Default: chosen by the algorithm. */
  population?: number;
  /** How `ga`, `fmga` and `nsga2` weigh constraints. Default: "violation". */
  constraints?: "penalty" | "violation";
  /** What a unit of violation adds to the objective under "penalty". */
  penaltyFactor?: number;
}

export const SEARCH_OPTIONS: readonly (OptionSpec & { name: keyof SearchParameters })[] = [
  {
    name: "population",
    kind: "integer",
    min: 2,
    max: 1_000_000,
    help: "candidates in a generation",
    defaultHelp: "chosen by the algorithm",
    aliases: ["Population Size"],
  },
  {
    name: "constraints",
    kind: "choice",
    choices: ["penalty", "violation"],
    default: "violation",
    help: "add a penalty to the objective, or rank by violation first",
    algorithms: ["ga", "fmga", "nsga2"],
  },
  {
    name: "penaltyFactor",
    kind: "number",
    min: 0,
    default: 1_000_000,
    help: "what a unit of violation adds to the objective under --constraints penalty",
    algorithms: ["ga", "fmga", "nsga2"],
  },
];
