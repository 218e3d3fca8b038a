import { appendFileSync } from "node:fs";

export default {
  variables: [
    { name: "width", min: 0, max: 100, step: 0.1 },
    { name: "depth", min: 0.1, max: 2 },
    { name: "size", values: [25.4, 50.8, 76.2] },
    { name: "material", choices: ["steel", "pvc"] },
    { name: "fixed", min: 3, max: 3 },
  ],
  objectives: [{ name: "margin", goal: "max" }],
  evaluate(x, { seed }) {
    appendFileSync("evaluated.log", `${x}\n`);
    if (seed % 10 === 0) throw new Error("the mesh did not close");
    return { objectives: [x[0] * x[1] - x[2]], inequalities: [x[0] - 80], equalities: [x[3] - 1] };
  },
};
