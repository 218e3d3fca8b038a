import { Random } from "../../../manager/src/search/random.js";
import type { Model } from "../problem.js";
import { pipeNetwork } from "./pipe-network.js";
import { times } from "./shapes.js";

export interface SyntheticNetwork {
  readonly pipes: number;
  readonly loops: number;
  readonly reservoirs: number;
  readonly seed: number;
  readonly perJunction?: boolean;
}

const DIAMETERS = [80, 100, 150, 200, 250, 300, 350, 400, 500, 600];
const MIN_PRESSURE = 25;

/** A seeded town: scattered junctions joined by their shortest spanning tree, then by short loops. */
export function syntheticNetwork(options: SyntheticNetwork): Promise<Model> {
  const { pipes, loops, reservoirs, seed, perJunction } = options;
  const random = new Random(seed);
  const count = pipes - loops - reservoirs + 1;
  const side = 500 * Math.sqrt(count);
  const places = times(count, () => [random.float() * side, random.float() * side]);
  const pairs = places
    .flatMap((a, from) =>
      places.slice(0, from).map((b, to) => ({ from, to, length: 50 + Math.hypot(a[0] - b[0], a[1] - b[1]) })),
    )
    .sort((a, b) => a.length - b.length);

  let component = times(count, (i) => i);
  const links: string[] = [];
  const spare: string[] = [];
  for (const { from, to, length } of pairs) {
    const [a, b] = [component[from], component[to]];
    (a === b ? spare : links).push(`J${from} J${to} ${Math.round(length)}`);
    if (a !== b) component = component.map((each) => (each === a ? b : each));
  }
  links.push(...random.shuffle(spare.slice(0, 3 * loops)).slice(0, loops));
  links.push(...times(reservoirs, (i) => `R${i} J${i} 300`));

  const meanDemand = (350 * Math.sqrt(reservoirs)) / count;
  const inp = [
    "[JUNCTIONS]",
    ...places.map(([x], i) => {
      const elevation = (15 * x) / side + 8 * random.float();
      return `J${i} ${elevation.toFixed(1)} ${(meanDemand * (0.2 + 1.6 * random.float())).toFixed(2)}`;
    }),
    "[RESERVOIRS]",
    ...times(reservoirs, (i) => `R${i} ${70 - 3 * i}`),
    "[PIPES]",
    ...links.map((link, i) => `P${i} ${link} 300 120`),
    "[OPTIONS]\nUnits LPS\nHeadloss H-W\nUnbalanced Continue 10\n[END]\n",
  ].join("\n");
  const prices = DIAMETERS.map((diameter) => Math.round(12 + 0.025 * diameter ** 1.45));
  return pipeNetwork({
    inp: Buffer.from(inp),
    minPressure: MIN_PRESSURE,
    diameters: DIAMETERS,
    prices,
    perJunction,
  });
}
