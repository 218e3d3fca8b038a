import type { Candidate, Result } from "../../../proto/typescript/gen/fitzroy/v1/fitness.js";
import { type VariableSpec, variableToWire } from "../../../proto/typescript/variable-spec.js";
import { createGrid } from "../problem/grid.js";
import type { Connection } from "./connection.js";

/** The first batch, which the later checks reuse because evaluations may be slow. */
export interface Sample {
  variables: readonly VariableSpec[];
  candidates: Candidate[];
  results: Result[];
  setupSeconds: number;
  /** A limit for a call of a few candidates that only a hung server overruns. */
  patience: { seconds: number };
}

/** Out of order, and one beyond a signed 32-bit integer. */
const IDS = [7, 4_000_000_000, 2];
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

function valueAt(spec: VariableSpec, fraction: number): number {
  if ("values" in spec) return spec.values[Math.floor(fraction * spec.values.length)];
  if ("choices" in spec) return Math.floor(fraction * spec.choices.length);
  if (!spec.step) return spec.min + fraction * (spec.max - spec.min);
  const grid = createGrid(spec.min, spec.max, spec.step);
  return grid.value(Math.floor(fraction * grid.count));
}

export async function takeSample(
  connection: Connection,
  variables: readonly VariableSpec[],
): Promise<Sample> {
  const candidates = IDS.map((id, row) => ({
    id,
    x: variables.map((spec, column) =>
      valueAt(spec, ((column + 1) * GOLDEN_FRACTION + row / IDS.length) % 1),
    ),
    seed: 1,
  }));
  // Nothing tells how long these should take.
  const unlimited = { seconds: Number.POSITIVE_INFINITY };
  const started = performance.now();
  await connection.evaluate({ variables: variables.map(variableToWire) }, unlimited);
  const setupSeconds = (performance.now() - started) / 1000;
  const results = await connection.evaluate({ candidates }, unlimited);
  const seconds = 60 + (10 * (performance.now() - started)) / 1000;
  return { variables, candidates, results, setupSeconds, patience: { seconds } };
}

export function numbersOf({ objectives, inequalities, equalities }: Result): number[] {
  return [...objectives, ...inequalities, ...equalities];
}

export function succeeded(result: Result | undefined): result is Result {
  return (
    !!result && !result.failure && result.objectives.length > 0 && numbersOf(result).every(Number.isFinite)
  );
}

export function sameNumbers(a: Result, b: Result): boolean {
  return String(numbersOf(a)) === String(numbersOf(b));
}

/** The candidates that the fitness could evaluate, with their results. */
export function goodTrials({ candidates, results }: Sample): { candidate: Candidate; result: Result }[] {
  return candidates.flatMap((candidate) => {
    const result = results.find(({ id }) => id === candidate.id);
    return succeeded(result) ? [{ candidate, result }] : [];
  });
}

/** What is wrong with the ids of a batch's results, or undefined. */
export function orderFault(candidates: readonly Candidate[], results: readonly Result[]): string | undefined {
  const [sent, received] = [candidates, results].map((list) => list.map(({ id }) => id).join(", "));
  if (sent === received) return undefined;
  return `Candidates [${sent}] were answered by results [${received}]. Return one result for each, in order.`;
}
