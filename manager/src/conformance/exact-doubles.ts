import type { Result } from "../../../proto/typescript/gen/fitzroy/v1/fitness.js";
import type { VariableSpec } from "../../../proto/typescript/variable-spec.js";
import type { Connection } from "./connection.js";
import { type Finding, failed, passed, skipped } from "./finding.js";
import { goodTrials, numbersOf, orderFault, type Sample, sameNumbers, succeeded } from "./sample.js";

const BLAME = "by the server or by the fitness itself";

/**
 * Three doubles around the point where rounding to single precision changes: `far` and `near` round to one
 * single, and `across`, a few bits from `near`, to the next.
 */
function aroundRounding(value: number): { far: number; near: number; across: number } {
  const single = Float32Array.of(value);
  const low = single[0];
  new Int32Array(single.buffer)[0] += 1;
  const gap = single[0] - low;
  return { far: low - gap / 4, near: low + gap * (0.5 - 2 ** -28), across: low + gap * (0.5 + 2 ** -28) };
}

/** Undefined for a variable that may not take such values. */
function probesFor(spec: VariableSpec, value: number): number[] | undefined {
  if (!("min" in spec) || spec.step) return undefined;
  const { far, near, across } = aroundRounding(value);
  const probes = [far, near, across];
  return probes.every((probe) => probe >= spec.min && probe <= spec.max) ? probes : undefined;
}

const isSingle = (value: number): boolean => Math.fround(value) === value;

/** Whole numbers and short fractions fit a single without any rounding, so they are no evidence. */
function looksRounded(results: Result[]): boolean {
  const numbers = results.flatMap(numbersOf);
  const fillsSingle = (value: number): boolean =>
    !Number.isInteger(value * 256) && new Int32Array(Float32Array.of(value).buffer)[0] % 16 !== 0;
  return numbers.every(isSingle) && new Set(numbers.filter(fillsSingle)).size >= 2;
}

/** No echo can be assumed, so this looks for differences that single precision would lose. */
export async function checkExactDoubles(connection: Connection, sample: Sample): Promise<Finding> {
  const trials = goodTrials(sample);
  const { x, seed } = trials[0].candidate;
  const probes = sample.variables.map((spec, index) => probesFor(spec, x[index]));
  if (!probes.some(Boolean)) return skipped("It takes a continuous variable to try the last digits of x.");

  const candidates = [0, 1, 2, 0].map((probe, id) => ({
    id,
    seed,
    x: x.map((value, index) => probes[index]?.[probe] ?? value),
  }));
  const results = await connection.evaluate({ candidates }, sample.patience);
  if (orderFault(candidates, results) || !results.every(succeeded))
    return skipped("Nearby values gave no usable results.");
  const [far, near, across, farAgain] = results;

  if (looksRounded([...results, ...trials.map(({ result }) => result)])) {
    return failed(`Results are rounded to single precision, ${BLAME}.`);
  }
  if (!sameNumbers(far, farAgain)) return skipped("The fitness does not repeat its results.");
  if (sameNumbers(far, near)) {
    return sameNumbers(near, across)
      ? skipped("The results do not respond to changes in the eighth digit of x.")
      : failed(`x is rounded to single precision, ${BLAME}.`);
  }
  const digit = sameNumbers(near, across) ? "eighth" : "sixteenth";
  return passed(`A change in the ${digit} digit of x reaches the fitness and shows in its results.`);
}
