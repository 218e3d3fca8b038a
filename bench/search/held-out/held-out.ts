import type { Model, Problem } from "../problem.js";
import { chain, knapsack, materials } from "../problems/combinatorial.js";
import { dtlz, steps, withFront, zdt } from "../problems/fronts.js";
import { ellipsoid, type Landscape, placed, rastrigin } from "../problems/landscapes.js";
import { problem, ranges, rescaled, sum, untold } from "../problems/shapes.js";
import { syntheticNetwork } from "../problems/synthetic-network.js";
import { g04, g05, g09, g10, speedReducer, spring } from "./constrained.js";

const bentCigar: Landscape = (z) => sum(z, (v, i) => (i === 0 ? 1 : 1e6) * v * v);
const differentPowers: Landscape = (z) =>
  Math.sqrt(sum(z, (v, i) => Math.abs(v) ** (2 + (4 * i) / (z.length - 1))));
const griewank: Landscape = (z) =>
  1 +
  sum(z, (v) => (v * v) / 4000) -
  z.reduce((product, v, i) => product * Math.cos(v / Math.sqrt(i + 1)), 1);

const sixHumpCamel: Model = {
  variables: ranges([-3, 3], [-2, 2]),
  evaluate: ([a, b]) => ({
    objectives: [(4 - 2.1 * a * a + a ** 4 / 3) * a * a + a * b + 4 * (b * b - 1) * b * b],
  }),
  best: { value: -1.0316285, x: [0.089842, -0.712656] },
};

function osyczkaKundu(): Model {
  const designs = steps(400, 0, 1).flatMap((t) => [
    [5, 1, 1 + 4 * t, 0, 5, 0],
    [5, 1, 1 + 4 * t, 0, 1, 0],
    [4 + t, (2 + t) / 3, 1, 0, 1, 0],
    [0, 2, 1 + 3 * t, 0, 1, 0],
    [t, 2 - t, 1, 0, 1, 0],
  ]);
  return withFront(ranges([0, 10], [0, 10], [1, 5], [0, 6], [1, 5], [0, 10]), designs, (x) => {
    const [a, b, c, d, e, f] = x;
    return {
      objectives: [
        -25 * (a - 2) ** 2 - (b - 2) ** 2 - (c - 1) ** 2 - (d - 4) ** 2 - (e - 1) ** 2,
        sum(x, (v) => v * v),
      ],
      inequalities: [
        2 - a - b,
        a + b - 6,
        b - a - 2,
        a - 3 * b - 2,
        (c - 3) ** 2 + d - 4,
        4 - (e - 3) ** 2 - f,
      ],
    };
  });
}

const concave = (f: number, g: number) => 1 - (f / g) ** 2;
const zdt6First = (x: number) => 1 - Math.exp(-4 * x) * Math.sin(6 * Math.PI * x) ** 6;
const coil = problem("spring", "engineering design", 10_000, () => spring);

/** Problems that played no part in tuning the algorithms. */
export const HELD_OUT: readonly Problem[] = [
  problem("camel-2", "small budget", 200, () => sixHumpCamel),
  problem("powers-8", "small budget", 400, () => placed(8, differentPowers, { seed: 21, rotated: true })),
  problem("cigar-20", "ill-conditioned", 10_000, () => placed(20, bentCigar, { seed: 22, rotated: true })),
  problem("griewank-10", "multimodal", 10_000, () =>
    placed(10, griewank, { seed: 23, rotated: true, bound: 600 }),
  ),
  // With the usual bound of 5, a probe at a fifth of the range spans whole ripples and so sees none of them.
  untold(
    problem("rastrigin-20", "multimodal", 20_000, () => placed(20, rastrigin, { seed: 24, bound: 4.3 })),
  ),
  problem("powers-300", "many variables", 10_000, () => placed(300, differentPowers, { seed: 25 })),
  problem("integers-15", "mixed integer", 5000, () =>
    placed(15, ellipsoid(100), { seed: 26, rotated: true, integers: 15, bound: 20 }),
  ),
  problem("g04", "constrained", 10_000, () => g04),
  untold(problem("g09", "constrained", 10_000, () => g09)),
  problem("g10", "thin feasible region", 20_000, () => g10),
  problem("g05", "equalities", 20_000, () => g05),
  coil,
  rescaled(coil),
  problem("speed-reducer", "mixed integer", 10_000, () => speedReducer),
  problem("knapsack-250", "binary", 10_000, () => knapsack(250, 100, 0.25, 27)),
  problem("chain-40", "unordered choices", 10_000, () => chain(40, 4, 28)),
  problem("materials-8", "unordered choices", 10_000, () => materials(8, 7, 29)),
  problem("town-40", "pipe sizing", 10_000, () =>
    syntheticNetwork({ pipes: 40, loops: 12, reservoirs: 1, seed: 30, perJunction: true }),
  ),
  problem("town-150", "pipe sizing", 20_000, () =>
    syntheticNetwork({ pipes: 150, loops: 15, reservoirs: 3, seed: 31 }),
  ),
  problem("zdt2", "two objectives", 5000, () => zdt(30, concave)),
  untold(
    problem("zdt6", "two objectives", 10_000, () => zdt(10, concave, zdt6First, (mean) => mean ** 0.25)),
  ),
  problem("osy", "two objectives, constrained", 10_000, osyczkaKundu),
  problem("dtlz1-3", "three objectives", 20_000, () => dtlz(1, 3, 5)),
  problem("dtlz2-4", "four objectives", 5000, () => dtlz(2, 4, 8)),
];
