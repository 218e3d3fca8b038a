import { covers } from "./pareto-dominance.js";

interface Point {
  readonly objectives: readonly number[];
}

interface Least<T> {
  point: T | undefined;
  score: number;
}

const LEAF_SIZE = 16;
const MOST_IN_ONE_BRANCH = 0.8;

/**
 * A k-d tree of points. Each node knows a box around its points, so a dominance query skips most of them.
 * Lopsided nodes are rebuilt, because a search often finds a front in order from one end to the other.
 */
export class ParetoTree<T extends Point> {
  private count = 0;
  private lowest: number[] = [];
  private highest: number[] = [];
  private leaf: T[] = [];
  private branches: [ParetoTree<T>, ParetoTree<T>] | undefined;
  private axis = 0;
  private divide = 0;
  private addsUntilRebuild = 0;

  get size(): number {
    return this.count;
  }

  points(into: T[] = []): T[] {
    into.push(...this.leaf);
    for (const branch of this.branches ?? []) branch.points(into);
    return into;
  }

  /** A point that is at least as good in every objective, if there is one. */
  findCovering(objectives: readonly number[]): T | undefined {
    if (this.count === 0 || !covers(this.lowest, objectives)) return undefined;
    if (!this.branches) return this.leaf.find((point) => covers(point.objectives, objectives));
    const near = this.sideOf(objectives);
    return this.branches[near].findCovering(objectives) ?? this.branches[1 - near].findCovering(objectives);
  }

  /** The point with the least score. The score must never fall when an objective rises. */
  minimise(
    score: (objectives: readonly number[]) => number,
    best: Least<T> = { point: undefined, score: Number.POSITIVE_INFINITY },
  ): Least<T> {
    if (this.branches) {
      const [first, second] = this.branches;
      const firstBound = first.count > 0 ? score(first.lowest) : Number.POSITIVE_INFINITY;
      const secondBound = second.count > 0 ? score(second.lowest) : Number.POSITIVE_INFINITY;
      const isFirstNearer = firstBound <= secondBound;
      if (Math.min(firstBound, secondBound) < best.score)
        (isFirstNearer ? first : second).minimise(score, best);
      if (Math.max(firstBound, secondBound) < best.score)
        (isFirstNearer ? second : first).minimise(score, best);
    }
    for (const point of this.leaf) {
      const value = score(point.objectives);
      if (value >= best.score) continue;
      best.score = value;
      best.point = point;
    }
    return best;
  }

  /** Takes out the points that are no better in any objective, and returns them. */
  removeCovered(objectives: readonly number[], removed: T[] = []): T[] {
    if (this.count === 0 || !covers(objectives, this.highest)) return removed;
    const before = removed.length;
    if (this.branches) for (const branch of this.branches) branch.removeCovered(objectives, removed);
    else for (const point of this.leaf) if (covers(objectives, point.objectives)) removed.push(point);
    if (removed.length === before) return removed;
    this.count -= removed.length - before;
    if (this.count <= LEAF_SIZE) {
      this.build(this.points().filter((point) => !covers(objectives, point.objectives)));
    }
    return removed;
  }

  add(point: T): void {
    this.count++;
    this.addsUntilRebuild--;
    this.enclose(point);
    if (!this.branches) {
      this.leaf.push(point);
      if (this.count > LEAF_SIZE) this.build(this.leaf);
      return;
    }
    const branch = this.branches[this.sideOf(point.objectives)];
    branch.add(point);
    if (this.addsUntilRebuild <= 0 && branch.count > MOST_IN_ONE_BRANCH * this.count) {
      this.build(this.points());
    }
  }

  private sideOf(objectives: readonly number[]): number {
    return objectives[this.axis] < this.divide ? 0 : 1;
  }

  private enclose({ objectives }: Point): void {
    for (let i = 0; i < objectives.length; i++) {
      if (!(this.lowest[i] <= objectives[i])) this.lowest[i] = objectives[i];
      if (!(this.highest[i] >= objectives[i])) this.highest[i] = objectives[i];
    }
  }

  private build(points: T[]): void {
    this.count = points.length;
    this.addsUntilRebuild = points.length / 2;
    this.lowest = [];
    this.highest = [];
    for (const point of points) this.enclose(point);
    this.leaf = points.length > LEAF_SIZE ? [] : points;
    this.branches = undefined;
    if (points.length <= LEAF_SIZE) return;

    const axes = this.lowest.map((_, offset) => (this.axis + offset) % this.lowest.length);
    const axis = axes.find((each) => this.lowest[each] < this.highest[each]) ?? 0;
    points.sort((a, b) => a.objectives[axis] - b.objectives[axis]);
    const middle = points.length >> 1;
    this.axis = axis;
    this.divide = points[middle].objectives[axis];
    this.branches = [new ParetoTree(), new ParetoTree()];
    this.branches[0].axis = this.branches[1].axis = axis + 1;
    this.branches[0].build(points.slice(0, middle));
    this.branches[1].build(points.slice(middle));
  }
}
