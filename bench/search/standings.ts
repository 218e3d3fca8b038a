import type { Contender } from "./contenders.js";
import type { Result } from "./ledger.js";
import type { Entry } from "./plan.js";
import { median, scoresAt } from "./statistics.js";
import { loadResult } from "./store.js";

/** A tie is a difference of less than this share, or less than `NEGLIGIBLE` where the optimum is 0. */
const TIE = 0.001;
export const NEGLIGIBLE = 1e-8;

/** The stored runs of every contender on one problem. */
export class Standings {
  readonly name: string;
  readonly runs: ReadonlyMap<Contender, readonly Result[]>;

  constructor(readonly entry: Entry) {
    this.name = entry.problem.name;
    const load = (contender: Contender, seed: number): Result => {
      const result = loadResult(entry, contender, seed);
      if (result) return result;
      throw new Error(`${contender.name} has not run ${this.name}, seed ${seed}: make bench-search runs it`);
    };
    this.runs = new Map(entry.contenders.map((each) => [each, entry.seeds.map((seed) => load(each, seed))]));
  }

  /** Whether the score is a hypervolume share, of which more is better. */
  get hasFront(): boolean {
    return this.entry.model.front !== undefined;
  }

  results(contender: Contender): readonly Result[] {
    return this.runs.get(contender) ?? [];
  }

  median(contender: Contender, checkpoint: number): number {
    return median(scoresAt(this.results(contender), checkpoint));
  }

  best(scores: readonly number[]): number {
    return this.hasFront ? Math.max(...scores) : Math.min(...scores);
  }

  bestOfPeers(checkpoint: number): number {
    const peers = this.entry.contenders.filter(({ isPeer }) => isPeer);
    return this.best(peers.map((peer) => this.median(peer, checkpoint)));
  }

  verdict(score: number, rival: number): "win" | "tie" | "loss" {
    const margin = Math.max(NEGLIGIBLE, TIE * Math.min(Math.abs(score), Math.abs(rival)));
    if (score === rival || Math.abs(score - rival) < margin) return "tie";
    return this.best([score, rival]) === score ? "win" : "loss";
  }
}
