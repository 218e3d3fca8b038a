import { createSearch } from "../../manager/src/search/create-search.js";
import type { Algorithm, SearchParameters } from "../../manager/src/search/parameters.js";
import { type DriveOptions, drive } from "../search/drive.js";
import { CHECKPOINTS, type Result } from "../search/ledger.js";
import type { Problem } from "../search/problem.js";
import { END, median, scoresAt } from "../search/statistics.js";
import { findProblems } from "../search/suite.js";
import { atMost, type Figure, times } from "./figure.js";

const SEEDS = Array.from({ length: 11 }, (_, i) => i + 1);
const OUTSTANDING = 64;
/** The asynchronous run may go this many times as far. */
const REACH = 4;

/** Budgets at which the search is still improving, so that the comparison says something. */
const CASES: readonly [Algorithm, string, number][] = [
  ["auto", "town-20", 1000],
  ["auto", "knapsack-100", 2000],
  ["auto", "rosenbrock-10", 2000],
  ["auto", "zdt1", 2000],
  ["ga", "knapsack-100", 3000],
  ["nsga2", "zdt1", 3000],
];

/** Makes the asynchronous runs once. The answer gives the trials they take to equal a synchronous median, over its trials. */
async function slowdownOf(
  algorithm: Algorithm,
  problem: Problem,
  budget: number,
): Promise<(parameters: SearchParameters) => number> {
  const model = await problem.load();
  // Both are told the same budget, as a user who only adds --async would tell them.
  const runs = (trials: number, options: Partial<DriveOptions>): Result[] =>
    SEEDS.map((seed) =>
      drive((context) => createSearch(algorithm, { ...context, budget }), model, {
        seed,
        budget: trials,
        ...options,
      }),
    );
  const score = (results: Result[], checkpoint: number): number =>
    (model.front ? -1 : 1) * median(scoresAt(results, checkpoint));
  const reached = (results: Result[], goal: number): number => {
    const checkpoint = Array.from({ length: CHECKPOINTS }, (_, i) => score(results, i)).findIndex(
      (each) => each <= goal,
    );
    return checkpoint < 0 ? Number.POSITIVE_INFINITY : (checkpoint + 1) / CHECKPOINTS;
  };
  const asynchronous = runs(REACH * budget, { outstanding: OUTSTANDING });
  return (parameters) => REACH * reached(asynchronous, score(runs(budget, { parameters }), END));
}

export async function asyncQuality(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [algorithm, name, budget] of CASES) {
    const slowdown = await slowdownOf(algorithm, findProblems([name])[0], budget);
    // The default generations of auto are too small to fill the slots; those of the others are not.
    const rivals = algorithm === "auto" ? [{ population: OUTSTANDING }, {}] : [{}];
    for (const rival of rivals) {
      const ratio = slowdown(rival);
      const size = rival.population ? `generations of ${OUTSTANDING}` : "default generations";
      const what = `Trials for \`${algorithm} --async\` to match ${budget} in ${size}, on ${name}`;
      figures.push(atMost(what, ratio, 1.3, (value) => (value > REACH ? `over ${REACH}×` : times(value))));
    }
  }
  return figures;
}
