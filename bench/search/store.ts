import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Space } from "../../manager/src/problem/space.js";
import { Random } from "../../manager/src/search/random.js";
import { randomGenome } from "../../manager/src/search/sampling.js";
import type { Contender } from "./contenders.js";
import type { Result } from "./ledger.js";
import type { Entry } from "./plan.js";

const digests = new WeakMap<Entry | Contender, string>();

function digest(owner: Entry | Contender, text: () => string): string {
  const known = digests.get(owner) ?? createHash("sha256").update(text()).digest("hex").slice(0, 10);
  digests.set(owner, known);
  return known;
}

/** A problem is known by what it answers, so that rearranging its code keeps its results. */
function behaviour({ problem, model }: Entry): string {
  const space = new Space(model.variables);
  const random = new Random(1);
  const answers = Array.from({ length: 20 }, () =>
    model.evaluate(space.decode(randomGenome(space.dimensions, random))),
  );
  return JSON.stringify([
    problem.budget,
    problem.untold,
    model.variables,
    model.tolerance,
    model.front,
    answers,
  ]);
}

/** A run's file is named for its code and its problem, so a change to either makes it run again. */
function pathOf(entry: Entry, contender: Contender, seed: number): string {
  const folder = `${contender.name}-${digest(contender, () => contender.source())}`;
  const file = `${entry.problem.name}-${digest(entry, () => behaviour(entry))}-${seed}.json`;
  return join(import.meta.dirname, "results", folder, file);
}

export function loadResult(entry: Entry, contender: Contender, seed: number): Result | undefined {
  const path = pathOf(entry, contender, seed);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

export function saveResult(entry: Entry, contender: Contender, seed: number, result: Result): void {
  const path = pathOf(entry, contender, seed);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.part`, JSON.stringify(result));
  renameSync(`${path}.part`, path);
}
