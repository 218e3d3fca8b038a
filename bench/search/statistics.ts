import { CHECKPOINTS, type Result } from "./ledger.js";
import type { Model } from "./problem.js";

export const QUARTER = CHECKPOINTS / 4 - 1;
export const END = CHECKPOINTS - 1;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A run with no feasible design scores Infinity, so it counts against the median. */
export function scoresAt(results: readonly Result[], checkpoint: number): number[] {
  return results.map(({ curve }) => curve[checkpoint] ?? Number.POSITIVE_INFINITY);
}

/** How many runs reached the best known value, to within a millionth of it. */
export function hits(results: readonly Result[], best: NonNullable<Model["best"]>): number {
  const bar = best.value + 1e-6 * (Math.abs(best.value) || 1);
  return scoresAt(results, END).filter((score) => score <= bar).length;
}

export function formatScore(score: number): string {
  if (!Number.isFinite(score)) return "none";
  if (Math.abs(score) >= 10_000 || Number.isInteger(score)) return Math.round(score).toLocaleString("en-US");
  if (score !== 0 && Math.abs(score) < 0.001) return score.toExponential(1);
  return String(Number(score.toPrecision(5)));
}
