import { appendFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { defineFitness } from "fitzroy/worker";
import { Random } from "../../../manager/src/search/random.js";
import trivial from "./trivial.js";

const MEDIAN_MS = 100;
const SIGMA = 0.7;

export default defineFitness({
  variables: trivial.variables,
  async evaluate(x, context) {
    const started = Date.now();
    await sleep(MEDIAN_MS * Math.exp(SIGMA * new Random(context.seed).normal()));
    appendFileSync("spans.log", `${started} ${Date.now()}\n`);
    return trivial.evaluate(x, context);
  },
});
