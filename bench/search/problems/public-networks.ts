import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Problem } from "../problem.js";
import { pipeNetwork } from "./pipe-network.js";

const HANOI_INCHES = [12, 16, 20, 24, 30, 40];

/** As defined by Wang, Guidolin, Savic and Kapelan (2014). The budgets are for one and two objectives. */
const NETWORKS = [
  {
    name: "two-loop",
    budgets: [5000, 10_000],
    bestCost: 419_000,
    minPressure: 30,
    diameters: [1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24].map((inches) => inches * 25.4),
    prices: [2, 5, 8, 11, 16, 23, 32, 50, 60, 90, 130, 170, 300, 550],
  },
  {
    name: "hanoi",
    budgets: [20_000, 20_000],
    bestCost: 6_081_128,
    minPressure: 30,
    diameters: HANOI_INCHES.map((inches) => inches * 25.4),
    prices: HANOI_INCHES.map((inches) => 1.1 * inches ** 1.5),
  },
  {
    name: "balerma",
    budgets: [50_000, 50_000],
    minPressure: 20,
    diameters: [113, 126.6, 144.6, 162.8, 180.8, 226.2, 285, 361.8, 452.2, 581.8],
    prices: [7.22, 9.1, 11.92, 14.84, 18.38, 28.6, 45.39, 76.32, 124.64, 215.85],
  },
];

/** A .front file has cost in millions and negated resilience. */
function readFront(path: string): number[][] {
  const lines = readFileSync(path, "utf8").trim().split("\n");
  const points = lines.map((line) => line.trim().split(/\s+/).map(Number));
  return points.filter((point) => point.length === 2).map(([cost, resilience]) => [cost * 1e6, resilience]);
}

/** The three networks with one objective and with two, from a folder of their .inp and .front files. */
export function publicNetworks(folder: string, perJunction: boolean): Problem[] {
  return [false, true].flatMap((resilience) =>
    NETWORKS.map(({ name, budgets, bestCost, ...catalogue }) => ({
      name: `${name}${resilience ? "-2" : ""}${perJunction ? "-junctions" : ""}`,
      kind: resilience ? "pipe sizing, two objectives" : "pipe sizing",
      budget: budgets[Number(resilience)],
      async load() {
        const inp = readFileSync(join(folder, `${name}.inp`));
        const model = await pipeNetwork({ inp, ...catalogue, perJunction, resilience });
        if (resilience) return { ...model, front: readFront(join(folder, `${name}.front`)) };
        return { ...model, best: bestCost === undefined ? undefined : { value: bestCost } };
      },
    })),
  );
}
