import type { Genome, Space } from "../../manager/src/problem/space.js";
import type { Random } from "../../manager/src/search/random.js";

export function randomGenome({ dimensions }: Space, random: Random): Genome {
  return dimensions.map((each) =>
    each.kind === "continuous" ? each.min + random.float() * (each.max - each.min) : random.below(each.count),
  );
}
