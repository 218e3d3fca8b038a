import { createGrid } from "./grid.js";
import type { VariableSpec } from "./variable.js";

/** A variable that the search may change. A discrete one has at least two values. */
export type Dimension =
  | { readonly kind: "continuous"; readonly min: number; readonly max: number }
  | { readonly kind: "ordered"; readonly count: number; value(index: number): number }
  | { readonly kind: "unordered"; readonly count: number };

/** One gene for each dimension: the value of a continuous one, the index of a discrete one. */
export type Genome = readonly number[];

/** Maps between genomes, which leave out fixed variables, and the x that the fitness sees. */
export class Space {
  readonly dimensions: readonly Dimension[];
  private readonly domains: readonly Dimension[];
  private readonly free: readonly number[];
  private readonly fixedValues: readonly number[];

  constructor(readonly variables: readonly VariableSpec[]) {
    this.domains = variables.map(domainOf);
    this.free = this.domains.flatMap((domain, index) => (countOf(domain) > 1 ? [index] : []));
    this.dimensions = this.free.map((index) => this.domains[index]);
    this.fixedValues = this.domains.map((domain) => (domain.kind === "ordered" ? domain.value(0) : 0));
  }

  /** The number of possible solutions: Infinity when a variable is continuous or the count is beyond a double. */
  get size(): number {
    return this.dimensions.reduce((product, dimension) => product * countOf(dimension), 1);
  }

  /** The base-10 logarithm of the number of possible solutions: Infinity only when a variable is continuous. */
  get log10Size(): number {
    return this.dimensions.reduce((sum, dimension) => sum + Math.log10(countOf(dimension)), 0);
  }

  decode(genome: Genome): number[] {
    const x = this.fixedValues.slice();
    for (let gene = 0; gene < genome.length; gene++) {
      const dimension = this.dimensions[gene];
      x[this.free[gene]] = dimension.kind === "ordered" ? dimension.value(genome[gene]) : genome[gene];
    }
    return x;
  }

  /** The genome nearest to x. Decode it and compare to learn whether x was on the grid. */
  nearest(x: readonly number[]): Genome {
    return this.free.map((index) => nearestGene(this.domains[index], this.variables[index], x[index]));
  }
}

function countOf(dimension: Dimension): number {
  return dimension.kind === "continuous" ? Number.POSITIVE_INFINITY : dimension.count;
}

function domainOf(spec: VariableSpec): Dimension {
  if ("choices" in spec) return { kind: "unordered", count: spec.choices.length };
  if ("values" in spec) return { kind: "ordered", count: spec.values.length, value: (i) => spec.values[i] };
  if (spec.min === spec.max) return { kind: "ordered", count: 1, value: () => spec.min };
  if (!spec.step) return { kind: "continuous", min: spec.min, max: spec.max };
  return { kind: "ordered", ...createGrid(spec.min, spec.max, spec.step) };
}

function nearestGene(domain: Dimension, spec: VariableSpec, value: number): number {
  if (domain.kind === "continuous") return Math.min(domain.max, Math.max(domain.min, value));
  if ("values" in spec) {
    const gap = (index: number): number => Math.abs(spec.values[index] - value);
    return spec.values.reduce((best, _, index) => (gap(index) < gap(best) ? index : best), 0);
  }
  const position = "choices" in spec ? value : (value - spec.min) / (spec.step ?? 1);
  return Math.min(domain.count - 1, Math.max(0, Math.round(position)));
}
