import type { Variable } from "./gen/fitzroy/v1/fitness.js";

/** A decision variable as a user declares it. */
export type VariableSpec =
  /** `min + k·step` up to `max`. No step, or 0, means continuous. */
  | { name?: string; min: number; max: number; step?: number }
  /** Ordered; x holds the value. */
  | { name?: string; values: readonly number[] }
  /** Unordered; x holds the index. */
  | { name?: string; choices: readonly string[] };

export function variableToWire(spec: VariableSpec): Variable {
  const name = spec.name ?? "";
  if ("values" in spec) return { name, values: { values: [...spec.values] } };
  if ("choices" in spec) return { name, choices: { names: [...spec.choices] } };
  return { name, range: { min: spec.min, max: spec.max, step: spec.step ?? 0 } };
}

export function variableFromWire({ name, range, values, choices }: Variable): VariableSpec {
  const named = name === "" ? {} : { name };
  if (values) return { ...named, values: values.values };
  if (choices) return { ...named, choices: choices.names };
  return { ...named, min: range?.min ?? Number.NaN, max: range?.max ?? Number.NaN, step: range?.step ?? 0 };
}
