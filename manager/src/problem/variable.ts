import type { VariableSpec } from "../../../proto/typescript/variable-spec.js";
import { createGrid } from "./grid.js";

export type { VariableSpec };

const MOST_GRID_VALUES = 2 ** 50;

export function variableName(spec: VariableSpec, index: number): string {
  return spec.name || `x${index + 1}`;
}

/** Allowed, but more often a slip than a way to fix a variable. */
export function neverLeavesMinimum(spec: VariableSpec): boolean {
  return (
    "min" in spec &&
    spec.min < spec.max &&
    !!spec.step &&
    createGrid(spec.min, spec.max, spec.step).count === 1
  );
}

/** What is wrong with a variable and how to fix it, or undefined. The caller adds where it was declared. */
export function variableFault(spec: VariableSpec): string | undefined {
  if ("values" in spec) {
    if (!spec.values.every(Number.isFinite)) return "every one of its values must be a finite number";
    return listFault(spec.values, "values");
  }
  if ("choices" in spec) return listFault(spec.choices, "choices");
  const { min, max, step = 0 } = spec;
  if (![min, max, step, max - min].every(Number.isFinite)) {
    return "its minimum, maximum and step must be finite numbers";
  }
  if (min > max) return `its minimum ${min} is above its maximum ${max}; swap them`;
  if (step < 0) return `its step ${step} is negative; use a positive step, or 0 for a continuous variable`;
  if (step > 0 && (max - min) / step > MOST_GRID_VALUES) {
    return `its step ${step} is too fine for its range; use 0 for a continuous variable`;
  }
  return undefined;
}

function listFault(items: readonly (number | string)[], noun: string): string | undefined {
  if (items.length === 0) return `its list of ${noun} is empty; give at least one`;
  const seen = new Set<number | string>();
  for (const item of items) {
    if (seen.has(item)) return `its ${noun} hold ${JSON.stringify(item)} twice; remove one`;
    seen.add(item);
  }
  return undefined;
}
