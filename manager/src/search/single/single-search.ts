import type { Solution } from "../../problem/solution.js";
import type { Genome } from "../../problem/space.js";
import type { Search, SearchContext } from "../search.js";
import { Evolution } from "./evolution.js";
import { randomGenome } from "./genes.js";
import { Ledger } from "./ledger.js";
import type { Proposal } from "./method.js";
import { Unseen } from "./unseen.js";

const LEAST_WIDTH = 8;

/** `auto` for one objective, given the results of the initial design that are back so far. */
export function createSingleSearch(context: SearchContext, initial: readonly Solution[]): Search {
  const ledger = new Ledger(context, initial);
  const unseen = new Unseen(ledger);
  const awaited = new Map<Genome, Proposal>();
  const { dimensions, parameters } = context;
  const population = Math.max(12, Math.round((context.budget ?? 200 * dimensions.length) / 400));
  const restart = (start: Genome = randomGenome(dimensions, ledger.random)): Evolution =>
    new Evolution(ledger, population, start, 0.3);
  let method = restart(ledger.best?.genome);

  function next(pressed: boolean): Genome | undefined {
    if (method.finished) method = restart();
    const proposal = method.propose(pressed);
    const genome = proposal?.genome ?? (pressed ? unseen.find() : undefined);
    if (genome) ledger.reserve(genome);
    if (proposal) awaited.set(proposal.genome, proposal);
    return genome;
  }

  return {
    generationSize: parameters.population ?? population,
    ask(count = parameters.population) {
      const genomes: Genome[] = [];
      while (genomes.length !== count) {
        const genome = next(genomes.length < (count ?? LEAST_WIDTH));
        if (!genome) break;
        genomes.push(genome);
      }
      // Only repeats are left, which is how the run learns that the space is exhausted.
      const least = context.async && count ? count : 1;
      while (genomes.length < least) genomes.push(randomGenome(dimensions, ledger.random));
      return genomes;
    },
    tell(solutions) {
      for (const solution of solutions) {
        ledger.record(solution);
        awaited.get(solution.genome)?.learn(solution);
        awaited.delete(solution.genome);
      }
    },
  };
}
