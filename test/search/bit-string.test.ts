import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { times } from "../../bench/search/problems/shapes.js";
import { BitString } from "../../manager/src/search/genetic/bit-string.js";
import { runSearch } from "./runner.js";

const stringOf = (...counts: number[]) =>
  new BitString(counts.map((count) => ({ kind: "unordered", count })));

describe("the bit string", () => {
  it.each([3, 5, 11, 14])("only permutes the %i values of a variable, so it favours none", (count) => {
    const bits = stringOf(count);
    const values = times(count, (value) => value);
    for (let position = 0; position < bits.length; position++) {
      const flipped = values.map((value) => {
        const genome = [value];
        bits.flip(genome, position);
        return genome[0];
      });
      expect(flipped.sort((a, b) => a - b)).toEqual(values);

      const crossed = times(count * count, (pair) => {
        const [a, b] = [[pair % count], [Math.floor(pair / count)]];
        bits.swapTails(a, b, position);
        return a[0] + count * b[0];
      });
      expect(crossed.sort((a, b) => a - b)).toEqual(times(count * count, (pair) => pair));
    }
  });

  it("flips one bit, and exchanges exactly the tails, in segments of up to 50 bits", () => {
    const bits = stringOf(8, 2 ** 50, 2);
    const genome = fc.tuple(fc.nat(7), fc.integer({ min: 0, max: 2 ** 50 - 1 }), fc.nat(1));
    const property = fc.property(genome, genome, fc.nat(bits.length - 1), (a, b, position) => {
      const [first, second] = [[...bits.bitsOf(a)], [...bits.bitsOf(b)]];
      expect(bits.genomeOf(bits.bitsOf(a), b)).toEqual(a);
      const flipped = [...a];
      bits.flip(flipped, position);
      expect([...bits.bitsOf(flipped)]).toEqual(first.with(position, 1 - first[position]));
      const [intoA, intoB] = [[...a], [...b]];
      bits.swapTails(intoA, intoB, position);
      expect([...bits.bitsOf(intoA)]).toEqual([...first.slice(0, position), ...second.slice(position)]);
      expect([...bits.bitsOf(intoB)]).toEqual([...second.slice(0, position), ...first.slice(position)]);
    });
    fc.assert(property, { seed: 1 });
  });

  it("leaves ga trying each of five values equally often when nothing is fitter", () => {
    const variables = times(20, () => ({ min: 0, max: 4, step: 1 }));
    const settings = { trials: 20_000, parameters: { mutationProbability: 0.2 } };
    // Noise, since among equals the elite would never change.
    const evaluate = (_: unknown, trial: number) => ({ objectives: [Math.sin(trial * trial) - trial / 100] });
    const genes = runSearch("ga", { variables, evaluate }, settings).solutions.flatMap(
      ({ genome }) => genome,
    );
    for (let value = 0; value < 5; value++) {
      expect(Math.abs(genes.filter((gene) => gene === value).length / genes.length - 0.2)).toBeLessThan(0.01);
    }
  });
});
