import { spawn } from "node:child_process";
import type { Dimension } from "../../manager/src/problem/space.js";
import { Ledger, type Result } from "./ledger.js";
import type { Model } from "./problem.js";

/*
 * A peer is a program that talks in native doubles on its standard streams.
 * It reads: seed, budget, population, objectives, variables, integers, then the lower and the upper bounds.
 * The integers come last. Then, until its input is closed, it writes a count and that many designs, and
 * reads the objectives of each.
 */

const INFEASIBLE = 1e100;
const FAILED = 1e30;

/** 100, as the libraries' own examples have it, but less for a small budget. NSGA-II needs a multiple of 4. */
function populationFor(budget: number): number {
  return 4 * Math.round(Math.min(100, Math.max(20, budget / 50)) / 4);
}

function bounds(dimension: Dimension): [number, number] {
  return dimension.kind === "continuous" ? [dimension.min, dimension.max] : [0, dimension.count - 1];
}

/** Runs another library's optimiser on a model, counting and scoring as for our own. */
export function drivePeer(
  command: readonly string[],
  model: Model,
  seed: number,
  budget: number,
): Promise<Result> {
  const ledger = new Ledger(model, budget);
  const objectives = model.front?.[0].length ?? 1;
  const genes = ledger.space.dimensions
    .map((dimension, index) => ({
      index,
      integer: dimension.kind !== "continuous",
      range: bounds(dimension),
    }))
    .sort((a, b) => Number(a.integer) - Number(b.integer));

  /** Any feasible design beats any infeasible one, and those rank by violation. */
  const judge = (design: Float64Array): readonly number[] => {
    const genome = genes.map(() => 0);
    for (const [i, { index, integer, range }] of genes.entries()) {
      genome[index] = Math.min(range[1], Math.max(range[0], integer ? Math.round(design[i]) : design[i]));
    }
    const solution = ledger.evaluate(genome);
    if (solution.violation === 0) return solution.objectives;
    return new Array(objectives).fill(INFEASIBLE * Math.min(FAILED, solution.violation));
  };

  const child = spawn(command[0], command.slice(1), {
    stdio: ["pipe", "pipe", "inherit"],
    env: { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" },
  });
  const send = (values: readonly number[]) =>
    child.stdin.write(new Uint8Array(Float64Array.from(values).buffer));
  const integers = genes.filter((gene) => gene.integer).length;
  const limits = [0, 1].flatMap((end) => genes.map((gene) => gene.range[end]));
  send([seed, budget, populationFor(budget), objectives, genes.length, integers, ...limits]);

  let pending = Buffer.alloc(0);
  child.stdout.on("data", (chunk: Buffer) => {
    pending = Buffer.concat([pending, chunk]);
    if (pending.length < 8 || pending.length < 8 * (1 + pending.readDoubleLE() * genes.length)) return;
    const designs = new Float64Array(new Uint8Array(pending.subarray(8)).buffer);
    pending = Buffer.alloc(0);
    const answers: number[] = [];
    for (let start = 0; start < designs.length && !ledger.finished; start += genes.length) {
      answers.push(...judge(designs.subarray(start, start + genes.length)));
    }
    if (ledger.finished) child.stdin.end();
    else send(answers);
  });

  return new Promise((resolve, reject) => {
    child.stdin.on("error", reject);
    child.on("error", reject).on("close", (status) => {
      if (ledger.finished) resolve(ledger.result());
      else reject(new Error(`${command.join(" ")} ended early, with status ${status}`));
    });
  });
}
