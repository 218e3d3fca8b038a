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
  /** The chance that `ga` or `nsga2` crosses two parents. */
  crossoverProbability?: number;
  /** The chance that a bit flips in `ga` and `fmga`, or that a variable changes in `nsga2`. */
  mutationProbability?: number;
  /** The distribution index of `nsga2`'s crossover. A larger one keeps children nearer their parents. */
  crossoverIndex?: number;
  /** The distribution index of `nsga2`'s mutation. A larger one makes smaller changes. */
  mutationIndex?: number;
  /** The chance, for each of its genes, that `fmga` cuts a string. */
  cutProbability?: number;
  /** The chance that `fmga` joins two pieces. */
  spliceProbability?: number;
  /** How many eras `fmga` runs, each with building blocks one gene longer, before it begins again. */
  eras?: number;
  /** The generations of cut and splice in an era of `fmga`. */
  eraGenerations?: number;
}

export const SEARCH_DEFAULTS = {
  constraints: "violation",
  penaltyFactor: 1_000_000,
  crossoverProbability: 0.9,
  crossoverIndex: 15,
  mutationIndex: 20,
  spliceProbability: 0.9,
  eras: 4,
  eraGenerations: 20,
} as const satisfies SearchParameters;

const PROBABILITY = { kind: "number", min: 0, max: 1 } as const;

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
    default: SEARCH_DEFAULTS.constraints,
    help: "add a penalty to the objective, or rank by violation first",
    aliases: ["Constraint Handling"],
    algorithms: ["ga", "fmga", "nsga2"],
  },
  {
    name: "penaltyFactor",
    kind: "number",
    min: 0,
    default: SEARCH_DEFAULTS.penaltyFactor,
    help: "what a unit of violation adds to the objective under --constraints penalty",
    algorithms: ["ga", "fmga", "nsga2"],
  },
  {
    name: "crossoverProbability",
    ...PROBABILITY,
    default: SEARCH_DEFAULTS.crossoverProbability,
    help: "chance that two parents are crossed",
    aliases: ["Crossover Rate"],
    algorithms: ["ga", "nsga2"],
  },
  {
    name: "mutationProbability",
    ...PROBABILITY,
    help: "chance that a bit flips (ga, fmga) or a variable changes (nsga2)",
    defaultHelp: "1 / the string's length; twice that for fmga",
    aliases: ["Mutation Rate"],
    algorithms: ["ga", "fmga", "nsga2"],
  },
  {
    name: "crossoverIndex",
    kind: "number",
    min: 0,
    default: SEARCH_DEFAULTS.crossoverIndex,
    help: "distribution index of the crossover; larger keeps children nearer their parents",
    algorithms: ["nsga2"],
  },
  {
    name: "mutationIndex",
    kind: "number",
    min: 0,
    default: SEARCH_DEFAULTS.mutationIndex,
    help: "distribution index of the mutation; larger makes smaller changes",
    algorithms: ["nsga2"],
  },
  {
    name: "cutProbability",
    ...PROBABILITY,
    help: "chance, for each of its genes, that a string is cut",
    defaultHelp: "0.5 / the full string's length",
    aliases: ["Cut Rate"],
    algorithms: ["fmga"],
  },
  {
    name: "spliceProbability",
    ...PROBABILITY,
    default: SEARCH_DEFAULTS.spliceProbability,
    help: "chance that two pieces are joined",
    aliases: ["Splice Rate"],
    algorithms: ["fmga"],
  },
  {
    name: "eras",
    kind: "integer",
    min: 1,
    max: 1000,
    default: SEARCH_DEFAULTS.eras,
    help: "eras, each with longer building blocks, before the cycle begins again",
    aliases: ["Max Era Number", "Maximum Era Number", "Era Number"],
    algorithms: ["fmga"],
  },
  {
    name: "eraGenerations",
    kind: "integer",
    min: 1,
    default: SEARCH_DEFAULTS.eraGenerations,
    help: "generations of cut and splice in an era",
    aliases: ["Era Generation Number", "Generations Per Era"],
    algorithms: ["fmga"],
  },
];
