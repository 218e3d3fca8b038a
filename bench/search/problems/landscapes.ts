import { Random } from "../../../manager/src/search/random.js";
import type { Model } from "../problem.js";
import { box, sum, times } from "./shapes.js";

/** A function whose least value is 0, at the origin. */
export type Landscape = (z: readonly number[]) => number;

export function ellipsoid(condition: number): Landscape {
  let weights: number[] = [];
  return (z) => {
    if (weights.length !== z.length) weights = z.map((_, i) => condition ** (i / (z.length - 1)));
    return sum(z, (value, i) => weights[i] * value * value);
  };
}

export const rastrigin: Landscape = (z) => sum(z, (v) => v * v + 10 - 10 * Math.cos(2 * Math.PI * v));

export interface Placement {
  readonly seed: number;
  readonly rotated?: boolean;
  /** How many of the variables, from the first, are whole numbers. */
  readonly integers?: number;
  /** The variables lie between this and its negative. Default: 5. */
  readonly bound?: number;
}

/** Moves a landscape's optimum to a random place, so that no search gains by starting in the middle. */
export function placed(count: number, landscape: Landscape, placement: Placement): Model {
  const { seed, rotated, integers = 0, bound = 5 } = placement;
  const random = new Random(seed);
  const optimum = times(count, () => (random.float() * 1.6 - 0.8) * bound).map((value, i) =>
    i < integers ? Math.round(value) : value,
  );
  const axes = rotated ? randomAxes(count, random) : undefined;
  return {
    variables: [...box(integers, -bound, bound, 1), ...box(count - integers, -bound, bound)],
    evaluate(x) {
      const z = x.map((value, i) => value - optimum[i]);
      return { objectives: [landscape(axes ? axes.map((axis) => dot(axis, z)) : z)] };
    },
    best: { value: 0, x: optimum },
  };
}

function dot(a: readonly number[], b: readonly number[]): number {
  return sum(a, (value, i) => value * b[i]);
}

function randomAxes(count: number, random: Random): number[][] {
  const axes: number[][] = [];
  while (axes.length < count) {
    let axis = times(count, () => random.normal());
    for (const earlier of axes) {
      const overlap = dot(axis, earlier);
      axis = axis.map((value, i) => value - overlap * earlier[i]);
    }
    const length = Math.hypot(...axis);
    axes.push(axis.map((value) => value / length));
  }
  return axes;
}
