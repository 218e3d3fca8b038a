import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Command } from "commander";
import { drive, type SearchFactory } from "./drive.js";
import type { Result } from "./ledger.js";
import type { Model } from "./problem.js";
import { END, formatScore, hits, median, QUARTER, scoresAt } from "./statistics.js";
import { DEFAULT_NETWORKS, findProblems, groups } from "./suite.js";

const command = new Command("tsx bench/search/try.ts")
  .description("Runs searches on benchmark problems in this process, and prints a line for each")
  .argument("[problems...]", "names of problems or groups")
  .option("-a, --algorithms <list>", "names, or file.ts#export of a (context) => Search", "auto")
  .option("-s, --seeds <range>", "a count, or first-last", "5")
  .option("-b, --budget <trials>", "instead of each problem's own", Number)
  .option("--untold", "keep the budget from the search")
  .option("--async <count>", "candidates out at once, told in random order", Number)
  .option("--parameters <json>", "search parameters", "{}")
  .option("--networks <folder>", "the public networks", DEFAULT_NETWORKS)
  .option("-v, --verbose", "also print each seed's score, and the median at each tenth of the budget")
  .option("--list", "list the problems")
  .parse();
const options = command.opts();

async function factoryOf(algorithm: string): Promise<SearchFactory> {
  const [file, name] = algorithm.includes("#")
    ? algorithm.split("#")
    : ["manager/src/search/create-search.ts", "createSearch"];
  const exported = (await import(pathToFileURL(resolve(file)).href))[name];
  return algorithm.includes("#") ? exported : (context) => exported(algorithm, context);
}

function summary(model: Model, results: readonly Result[]): string {
  const finals = scoresAt(results, END);
  const middle = (pick: (result: Result) => number) => median(results.map(pick));
  return [
    `median ${formatScore(median(finals))}`,
    `range ${formatScore(Math.min(...finals))}..${formatScore(Math.max(...finals))}`,
    `quarter ${formatScore(median(scoresAt(results, QUARTER)))}`,
    model.best && `known ${formatScore(model.best.value)} hit ${hits(results, model.best)}/${results.length}`,
    `feasible@${formatScore(middle((result) => result.firstFeasible ?? Number.POSITIVE_INFINITY))}`,
    `trials ${middle((result) => result.trials)}+${middle((result) => result.repeats)} repeats`,
    `${middle((result) => result.searchMs ?? 0).toFixed(3)} ms/trial`,
  ]
    .filter(Boolean)
    .join("  ");
}

function details(results: readonly Result[]): string {
  const tenths = Array.from({ length: 10 }, (_, i) =>
    median(scoresAt(results, ((i + 1) * (END + 1)) / 10 - 1)),
  );
  const line = (scores: number[]) => scores.map(formatScore).join(" ");
  return `  seeds  ${line(scoresAt(results, END))}\n  tenths ${line(tenths)}`;
}

if (options.list) {
  for (const [group, problems] of Object.entries(groups())) {
    for (const { name, kind, budget } of problems) console.log([group, name, budget, kind].join("\t"));
  }
}

const [last, first = 1] = String(options.seeds).split("-").map(Number).reverse();
for (const problem of findProblems(command.args, options.networks)) {
  const model = await problem.load();
  for (const algorithm of String(options.algorithms).split(",")) {
    const create = await factoryOf(algorithm);
    const results = Array.from({ length: last - first + 1 }, (_, i) =>
      drive(create, model, {
        seed: first + i,
        budget: options.budget ?? problem.budget,
        untold: options.untold ?? problem.untold,
        outstanding: options.async,
        parameters: JSON.parse(options.parameters),
      }),
    );
    console.log(`${problem.name.padEnd(22)} ${algorithm.padEnd(5)} ${summary(model, results)}`);
    if (options.verbose) console.log(details(results));
  }
}
