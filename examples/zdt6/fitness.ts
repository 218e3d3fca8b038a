import { defineFitness } from "fitzroy/worker";

export default defineFitness({
  variables: Array.from({ length: 10 }, () => ({ min: 0, max: 1 })),
  objectives: [{ name: "f1" }, { name: "f2" }],
  evaluate([x1, ...rest]) {
    const f1 = 1 - Math.exp(-4 * x1) * Math.sin(6 * Math.PI * x1) ** 6;
    const g = 1 + 9 * (rest.reduce((sum, x) => sum + x) / rest.length) ** 0.25;
    return { objectives: [f1, g * (1 - (f1 / g) ** 2)] };
  },
});
