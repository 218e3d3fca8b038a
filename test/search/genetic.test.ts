import { describe, expect, it } from "vitest";
import { drive } from "../../bench/search/drive.js";
import { zdt } from "../../bench/search/problems/fronts.js";
import { box, sum } from "../../bench/search/problems/shapes.js";
import { compareSolutions } from "../../manager/src/problem/solution.js";
import { createSearch } from "../../manager/src/search/create-search.js";
import { SEARCH_OPTIONS, type SearchParameters } from "../../manager/src/search/parameters.js";
import { runSearch, type Settings, type Task } from "./runner.js";

const linear = (step: number): Task => ({
  variables: box(2, 0, 10, step),
  evaluate: ([a, b]) => ({
    objectives: [10 * a + 11 * b],
    inequalities: [11 - a - b, a - b - 5, 35 - 7 * a - 12 * b],
  }),
});

describe.each(["ga", "fmga", "nsga2"] as const)("%s", (algorithm) => {
  const asked = (settings: Partial<Settings>) =>
    JSON.stringify(runSearch(algorithm, linear(0.001), { trials: 1200, ...settings }).generations);

  it.each(["violation", "penalty"] as const)("finds 113 at (8, 3) under %s", (constraints) => {
    const { space, solutions } = runSearch(algorithm, linear(0.1), {
      trials: 3000,
      parameters: { constraints },
    });
    const [best] = solutions.sort(compareSolutions);
    expect([space.decode(best.genome), best.objectives]).toEqual([[8, 3], [113]]);
  });

  it("settles on infeasible designs when the penalty is too light to matter", () => {
    const parameters = { constraints: "penalty", penaltyFactor: 0.1 } as const;
    const { solutions } = runSearch(algorithm, linear(0.001), { trials: 2000, parameters });
    expect(Math.min(...solutions.map(({ objectives }) => objectives[0]))).toBeLessThan(0.2);
  });

  it("does not depend on the budget", () => {
    expect(asked({ budget: 50 })).toBe(asked({}));
  });

  it("obeys each of its parameters, and ignores those of the others", () => {
    const changes: Required<SearchParameters> = {
      population: 12,
      constraints: "violation",
      penaltyFactor: 1,
      crossoverProbability: 0,
      mutationProbability: 1,
      crossoverIndex: 1,
      mutationIndex: 1,
      cutProbability: 1,
      spliceProbability: 0,
      eras: 1,
      eraGenerations: 1,
    };
    const base = { constraints: "penalty", penaltyFactor: 20 } as const;
    const usual = asked({ parameters: base });
    const effective = SEARCH_OPTIONS.filter(
      ({ name }) => asked({ parameters: { ...base, [name]: changes[name] } }) !== usual,
    );
    expect(effective).toEqual(
      SEARCH_OPTIONS.filter(({ algorithms }) => algorithms?.includes(algorithm) ?? true),
    );
  });

  it("keeps finding new designs long after it has converged, even without mutation", () => {
    const task: Task = {
      variables: box(14, 0, 1, 1),
      evaluate: (x) => ({ objectives: [sum(x, (bit) => bit)] }),
    };
    const { generations } = runSearch(algorithm, task, {
      trials: 4000,
      parameters: { mutationProbability: 0 },
    });
    expect(generations.flat().length).toBeLessThan(2 * 4000);
  });
});

it("fmga covers the front of ZDT6", () => {
  const model = zdt(
    10,
    (f1, g) => 1 - (f1 / g) ** 2,
    (x) => 1 - Math.exp(-4 * x) * Math.sin(6 * Math.PI * x) ** 6,
    (mean) => mean ** 0.25,
  );
  const { curve } = drive((context) => createSearch("fmga", context), model, { seed: 1, budget: 25_000 });
  expect(curve.at(-1)).toBeGreaterThan(0.98);
});
