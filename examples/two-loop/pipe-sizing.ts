import type { Fitness } from "fitzroy/worker";
import { Epanet } from "./epanet.ts";
import { readInput } from "./files.ts";
import { Network } from "./network.ts";
import { readPriceList } from "./price-list.ts";

export interface PipeSizing {
  /** An EPANET .inp file. Every pipe in it is sized. */
  readonly network: URL;
  /** A CSV file of diameters and prices, whose first line gives their units. */
  readonly prices: URL;
  /** The least pressure head at every junction and time: in metres, or in feet for a model in US units. */
  readonly minPressure: number;
  /** Also maximise network resilience, for a front of designs. Default: false. */
  readonly resilience?: boolean;
}

const MM_PER_INCH = 25.4;
const METRES_PER_FOOT = 0.3048;

/** A fitness that chooses a listed diameter for each pipe of a water network, at the least cost. */
export async function pipeSizing(options: PipeSizing): Promise<Fitness> {
  const { minPressure, resilience = false } = options;
  if (!Number.isFinite(minPressure)) throw new Error("minPressure must be a number, such as 30.");
  const { prices, inches, perFoot } = readPriceList(readInput(options.prices));
  const inp = readInput(options.network);
  const network = new Network(await Epanet.open(inp.bytes, inp.path));
  const { pipes, junctionIds, usUnits } = network;
  if (pipes.length === 0) throw new Error(`${inp.path} has no pipe to size. List them under [PIPES].`);
  const toModelDiameter = MM_PER_INCH ** (Number(inches) - Number(usUnits));
  const toPricedLength = METRES_PER_FOOT ** (Number(usUnits) - Number(perFoot));

  function priceOf(diameter: number): number {
    const price = prices.get(diameter);
    if (price === undefined) throw new Error(`The price list has no diameter of ${diameter}.`);
    return price;
  }

  return {
    variables: pipes.map(({ id }) => ({ name: `pipe ${id}`, values: [...prices.keys()] })),
    objectives: [{ name: "cost" }, ...(resilience ? [{ name: "resilience", goal: "max" } as const] : [])],
    inequalities: junctionIds.map((id) => `shortfall at junction ${id}`),
    files: [options.network, options.prices],
    evaluate(diameters) {
      const cost =
        toPricedLength * pipes.reduce((sum, { length }, i) => sum + length * priceOf(diameters[i]), 0);
      let shortfalls = junctionIds.map(() => Number.NEGATIVE_INFINITY);
      let leastResilience = Number.POSITIVE_INFINITY;
      network.solve(diameters.map((diameter) => diameter * toModelDiameter));
      do {
        if (!network.converged)
          throw new Error("EPANET's flows did not converge. Raise Trials in the .inp file.");
        shortfalls = shortfalls.map((worst, j) => Math.max(worst, minPressure - network.pressure(j)));
        if (resilience) leastResilience = Math.min(leastResilience, network.resilience(minPressure));
      } while (network.advance());
      return { objectives: resilience ? [cost, leastResilience] : [cost], inequalities: shortfalls };
    },
  };
}
