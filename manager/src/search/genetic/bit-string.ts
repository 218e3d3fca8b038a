import type { Dimension, Genome } from "../../problem/space.js";

const CONTINUOUS_BITS = 16;
const POWERS_OF_TWO = Array.from({ length: 54 }, (_, power) => 2 ** power);

/**
 * Reads a genome as a string of bits, with one Gray-coded segment for each variable.
 *
 * When a variable's count is not a power of two, some codes name no value. Folding them onto values would
 * favour those values, so a change that would make such a code is not made. Each operator is then its own
 * inverse on valid strings, which leaves every value equally likely.
 *
 * Segments reach 51 bits, beyond JavaScript's bitwise operators, hence the arithmetic.
 */
export class BitString {
  readonly length: number;
  private readonly counts: readonly number[];
  /** Where each variable's segment starts, and lastly the length. */
  private readonly starts = [0];
  private readonly owners: number[] = [];

  constructor(private readonly dimensions: readonly Dimension[]) {
    this.counts = dimensions.map((each) => (each.kind === "continuous" ? 2 ** CONTINUOUS_BITS : each.count));
    this.counts.forEach((count, variable) => {
      for (let bit = 0; POWERS_OF_TWO[bit] < count; bit++) this.owners.push(variable);
      this.starts.push(this.owners.length);
    });
    this.length = this.owners.length;
  }

  flip(genome: number[], position: number): void {
    const variable = this.owners[position];
    const index = reflect(this.indexOf(variable, genome[variable]), this.spanFrom(position));
    if (index < this.counts[variable]) genome[variable] = this.geneOf(variable, index);
  }

  /** Exchanges the bits from `position` to the end. */
  swapTails(a: number[], b: number[], position: number): void {
    const split = this.owners[position];
    const whole = position === this.starts[split] ? split : split + 1;
    for (let variable = whole; variable < a.length; variable++) {
      const held = a[variable];
      a[variable] = b[variable];
      b[variable] = held;
    }
    if (whole === split || a[split] === b[split]) return;

    const span = this.spanFrom(position);
    const [first, second] = [this.indexOf(split, a[split]), this.indexOf(split, b[split])];
    const [intoA, intoB] = [graft(first, second, span), graft(second, first, span)];
    if (Math.max(intoA, intoB) >= this.counts[split]) return;
    a[split] = this.geneOf(split, intoA);
    b[split] = this.geneOf(split, intoB);
  }

  bitsOf(genome: Genome): Uint8Array {
    const bits = new Uint8Array(this.length);
    genome.forEach((gene, variable) => {
      let index = this.indexOf(variable, gene);
      for (let position = this.starts[variable + 1] - 1; position >= this.starts[variable]; position--) {
        const above = Math.floor(index / 2);
        bits[position] = (index % 2) ^ (above % 2);
        index = above;
      }
    });
    return bits;
  }

  /** A variable whose code names no value, or names the value it has in `fallback`, keeps that value. */
  genomeOf(bits: Uint8Array, fallback: Genome): number[] {
    return fallback.map((gene, variable) => {
      let index = 0;
      let digit = 0;
      for (let position = this.starts[variable]; position < this.starts[variable + 1]; position++) {
        digit ^= bits[position];
        index = 2 * index + digit;
      }
      const kept = index >= this.counts[variable] || index === this.indexOf(variable, gene);
      return kept ? gene : this.geneOf(variable, index);
    });
  }

  /** How many codes the bits from `position` to the end of its segment can make. */
  private spanFrom(position: number): number {
    return POWERS_OF_TWO[this.starts[this.owners[position] + 1] - position];
  }

  private indexOf(variable: number, gene: number): number {
    const dimension = this.dimensions[variable];
    if (dimension.kind !== "continuous") return gene;
    return Math.round(
      ((gene - dimension.min) / (dimension.max - dimension.min)) * (this.counts[variable] - 1),
    );
  }

  private geneOf(variable: number, index: number): number {
    const dimension = this.dimensions[variable];
    if (dimension.kind !== "continuous") return index;
    const share = index / (this.counts[variable] - 1);
    return Math.min(dimension.max, dimension.min + share * (dimension.max - dimension.min));
  }
}

/** Flipping a bit of a Gray code mirrors the index within the block of `span` indices that holds it. */
function reflect(index: number, span: number): number {
  const start = Math.floor(index / span) * span;
  return start + span - 1 - (index - start);
}

/** The index whose Gray code has the high bits of `head`'s and the low bits of `tail`'s. */
function graft(head: number, tail: number, span: number): number {
  const [headBlock, tailBlock] = [Math.floor(head / span), Math.floor(tail / span)];
  const index = headBlock * span + (tail - tailBlock * span);
  return headBlock % 2 === tailBlock % 2 ? index : reflect(index, span);
}
