import { defineFitness } from "fitzroy/worker";

export default defineFitness({
  variables: Array.from({ length: 30 }, () => ({ min: -5, max: 5 })),
  evaluate: (x) => x.reduce((sum, value) => sum + value * value, 0),
});
