import { defineFitness } from "fitzroy/worker";

export default defineFitness({
  variables: [
    { name: "x0", min: 0, max: 10, step: 0.1 },
    { name: "x1", min: 0, max: 10, step: 0.1 },
  ],
  objectives: [{ name: "cost", goal: "min" }],
  inequalities: ["x0 + x1 >= 11", "x0 - x1 <= 5", "7 x0 + 12 x1 >= 35"],
  evaluate: ([x0, x1]) => ({
    objectives: [10 * x0 + 11 * x1],
    // Each holds at 0 or below.
    inequalities: [11 - (x0 + x1), x0 - x1 - 5, 35 - (7 * x0 + 12 * x1)],
  }),
});
