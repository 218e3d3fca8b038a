import type { Model, Problem } from "../problem.js";
import { chain, knapsack, materials } from "../problems/combinatorial.js";
import { dtlz, lattice, steps, withFront, zdt } from "../problems/fronts.js";
import { ellipsoid, type Landscape, placed, rastrigin } from "../problems/landscapes.js";
import { box, problem, ranges, rescaled, sum, untold } from "../problems/shapes.js";
import { syntheticNetwork } from "../problems/synthetic-network.js";
import { g01, g06, g07, g11, g13, pressureVessel, weldedBeam } from "./constrained.js";

const rosenbrock: Landscape = (z) =>
  sum(z.slice(1), (v, i) => 100 * ((z[i] + 1) ** 2 - v - 1) ** 2 + z[i] ** 2);

const ackley: Landscape = (z) => {
  const spread = Math.sqrt(sum(z, (v) => v * v) / z.length);
  const ripple = sum(z, (v) => Math.cos(2 * Math.PI * v)) / z.length;
  return 20 - 20 * Math.exp(-0.2 * spread) + Math.E - Math.exp(ripple);
};

const branin: Model = {
  variables: ranges([-5, 10], [0, 15]),
  evaluate([a, b]) {
    const valley = b - (5.1 * a * a) / (4 * Math.PI ** 2) + (5 * a) / Math.PI - 6;
    return { objectives: [valley ** 2 + 10 * (1 - 1 / (8 * Math.PI)) * Math.cos(a) + 10] };
  },
  best: { value: 5 / (4 * Math.PI), x: [Math.PI, 2.275] },
};

/** The simulator fails on stripes that cover a third of the space. */
function crashing(): Model {
  const model = placed(8, ellipsoid(100), { seed: 8, rotated: true });
  const stripe = (x: readonly number[]) => sum(x, (value, i) => value - (model.best?.x?.[i] ?? 0));
  return { ...model, evaluate: (x) => (Math.cos(stripe(x)) < -0.5 ? undefined : model.evaluate(x)) };
}

function tanaka(): Model {
  return withFront(box(2, 0, Math.PI), lattice(steps(400, 0, 1.1), steps(400, 0, 1.1)), ([a, b]) => ({
    objectives: [a, b],
    inequalities: [
      1 + 0.1 * Math.cos(16 * Math.atan2(a, b)) - a * a - b * b,
      (a - 0.5) ** 2 + (b - 0.5) ** 2 - 0.5,
    ],
  }));
}

function binhKorn(): Model {
  return withFront(ranges([0, 5], [0, 3]), lattice(steps(500, 0, 5), steps(300, 0, 3)), ([a, b]) => ({
    objectives: [4 * a * a + 4 * b * b, (a - 5) ** 2 + (b - 5) ** 2],
    inequalities: [(a - 5) ** 2 + b * b - 25, 7.7 - (a - 8) ** 2 - (b + 3) ** 2],
  }));
}

const beam = problem("welded-beam", "engineering design", 10_000, () => weldedBeam);
const twoConstrained = problem("tnk", "two objectives, constrained", 5000, tanaka);

/** The problems that the algorithms were tuned on. */
export const TUNING: readonly Problem[] = [
  problem("branin-2", "small budget", 200, () => branin),
  problem("sphere-6", "small budget", 200, () => placed(6, ellipsoid(1), { seed: 1 })),
  problem("ellipsoid-10", "ill-conditioned", 5000, () =>
    placed(10, ellipsoid(1e6), { seed: 2, rotated: true }),
  ),
  problem("rosenbrock-10", "ill-conditioned", 10_000, () => placed(10, rosenbrock, { seed: 3 })),
  problem("rastrigin-10", "multimodal", 20_000, () => placed(10, rastrigin, { seed: 4, rotated: true })),
  untold(problem("ackley-30", "multimodal", 10_000, () => placed(30, ackley, { seed: 5, bound: 32 }))),
  problem("ellipsoid-1000", "many variables", 10_000, () => placed(1000, ellipsoid(100), { seed: 6 })),
  problem("mixed-20", "mixed integer", 5000, () => placed(20, ellipsoid(1e3), { seed: 7, integers: 10 })),
  problem("crashing-8", "failing evaluations", 2000, crashing),
  problem("g01", "constrained", 20_000, () => g01),
  problem("g06", "thin feasible region", 10_000, () => g06),
  problem("g07", "thin feasible region", 20_000, () => g07),
  problem("g11", "equalities", 10_000, () => g11),
  problem("g13", "equalities", 20_000, () => g13),
  beam,
  rescaled(beam),
  problem("pressure-vessel", "mixed integer", 10_000, () => pressureVessel),
  problem("knapsack-100", "binary", 10_000, () => knapsack(100, 40, 0.4, 9)),
  problem("chain-20", "unordered choices", 5000, () => chain(20, 6, 10)),
  problem("materials-5", "unordered choices", 5000, () => materials(5, 5, 11)),
  problem("town-20", "pipe sizing", 2000, () =>
    syntheticNetwork({ pipes: 20, loops: 4, reservoirs: 1, seed: 12 }),
  ),
  untold(
    problem("town-70", "pipe sizing", 20_000, () =>
      syntheticNetwork({ pipes: 70, loops: 14, reservoirs: 2, seed: 13, perJunction: true }),
    ),
  ),
  problem("zdt1", "two objectives", 10_000, () => zdt(30, (f, g) => 1 - Math.sqrt(f / g))),
  problem("zdt3", "two objectives", 10_000, () =>
    zdt(30, (f, g) => 1 - Math.sqrt(f / g) - (f / g) * Math.sin(10 * Math.PI * f)),
  ),
  problem("bnh", "two objectives, constrained", 500, binhKorn),
  twoConstrained,
  rescaled(twoConstrained),
  problem("dtlz2-3", "three objectives", 10_000, () => dtlz(2, 3, 10)),
  problem("dtlz2-5", "five objectives", 10_000, () => dtlz(2, 5, 10)),
];
