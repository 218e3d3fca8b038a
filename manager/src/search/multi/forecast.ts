import type { Solution } from "../../problem/solution.js";
import type { Genome } from "../../problem/space.js";
import { Interpolation, type Metric } from "./interpolation.js";

const NEIGHBOURS = 40;
const MOST_CONSTRAINTS = 8;
/** A simulator gives wild numbers for hopeless designs, so a difference counts as at most this many usual ones. */
const WILDEST = 10;

/** A guess at a design's objectives, and at how far it misses the constraints, in no particular unit. */
export type Forecast = (genome: Genome) => { objectives: number[]; miss: number };

/** Interpolates the results nearest to a feasible parent. */
export function forecastAround(
  parent: Solution,
  results: readonly Solution[],
  metric: Metric,
  tolerance: number,
): Forecast {
  const neighbours = nearest(parent, results, metric);
  const objectives = parent.objectives.map((_, i) => tamed(neighbours.map((each) => each.objectives[i])));
  const infeasible = neighbours.filter(({ violation }) => violation > 0);
  const constraints = parent.inequalities
    .map((_, i) => ({
      i,
      misses: infeasible.reduce((sum, each) => sum + Number(each.inequalities[i] > tolerance), 0),
    }))
    .filter(({ misses }) => misses > 0)
    .sort((a, b) => b.misses - a.misses)
    .slice(0, MOST_CONSTRAINTS)
    .map(({ i }) => signed(neighbours.map((each) => each.inequalities[i])));
  const interpolation = new Interpolation(
    metric,
    neighbours.map(({ genome }) => genome),
    [...objectives, ...constraints],
  );
  return (genome) => {
    const values = interpolation.at(genome);
    const miss = values.splice(objectives.length).reduce((sum, value) => sum + Math.max(0, value), 0);
    return { objectives: values, miss };
  };
}

/** The parent comes first. */
function nearest(parent: Solution, results: readonly Solution[], metric: Metric): Solution[] {
  const kept = [{ solution: parent, distance: 0 }];
  for (const solution of results) {
    const distance = metric.between(solution.genome, parent.genome);
    let place = kept.length;
    while (place > 1 && kept[place - 1].distance > distance) place--;
    if (distance === 0 || place > NEIGHBOURS) continue;
    kept.splice(place, 0, { solution, distance });
    if (kept.length > NEIGHBOURS + 1) kept.pop();
  }
  return kept.map(({ solution }) => solution);
}

function usualSize(values: readonly number[]): number {
  const sizes = new Float64Array(values.filter((value) => value !== 0).map(Math.abs)).sort();
  return sizes[sizes.length >> 1] ?? 0;
}

function tamed(values: readonly number[]): number[] {
  const rises = values.map((value) => value - values[0]);
  const bound = WILDEST * usualSize(rises);
  return rises.map((rise) => values[0] + Math.max(-bound, Math.min(bound, rise)));
}

/** A constraint that reports 0 whenever it holds tells only which side a design is on. */
function signed(values: readonly number[]): number[] {
  const unit = usualSize(values);
  if (values.some((value) => value < 0)) return values.map((value) => Math.asinh(value / unit / 3));
  return values.map((value) => (value > 0 ? 0.5 + Math.min(1, value / unit) : -1));
}
