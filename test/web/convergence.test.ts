import { expect, it } from "vitest";
import { objectivePoints, violationPoints } from "../../web/watch/convergence.ts";

const curveOf = (...points: [objective: number, violation: number][]) =>
  points.map(([objective, violation], i) => ({
    trials: i + 1,
    objectives: [objective],
    violation,
    solutions: 1,
  }));

it("plots violation until a design is feasible, and the objective from then on", () => {
  const curve = curveOf([1, 5], [2, 3], [9, 0], [8, 0]);
  expect(violationPoints(curve)).toEqual({ trials: [1, 2, 3], values: [5, 3, 0] });
  expect(objectivePoints(curve, 0)).toEqual({ trials: [3, 4], values: [9, 8] });
  expect(violationPoints(curve.slice(2)).trials).toEqual([]);
});

it("leaves out a huge stand-in, unless there is nothing else", () => {
  const curve = curveOf([Number.MAX_VALUE, 0], [4, 0]);
  expect(objectivePoints(curve, 0).values).toEqual([4]);
  expect(objectivePoints(curve.slice(0, 1), 0).values).toEqual([Number.MAX_VALUE]);
});
