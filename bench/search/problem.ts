import type { VariableSpec } from "../../proto/typescript/variable-spec.js";

/** All objectives are minimised. */
export interface Outcome {
  readonly objectives: readonly number[];
  readonly inequalities?: readonly number[];
  readonly equalities?: readonly number[];
}

export interface Model {
  readonly variables: readonly VariableSpec[];
  /** Undefined is a failed evaluation. */
  evaluate(x: readonly number[]): Outcome | undefined;
  /** With one objective: the least known value, and a design that has it. */
  readonly best?: { readonly value: number; readonly x?: readonly number[] };
  /** With several objectives: the best known front, or a dense sample of the true one. */
  readonly front?: readonly (readonly number[])[];
  /** Default: 1e-9, as in a run. */
  readonly tolerance?: number;
}

export interface Problem {
  readonly name: string;
  /** What makes it hard, such as "multimodal". */
  readonly kind: string;
  readonly budget: number;
  /** The search is not told the budget, as in a run limited by time alone. */
  readonly untold?: boolean;
  load(): Model | Promise<Model>;
}
