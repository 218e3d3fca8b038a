/** The values `min + k·step` up to `max`, computed in decimal so that they are exactly as typed. */
export interface Grid {
  readonly count: number;
  value(index: number): number;
}

/** A step such as 1/3 cannot be typed exactly, so a last value this near the maximum is the maximum. */
const SNAP_PARTS_OF_A_STEP = 1_000_000_000n;
const LARGEST_EXACT_POWER_OF_TEN = 22;

function toDecimal(value: number): { digits: bigint; exponent: number } {
  const [mantissa, power] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

export function createGrid(min: number, max: number, step: number): Grid {
  const decimals = [min, max, step].map(toDecimal);
  const exponent = Math.min(0, ...decimals.map((decimal) => decimal.exponent));
  const [low, high, stride] = decimals.map((each) => each.digits * 10n ** BigInt(each.exponent - exponent));

  const slack = stride / SNAP_PARTS_OF_A_STEP;
  const steps = (high - low + slack) / stride;
  const last = Number(steps);
  const snapped = last > 0 && high - (low + steps * stride) <= slack ? last : -1;

  const fitsDoubles =
    -exponent <= LARGEST_EXACT_POWER_OF_TEN &&
    [low, high, high - low].every((integer) => Number.isSafeInteger(Number(integer)));
  const [first, increment, scale] = [Number(low), Number(stride), Number(`1e${-exponent}`)];
  const exact = fitsDoubles
    ? (index: number) => (first + index * increment) / scale
    : (index: number) => Number(`${low + BigInt(index) * stride}e${exponent}`);
  return { count: last + 1, value: (index) => (index === snapped ? max : exact(index)) };
}
