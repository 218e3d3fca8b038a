import { dominates } from "../../problem/pareto-dominance.js";
import type { Solution } from "../../problem/solution.js";
import type { Genome } from "../../problem/space.js";
import { fittestFirst } from "../genetic/ranking.js";
import type { Random } from "../random.js";
import { makeUnseen } from "../sampling.js";
import type { SearchContext } from "../search.js";
import { type Forecast, forecastAround } from "./forecast.js";
import type { Front } from "./front.js";
import { Metric } from "./interpolation.js";
import { type Family, logUniform, type Move, type Win } from "./move.js";
import * as mutations from "./mutations.js";
import type { Offer } from "./offer.js";
import { Portfolio } from "./portfolio.js";
import * as recombinations from "./recombinations.js";

const { stepOne, redrawOne, trade, shiftRun, jitter } = mutations;
const { copyRun, copySome, wholeDifference, partDifference, blend, mergeWins, replayWins, extendWin } =
  recombinations;

/** When nothing gains, small steps are the likeliest way on, so they are listed more than once. */
const MOVES: readonly Move[] = [
  ...Array<Move>(7).fill(stepOne),
  ...Array<Move>(3).fill(trade),
  ...[redrawOne, shiftRun, jitter, copyRun, copySome, wholeDifference, partDifference, blend],
  ...[mergeWins, replayWins, extendWin],
];
const EXPLORATION = 0.2;
/** Children of one parent, which share its mates and its forecast. */
const LEAST_BROOD = 4;
const MATES = 12;
const MOST_DRAFTS_SCREENED = 12;
/** With more, a forecast from a few neighbours knows too little and costs too much. */
const MOST_VARIABLES_SCREENED = 50;
const KEPT = { results: 400, wins: 100, reserve: 60 };

interface Brood {
  readonly parent: Solution;
  readonly atAnEnd: boolean;
  readonly family: Family;
  readonly forecast: Forecast | undefined;
  children: number;
}

/** Varies members of the front, and learns where, by which move and with what screening that pays. */
export class Breeder {
  /** Good feasible designs, dominated ones too, which keep some variety while the front is small. */
  reserve: Solution[] = [];
  private arrivals: Solution[] = [];
  private readonly results: Solution[] = [];
  private readonly wins: Win[] = [];
  private readonly metric: Metric;
  private readonly moves: Portfolio<Move>;
  private readonly atAnEnd: Portfolio<boolean>;
  private readonly screened: Portfolio<boolean>;
  private readonly broodSize: number;
  private readonly draftsScreened: number;
  private brood: Brood | undefined;

  constructor(
    private readonly context: SearchContext,
    private readonly front: Front,
    private readonly random: Random,
  ) {
    const size = context.dimensions.length;
    const canScreen = size <= MOST_VARIABLES_SCREENED;
    // A forecast costs in step with the variables, so with more of them each trial gets less of it.
    this.broodSize = canScreen ? Math.max(LEAST_BROOD, size / 5) : LEAST_BROOD;
    this.draftsScreened = Math.min(MOST_DRAFTS_SCREENED, 350 / size);
    this.metric = new Metric(context.dimensions);
    this.moves = new Portfolio(MOVES, EXPLORATION, random);
    this.atAnEnd = new Portfolio([false, false, false, true], EXPLORATION, random);
    this.screened = new Portfolio([false, canScreen], EXPLORATION, random);
  }

  /** Any result that did not fail, whoever asked for it. */
  observe(solution: Solution): void {
    if (this.results.push(solution) > KEPT.results) this.results.shift();
    if (solution.violation > 0) return;
    if (this.arrivals.push(solution) < this.reserve.length / 3) return;
    this.reserve = fittestFirst(this.arrivals.concat(this.reserve)).slice(0, KEPT.reserve);
    this.arrivals = [];
  }

  /** The front must have a member. */
  offer(): Offer {
    if (!this.brood || this.brood.children >= this.broodSize) this.brood = this.newBrood();
    const { context, random, brood } = this;
    brood.children++;
    let move: Move;
    let child: number[] | undefined;
    for (let tries = 0; ; tries++) {
      move = this.moves.draw();
      child = this.draft(brood, move);
      if (child || tries === 5) break;
    }
    const genome =
      child ??
      makeUnseen(brood.parent.genome.slice(), context, random, (draft) => stepOne(draft, brood.family));
    const { parent, atAnEnd } = brood;
    const isScreened = brood.forecast !== undefined;
    return {
      genome,
      learn: (solution, gain) => {
        this.moves.credit(move, gain);
        this.atAnEnd.credit(atAnEnd, gain);
        this.screened.credit(isScreened, gain);
        if (solution.violation === 0 && dominates(solution.objectives, parent.objectives))
          this.recordWin(parent.genome, genome);
      },
    };
  }

  private newBrood(): Brood {
    const { context, front, random, wins } = this;
    const atAnEnd = this.atAnEnd.draw();
    const parent = atAnEnd ? front.atAnEnd() : front.anywhere();
    const mates: Solution[] = [];
    const mate = (): Solution => {
      const index = random.below(MATES);
      if (!mates[index]) {
        const near = front.around(parent, logUniform(0.02, 0.6, random));
        mates[index] = near === parent || random.chance(0.15) ? random.pick(this.reserve) : near;
      }
      return mates[index];
    };
    const forecast = this.screened.draw()
      ? forecastAround(
          parent,
          [...new Set(this.results.concat(Array.from({ length: MATES }, mate)))],
          this.metric,
          context.tolerance,
        )
      : undefined;
    const family = { dimensions: context.dimensions, random, wins, mate: () => mate().genome };
    return { parent, atAnEnd, family, forecast, children: 0 };
  }

  /** A new design by the move, if it makes one. With a forecast, the most promising of several. */
  private draft({ parent, family, forecast }: Brood, move: Move): number[] | undefined {
    let best: number[] | undefined;
    let bestScore = -1e9;
    for (let count = 0; count < (forecast ? this.draftsScreened : 1); count++) {
      const buildsOnBest = bestScore > 0 && this.random.chance(0.5);
      const draft = ((buildsOnBest && best) || parent.genome).slice();
      move(draft, family);
      const guess = forecast?.(draft);
      const score = !guess
        ? 0
        : guess.miss > 0
          ? -1 - guess.miss
          : this.front.margin(guess.objectives, bestScore);
      if (score > bestScore && !this.context.isKnown(draft)) [best, bestScore] = [draft, score];
    }
    return best;
  }

  private recordWin(before: Genome, after: Genome): void {
    const changed = [...after.keys()].filter((i) => before[i] !== after[i]);
    if (this.wins.push({ before, after, changed }) > KEPT.wins) this.wins.shift();
  }
}
