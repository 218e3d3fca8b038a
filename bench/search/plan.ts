import { existsSync } from "node:fs";
import { CONTENDERS, type Contender } from "./contenders.js";
import type { Model, Problem } from "./problem.js";
import { groups } from "./suite.js";

/** One problem of the published benchmark, and who runs it from which seeds. */
export interface Entry {
  readonly group: string;
  readonly problem: Problem;
  readonly model: Model;
  readonly contenders: readonly Contender[];
  readonly seeds: readonly number[];
}

const SEEDS: Record<string, number> = {
  "two-loop": 20,
  hanoi: 20,
  balerma: 5,
  "two-loop-2": 10,
  "hanoi-2": 10,
  "balerma-2": 3,
  "held-out": 5,
  tuning: 3,
};

export async function plan(networks: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  const hasNetworks = existsSync(networks);
  if (!hasNetworks) console.error(`Skipped the public networks: ${networks} is missing; set NETWORKS`);
  for (const [group, problems] of Object.entries(groups(networks))) {
    if (!hasNetworks && (group === "networks" || group === "junctions")) continue;
    for (const problem of problems) {
      const model = await problem.load();
      // The others see only the summed violation, so a constraint for each junction changes nothing for them.
      const contenders = CONTENDERS.filter(
        (contender) => contender.suits(model) && (group !== "junctions" || contender.name === "auto"),
      );
      const count = SEEDS[group] ?? SEEDS[problem.name.replace("-junctions", "")];
      entries.push({
        group,
        problem,
        model,
        contenders,
        seeds: Array.from({ length: count }, (_, i) => i + 1),
      });
    }
  }
  return entries;
}
