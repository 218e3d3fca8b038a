import { failedSolution, type Solution, violationOf } from "../../manager/src/problem/solution.js";
import { type Genome, Space } from "../../manager/src/problem/space.js";
import { HypervolumeShare } from "./hypervolume.js";
import type { Model } from "./problem.js";

export const CHECKPOINTS = 40;
const MOST_REPEATS_IN_A_ROW = 50_000;

export interface Result {
  /**
   * At each fortieth of the budget: the best feasible value, or null while there is none; with several
   * objectives, the hypervolume share of all feasible designs so far.
   */
  readonly curve: readonly (number | null)[];
  readonly trials: number;
  readonly repeats: number;
  /** The trial that gave the first feasible design. */
  readonly firstFeasible: number | null;
  /** CPU time in the search itself, for each trial. Not measured for peers. */
  readonly searchMs?: number;
}

/** Evaluates and scores one run. Our searches and the peers all go through it, so they are counted alike. */
export class Ledger {
  readonly space: Space;
  readonly tolerance: number;
  private readonly cache = new Map<number, Omit<Solution, "genome">>();
  private readonly hypervolume: HypervolumeShare | undefined;
  private readonly curve: (number | null)[] = [];
  private best: number | null = null;
  private firstFeasible: number | null = null;
  private repeats = 0;
  private repeatsInARow = 0;

  constructor(
    private readonly model: Model,
    private readonly budget: number,
  ) {
    this.space = new Space(model.variables);
    this.tolerance = model.tolerance ?? 1e-9;
    this.hypervolume = model.front && new HypervolumeShare(model.front);
  }

  get finished(): boolean {
    const trials = this.cache.size;
    return trials >= Math.min(this.budget, this.space.size) || this.repeatsInARow >= MOST_REPEATS_IN_A_ROW;
  }

  isKnown(genome: Genome): boolean {
    return this.cache.has(hash(genome));
  }

  /** A repeat is free. */
  evaluate(genome: Genome): Solution {
    const key = hash(genome);
    const known = this.cache.get(key);
    if (known) {
      this.repeats++;
      this.repeatsInARow++;
      return { ...known, genome };
    }
    this.repeatsInARow = 0;
    const solution = this.simulate(genome);
    const { genome: _, ...numbers } = solution;
    this.cache.set(key, numbers);
    this.score(solution);
    return solution;
  }

  result(): Result {
    // A run that ended early keeps its last score.
    while (this.curve.length < CHECKPOINTS) this.checkpoint();
    const { curve, repeats, firstFeasible } = this;
    return { curve, trials: this.cache.size, repeats, firstFeasible };
  }

  private simulate(genome: Genome): Solution {
    this.checkBounds(genome);
    const outcome = this.model.evaluate(this.space.decode(genome));
    if (!outcome?.objectives.every(Number.isFinite)) return failedSolution(genome);
    const { objectives, inequalities = [], equalities = [] } = outcome;
    if (!inequalities.every(Number.isFinite) || !equalities.every(Number.isFinite)) {
      return failedSolution(genome);
    }
    const violation = violationOf(inequalities, equalities, this.tolerance);
    return { genome, objectives, inequalities, equalities, violation, failed: false };
  }

  private checkBounds(genome: Genome): void {
    const stray = this.space.dimensions.findIndex((dimension, i) =>
      dimension.kind === "continuous"
        ? !(genome[i] >= dimension.min && genome[i] <= dimension.max)
        : !(Number.isInteger(genome[i]) && genome[i] >= 0 && genome[i] < dimension.count),
    );
    if (stray >= 0) throw new Error(`Gene ${stray} is ${genome[stray]}, which is outside its variable`);
  }

  private score({ objectives, violation }: Solution): void {
    const trials = this.cache.size;
    if (violation === 0) {
      this.firstFeasible ??= trials;
      this.hypervolume?.add(objectives);
      if (this.best === null || objectives[0] < this.best) this.best = objectives[0];
    }
    while ((this.curve.length + 1) * this.budget <= trials * CHECKPOINTS) this.checkpoint();
  }

  private checkpoint(): void {
    this.curve.push(this.hypervolume ? this.hypervolume.share() : this.best);
  }
}

const gene = new Float64Array(1);
const words = new Int32Array(gene.buffer);

/** 53 bits, so two of a run's 50,000 genomes collide about once in seven million runs. */
function hash(genome: Genome): number {
  let a = 0x243f6a88;
  let b = 0x13198a2e;
  for (let i = 0; i < genome.length; i++) {
    // Adding zero turns -0 into 0.
    gene[0] = genome[i] + 0;
    for (let half = 0; half < 2; half++) {
      a = Math.imul(a ^ words[half] ^ (words[half] >>> 16), 0x85ebca6b);
      a ^= a >>> 15;
      b = Math.imul(b + a, 0xc2b2ae35);
      b ^= b >>> 13;
    }
  }
  return (a >>> 0) * 2 ** 21 + (b >>> 11);
}
