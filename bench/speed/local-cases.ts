import { readFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "../search/statistics.js";
import { atLeast, atMost, type Figure, percent, rounded, seconds, times } from "./figure.js";
import { fitzroy, inScratch, numbersFrom } from "./processes.js";

const GA = "--algorithm ga --population 100 --seed 1 --workers 2";

export async function cpuBound(): Promise<Figure[]> {
  const bare = (await Promise.all([0, 1].map(() => numbersFrom("bare-loop.ts", 1500)))).flat();
  const { result } = await inScratch((cwd) => fitzroy(cwd, `run busy.ts ${GA} --max-trials 8000`));
  return [
    atLeast(
      "5 ms of CPU an evaluation on 2 slots, against two bare loops",
      result.trials / result.seconds / (bare[0] + bare[1]),
      0.9,
      percent,
    ),
  ];
}

/** The share of the slots' time spent inside the fitness, from the first evaluation's start to the last one's end. */
function sleepyUtilisation(flags: string): Promise<number> {
  return inScratch(async (cwd) => {
    await fitzroy(cwd, `run sleepy.ts --workers 64 --seed 1 ${flags}`);
    const spans = readFileSync(join(cwd, "spans.log"), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(" ").map(Number));
    const elapsed = Math.max(...spans.map(([, end]) => end)) - Math.min(...spans.map(([start]) => start));
    return spans.reduce((sum, [start, end]) => sum + end - start, 0) / (64 * elapsed);
  });
}

export async function unevenTimes(): Promise<Figure[]> {
  const what = "Utilisation of 64 slots with log-normal times";
  return [
    atLeast(`${what}, \`auto --async\``, await sleepyUtilisation("--async --max-trials 10000"), 0.9, percent),
    {
      what: `${what}, \`ga\` in generations of 100`,
      measured: percent(await sleepyUtilisation("--algorithm ga --population 100 --max-trials 2000")),
    },
  ];
}

export function million(): Promise<Figure[]> {
  return inScratch(async (cwd) => {
    const short = await fitzroy(cwd, `run trivial.ts ${GA} --max-trials 100000`);
    const long = await fitzroy(cwd, `run trivial.ts ${GA} --max-trials 1000000 --out run`);
    const resumed = await fitzroy(cwd, "resume run --max-trials 1000100");
    const [shortEach, longEach] = [short, long].map(({ result }) => result.seconds / result.trials);
    return [
      atMost(
        "1,000,000 trials of 30 continuous variables: the manager's peak memory",
        Math.max(long.megabytes, resumed.megabytes),
        500,
        (value) => `${rounded(value)} MB`,
      ),
      atMost("Their time a trial, against that of 100,000", longEach / shortEach, 1.3, times),
      atMost("Resuming them", resumed.wallSeconds, 30, seconds),
    ];
  });
}

export async function startup(): Promise<Figure[]> {
  const delays: number[] = [];
  for (let round = 0; round < 5; round++) {
    const started = Date.now();
    const { result } = await inScratch((cwd) => fitzroy(cwd, "run stamp.ts --max-trials 1"));
    delays.push((result.solutions[0].objectives[0] - started) / 1000);
  }
  return [
    atMost("`fitzroy run` to the first evaluation of a TypeScript fitness", median(delays), 1, seconds),
  ];
}
